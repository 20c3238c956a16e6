// Adds types, messages and operations to WSDL documents that were written elsewhere.
import { token } from '@soapchain/schema/internal';
import { XmlElement } from '@soapchain/xml';
import { isElement, optionError, type QName } from '@soapchain/xml/internal';
import type { Contract, Port } from '../contract.ts';
import { isSchema } from '../documents.ts';
import { WSDL } from '../namespaces.ts';
import { placesAt } from './places.ts';

function insertBefore(root: XmlElement, element: XmlElement, later: RegExp): XmlElement {
  const index = root.children.findIndex((child) => isElement(child, WSDL) && later.test(child.localName));
  root.children.splice(index < 0 ? root.children.length : index, 0, element);
  return element;
}

export function typesOf(root: XmlElement): XmlElement {
  return (
    root.element(WSDL, 'types') ??
    insertBefore(root, new XmlElement(WSDL, 'types', root.prefix), /^(message|portType|binding|service)$/)
  );
}

const spaceOf = ({ localName }: XmlElement): 'type' | 'element' => (localName === 'element' ? 'element' : 'type');

function qualifyLocals(component: XmlElement): XmlElement {
  for (const child of component.elements())
    qualifyLocals(child.localName === 'element' ? child.setAttribute('form', 'qualified') : child);
  return component;
}

/** Adds the components that a contract lacks. Many tools read only one inline schema for a namespace, so that one takes them. */
export function mergeSchema(root: XmlElement, schema: XmlElement, contract: Contract): void {
  const namespace = token(schema, 'targetNamespace') ?? '';
  const types = typesOf(root);
  const home = types.elements().find((it) => isSchema(it) && token(it, 'targetNamespace') === namespace);
  const missing = schema
    .clone()
    .elements()
    .filter((component) => {
      const name = token(component, 'name') ?? '';
      const added = home?.elements().some((it) => token(it, 'name') === name && spaceOf(it) === spaceOf(component));
      return !added && !contract.schemas[spaceOf(component)]({ namespace, name });
    });
  if (missing.length === 0) return;
  if (home === undefined) types.children.push(Object.assign(schema.clone(), { children: missing }));
  else
    home.children.push(...(token(home, 'elementFormDefault') === 'qualified' ? missing : missing.map(qualifyLocals)));
}

/** The name of a message whose one part is this element, added if need be. */
export function messageFor(root: XmlElement, { namespace, name }: QName): string {
  const holdsIt = (message: XmlElement) => {
    const part = message.element(WSDL, 'part');
    return part?.attribute('element') === `h:${name}` && part.resolve('h') === namespace;
  };
  for (let n = 1; ; n++) {
    const wanted = `${name}Header${n > 1 ? n : ''}`;
    const namesake = root.elements(WSDL, 'message').find((it) => token(it, 'name') === wanted);
    if (namesake && !holdsIt(namesake)) continue;
    if (namesake) return wanted;
    const part = new XmlElement(WSDL, 'part', root.prefix)
      .setAttribute('name', name)
      .setAttribute('element', `h:${name}`);
    part.declarations = new Map([['h', namespace]]);
    const message = new XmlElement(WSDL, 'message', root.prefix).setAttribute('name', wanted);
    message.children.push(part);
    insertBefore(root, message, /^(portType|binding|service)$/);
    return wanted;
  }
}

/** Adds the operations of `extra`, a contract from `defineContract` in the same namespace, to some ports in place. */
export function graftOperations(contract: Contract, ports: readonly Port[], extra: Contract): void {
  const { root } = contract.documents.entry;
  const source = extra.documents.entry.root.clone();
  for (const { name, input, output } of extra.operations) {
    const taken = [input, output].find((format) => format && contract.schemas.element(format.body));
    if (taken) throw optionError(`cannot add ${name}: the contract already has an element ${taken.body.name}`);
  }
  mergeSchema(root, typesOf(source).elements()[0], contract);
  const names = root.elements(WSDL, 'message').map((it) => token(it, 'name'));
  for (const message of source.elements(WSDL, 'message')) {
    if (!names.includes(token(message, 'name'))) insertBefore(root, message, /^(portType|binding|service)$/);
  }
  for (const portType of placesAt('portType', { contract, ports, operation: undefined })) {
    portType.children.push(...extra.operations.map(({ abstract }) => (abstract as XmlElement).clone()));
  }
  for (const { binding, soapVersion } of ports) {
    const twin = extra.ports.find((port) => port.soapVersion === soapVersion) as Port;
    binding.element.children.push(...twin.operations.map(({ source }) => source.element.clone()));
  }
}
