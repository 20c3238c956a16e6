import { token } from '@soapchain/schema/internal';
import type { XmlElement } from '@soapchain/xml';
import { WsdlComponents } from '../components.ts';
import type { Contract } from '../contract.ts';
import { isDefinitions } from '../documents.ts';
import { WSDL, WSDL_SOAP11 } from '../namespaces.ts';
import { checkBinding } from './binding-rules.ts';
import { checkDocument, checkPortType } from './document-rules.ts';
import { type Report, RULES } from './rules.ts';

/** A place where a contract breaks a MUST of the WS-I Basic Profile 1.1. */
export interface Finding {
  /** Such as `R2706`. */
  readonly rule: string;
  readonly message: string;
  readonly url: string;
  readonly line: number | undefined;
}

/** The profile covers SOAP 1.1 alone, so other bindings are a finding only in a contract that has nothing else. */
export function checkBasicProfile(contract: Contract): Finding[] {
  const findings: Finding[] = [];
  const reportIn =
    (url: string): Report =>
    (rule, element, subject) => {
      findings.push({ rule, message: `${subject}: ${RULES[rule]}`, url, line: element.location?.line });
    };
  const documents = contract.documents.all();
  for (const document of documents) checkDocument(document, contract, reportIn(document.url));
  const components = new WsdlComponents(documents.filter(({ root }) => isDefinitions(root)));
  for (const portType of components.all('portType')) checkPortType(portType, components, reportIn(portType.url));
  const covered = components.all('binding').filter(({ element }) => element.element(WSDL_SOAP11, 'binding'));
  for (const binding of covered) checkBinding(binding, contract, components, reportIn(binding.url));
  for (const { element, name, url } of covered.length === 0 ? components.all('binding') : [])
    reportIn(url)('R2401', element, `binding ${name}`);
  return findings;
}

/** Whether the WSDL itself claims conformance, as WS-I's Conformance Claim Attachment Mechanisms have it. */
export function claimsBasicProfile(contract: Contract): boolean {
  const claims = (element: XmlElement): boolean =>
    element.localName === 'Claim'
      ? /^http:\/\/ws-i\.org\/profiles\/basic\/1\.1\/?$/.test(token(element, 'conformsTo') ?? '')
      : element.namespace === WSDL && element.elements().some(claims);
  return contract.documents.all().some(({ root }) => claims(root));
}
