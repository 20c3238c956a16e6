// Sections 4.2 to 4.5 of the profile: document structure, types, messages and port types.
import { isSchemaNamespace, SOAP_ENCODING, token } from '@soapchain/schema/internal';
import type { XmlElement } from '@soapchain/xml';
import { resolveQName } from '@soapchain/xml/internal';
import type { WsdlComponents } from '../components.ts';
import type { Contract, WsdlComponent } from '../contract.ts';
import { type ContractDocument, isDefinitions, isSchema, schemasIn } from '../documents.ts';
import { WSDL } from '../namespaces.ts';
import { isAbsolute, type Report } from './rules.ts';

export function checkDocument(document: ContractDocument, contract: Contract, report: Report): void {
  const { root, url } = document;
  const target = (element: XmlElement, attribute: string) => {
    const location = token(element, attribute);
    return location ? contract.documents.find(location, url)?.root : undefined;
  };
  const before = new Set<string>();
  for (const element of root.elements(WSDL).filter(({ localName }) => localName !== 'documentation')) {
    const followsOthers = [...before].some((name) => name !== 'import' && name !== element.localName);
    before.add(element.localName);
    if (element.localName === 'types' && followsOthers) report('R2023', element, 'types');
    if (element.localName !== 'import') continue;
    const namespace = token(element, 'namespace');
    const imported = target(element, 'location');
    const subject = `import of ${namespace}`;
    if (followsOthers) report('R2022', element, subject);
    if (!isAbsolute(namespace)) report('R2803', element, subject);
    if (!token(element, 'location')) report('R2007', element, subject);
    if (imported && !isDefinitions(imported)) report('R2001', element, subject);
    else if (imported && token(imported, 'targetNamespace') !== namespace) report('R2005', element, subject);
  }
  for (const stray of [root, ...root.elements(WSDL, 'types')].flatMap((it) => (isSchema(it) ? [] : it.elements()))) {
    if (stray.localName === 'import' && isSchemaNamespace(stray.namespace)) report('R2003', stray, 'import');
  }
  for (const { element: schema } of schemasIn(document)) {
    const hasComponents = schema
      .elements()
      .some(({ localName }) => localName !== 'import' && localName !== 'annotation');
    if (schema !== root && hasComponents && !token(schema, 'targetNamespace')) report('R2105', schema, 'schema');
    for (const element of schema.elements()) {
      const imported = element.localName === 'import' && target(element, 'schemaLocation');
      if (imported && !isSchema(imported)) report('R2004', element, `import of ${token(element, 'namespace')}`);
      checkArrays(element, `${element.localName} ${token(element, 'name')}`, report);
    }
  }
  for (const message of root.elements(WSDL, 'message')) {
    for (const part of message.elements(WSDL, 'part')) {
      const subject = `part ${token(part, 'name')} of ${token(message, 'name')}`;
      const element = token(part, 'element');
      if (element === undefined) continue;
      const name = resolveQName(element, part);
      if (token(part, 'type') !== undefined) report('R2306', part, subject);
      if (!name || !contract.schemas.element(name)) report('R2206', part, subject);
    }
  }
}

function checkArrays(element: XmlElement, subject: string, report: Report): void {
  const base = resolveQName(token(element, 'base') ?? '', element);
  if (base?.name === 'Array' && base.namespace === SOAP_ENCODING) report('R2110', element, subject);
  if (element.attribute('arrayType', WSDL) !== undefined) report('R2111', element, subject);
  for (const child of element.elements()) checkArrays(child, subject, report);
}

export function checkPortType(portType: WsdlComponent, components: WsdlComponents, report: Report): void {
  const seen = new Set<string | undefined>();
  for (const operation of portType.element.elements(WSDL, 'operation')) {
    const name = token(operation, 'name');
    const subject = `operation ${name} of ${portType.name}`;
    if (seen.has(name)) report('R2304', operation, subject);
    seen.add(name);
    const first = operation.elements(WSDL).find(({ localName }) => localName === 'input' || localName === 'output');
    if (first?.localName !== 'input') report('R2303', operation, subject);
    const order = token(operation, 'parameterOrder')?.split(/\s+/);
    const output = operation.element(WSDL, 'output');
    const parts = (output && components.find('message', output, 'message')?.element.elements(WSDL, 'part')) ?? [];
    if (order && parts.filter((part) => !order.includes(token(part, 'name') ?? '')).length > 1)
      report('R2305', operation, subject);
  }
}
