import { cached } from '@soapchain/schema/internal';
import type { XmlElement } from '@soapchain/xml';
import { isElement } from '@soapchain/xml/internal';
import { WsdlComponents } from '../components.ts';
import type { Contract, Operation, Port } from '../contract.ts';
import { type DocumentSet, isDefinitions } from '../documents.ts';
import { WSDL } from '../namespaces.ts';

/** From the most specific to the widest. `operation` is that of the port type; `input`, `output` and `fault` are the binding's. */
export const POINTS = [
  ...(['input', 'output', 'fault', 'bindingOperation', 'message', 'operation'] as const),
  ...(['port', 'binding', 'portType', 'service', 'types', 'definitions'] as const),
];

export type Point = (typeof POINTS)[number];

/** A part of a description: some ports, and of those one operation or all. */
export interface Subject {
  readonly contract: Contract;
  readonly ports: readonly Port[];
  readonly operation: Operation | undefined;
}

const indexOf = cached((documents: DocumentSet) => {
  const wsdls = documents.all().filter(({ root }) => isDefinitions(root));
  return { roots: wsdls.map(({ root }) => root), components: new WsdlComponents(wsdls) };
});

/** The `definitions` of all the WSDL documents of a contract. */
export const definitionsOf = (contract: Contract): readonly XmlElement[] => indexOf(contract.documents).roots;

function find(point: Point, { contract, ports, operation }: Subject): (XmlElement | undefined)[] {
  const { components, roots } = indexOf(contract.documents);
  const operations = operation ? [operation] : ports.flatMap((port) => port.operations);
  switch (point) {
    case 'definitions':
      return [roots[0], ...ports.map(({ binding }) => roots.find((root) => root.children.includes(binding.element)))];
    case 'types':
      return roots[0].elements(WSDL, 'types');
    case 'service':
      return components
        .all('service')
        .filter(({ name }) => ports.some((port) => port.service === name))
        .map(({ element }) => element);
    case 'portType':
      return ports.map(({ binding }) => components.find('portType', binding.element, 'type')?.element);
    case 'binding':
      return ports.map(({ binding }) => binding.element);
    case 'port':
      return ports.map(({ source }) => source?.element);
    case 'operation':
      return operations.map(({ abstract }) => abstract);
    case 'message':
      return operations
        .flatMap(({ abstract }) => abstract?.elements(WSDL) ?? [])
        .map((it) => components.find('message', it, 'message')?.element);
    case 'bindingOperation':
      return operations.map(({ source }) => source.element);
    default:
      return operations.flatMap(({ source }) => source.element.elements(WSDL, point));
  }
}

/** The WSDL elements that a point stands for. */
export function placesAt(point: Point, subject: Subject): XmlElement[] {
  return [...new Set(find(point, subject))].filter((element) => element !== undefined);
}

/** WSDL's own schema wants extension elements after the documentation and before the other children. */
export function insertExtension(place: XmlElement, element: XmlElement): void {
  const index = place.children.findIndex((child) => isElement(child, WSDL) && child.localName !== 'documentation');
  place.children.splice(index < 0 ? place.children.length : index, 0, element);
}
