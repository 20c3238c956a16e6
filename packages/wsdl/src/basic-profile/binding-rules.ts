// Section 4.7 of the profile, and the rules of 4.4 that depend on how a message is bound.
import { token } from '@soapchain/schema/internal';
import type { XmlElement } from '@soapchain/xml';
import { formatQName } from '@soapchain/xml/internal';
import type { WsdlComponents } from '../components.ts';
import type { Contract, Operation, WsdlComponent } from '../contract.ts';
import { HTTP_TRANSPORT, WSDL, WSDL_SOAP11 } from '../namespaces.ts';
import { isAbsolute, type Report } from './rules.ts';

const namesOf = (parent: XmlElement | undefined): string =>
  String(
    parent
      ?.elements(WSDL, 'operation')
      .map((operation) => token(operation, 'name'))
      .sort(),
  );

function signatureOf(operation: Operation): string | undefined {
  try {
    const { first } = operation.input;
    return first ? formatQName(first.namespace, first.name) : '';
  } catch {
    // What is wrong with the operation is the finding of another rule.
    return undefined;
  }
}

export function checkBinding(
  binding: WsdlComponent,
  contract: Contract,
  components: WsdlComponents,
  report: Report,
): void {
  const { element } = binding;
  const subject = `binding ${binding.name}`;
  const soap = element.element(WSDL_SOAP11, 'binding') as XmlElement;
  const transport = token(soap, 'transport');
  if (transport !== HTTP_TRANSPORT) report(transport ? 'R2702' : 'R2701', soap, subject);
  if (namesOf(element) !== namesOf(components.find('portType', element, 'type')?.element))
    report('R2718', element, subject);
  const operations = contract.ports.find((port) => port.binding.element === element)?.operations ?? [];
  if (new Set(operations.map((operation) => operation.style)).size > 1) report('R2705', element, subject);
  const signatures = new Set<string>();
  for (const operation of operations) {
    const at = `operation ${operation.source.name} of ${binding.name}`;
    const signature = signatureOf(operation);
    if (signature !== undefined && signatures.has(signature)) report('R2710', operation.source.element, at);
    if (signature !== undefined) signatures.add(signature);
    for (const message of operation.source.element.elements(WSDL)) {
      checkMessage(message, operation, components, (rule, where) =>
        report(rule, where, `${message.localName} of ${at}`),
      );
    }
  }
}

function checkMessage(
  bound: XmlElement,
  operation: Operation,
  components: WsdlComponents,
  report: (rule: Parameters<Report>[0], at: XmlElement) => void,
): void {
  const partsOf = (at: XmlElement | undefined) =>
    (at && components.find('message', at, 'message')?.element.elements(WSDL, 'part')) ?? [];
  const declared = operation.abstract
    ?.elements(WSDL, bound.localName)
    .find((it) => bound.localName !== 'fault' || token(it, 'name') === token(bound, 'name'));
  const rpc = operation.style === 'rpc';
  for (const detail of bound.elements(WSDL_SOAP11).flatMap((it) => [it, ...it.elements(WSDL_SOAP11)])) {
    const kind = detail.localName;
    const literal = (token(detail, 'use') ?? 'literal') === 'literal';
    const namespace = token(detail, 'namespace');
    if (!literal) report('R2706', detail);
    else if (rpc && kind === 'body' && !isAbsolute(namespace)) report('R2717', detail);
    else if (namespace !== undefined && !(rpc && kind === 'body')) report(rpc ? 'R2726' : 'R2716', detail);
    const isHeader = kind.startsWith('header');
    if (isHeader && !token(detail, 'part')) report('R2720', detail);
    if (kind === 'fault' && token(detail, 'name') !== token(bound, 'name'))
      report(token(detail, 'name') ? 'R2754' : 'R2721', detail);

    const listed = token(detail, isHeader ? 'part' : 'parts')?.split(/\s+/);
    const parts = partsOf(isHeader ? detail : declared).filter(
      (part) => listed?.includes(token(part, 'name') ?? '') ?? true,
    );
    const lacks = (attribute: string) => parts.some((part) => token(part, attribute) === undefined);
    if (kind !== 'body' && lacks('element')) report('R2205', detail);
    if (kind !== 'body' || !literal) continue;
    if (lacks(rpc ? 'type' : 'element')) report(rpc ? 'R2203' : 'R2204', detail);
    if (!rpc && parts.length > 1) report(listed ? 'R2201' : 'R2210', detail);
  }
}
