import { token } from '@soapchain/schema/internal';
import type { XmlElement } from '@soapchain/xml';
import type { Contract, Operation } from './contract.ts';
import { schemasIn } from './documents.ts';
import { WSDL } from './namespaces.ts';

const REFERENCES = /^(message|element|type|ref|base|itemType|memberTypes|substitutionGroup|arrayType)$/;
const localPart = (name: string): string => name.replace(/^.*:|\[.*$/g, '');

function mentionsIn(element: XmlElement, attributes = REFERENCES): string[] {
  const own = element.attributes
    .filter(({ localName }) => attributes.test(localName))
    .flatMap(({ value }) => value.trim().split(/\s+/));
  return [...own.map(localPart), ...element.elements().flatMap((child) => mentionsIn(child, attributes))];
}

/** What leads to what, by local name alone: namesakes stand or fall together, which errs on the side of keeping. */
function mentionGraph(components: readonly XmlElement[]): Map<string, string[]> {
  const graph = new Map<string, string[]>();
  const link = (from: string, to: string) => graph.get(from)?.push(to) ?? graph.set(from, [to]);
  for (const component of components) {
    const name = token(component, 'name') ?? '';
    for (const mentioned of mentionsIn(component)) link(name, mentioned);
    // A derived type can stand for its base, and a member of a substitution group for its head.
    const heads =
      component.localName === 'complexType' ? mentionsIn(component, /^base$/) : [token(component, 'substitutionGroup')];
    for (const head of heads) if (head) link(localPart(head), name);
  }
  return graph;
}

function reachedFrom(names: Iterable<string>, graph: Map<string, string[]>): Set<string> {
  const reached = new Set(names);
  for (const name of reached) for (const next of graph.get(name) ?? []) reached.add(next);
  return reached;
}

/** Takes operations out of the documents of a contract, in place, with the messages and types that only they use. */
export function removeOperations(contract: Contract, unwanted: (operation: Operation) => boolean): void {
  const documents = contract.documents.all();
  const operations = contract.ports.flatMap((port) => port.operations);
  const elementsOf = ({ source, abstract }: Operation) => (abstract ? [source.element, abstract] : [source.element]);
  const gone = new Set<unknown>(operations.filter(unwanted).flatMap(elementsOf));
  if (gone.size === 0) return;
  // Bindings other than SOAP have operations of the same names, with port types of their own.
  const names = new Set(operations.filter(unwanted).map(({ source }) => source.name));
  const stay = new Set(operations.filter((it) => !unwanted(it)).flatMap(elementsOf));
  const holders = documents.flatMap(({ root }) => [
    ...root.elements(WSDL, 'portType'),
    ...root.elements(WSDL, 'binding'),
  ]);
  for (const element of holders.flatMap((holder) => holder.elements(WSDL, 'operation'))) {
    if (names.has(token(element, 'name') ?? '')) gone.add(element);
  }
  for (const element of stay) gone.delete(element);
  const mentionedByGone = [...gone].flatMap((element) => mentionsIn(element as XmlElement));
  for (const holder of holders) holder.children = holder.children.filter((child) => !gone.has(child));

  const parents = [...documents.map(({ root }) => root), ...documents.flatMap(schemasIn).map(({ element }) => element)];
  const isComponent = (it: XmlElement) =>
    /^(message|element|attribute|(complex|simple)Type|(attributeG|g)roup)$/.test(it.localName);
  const components = parents.flatMap((parent) => parent.elements().filter(isComponent));
  const graph = mentionGraph(components);
  const suspects = reachedFrom(mentionedByGone, graph);
  const redefines = parents.flatMap((parent) => parent.elements(undefined, 'redefine'));
  const roots = [
    ...[...holders, ...redefines].flatMap((it) => mentionsIn(it)),
    ...components.map((it) => token(it, 'name') ?? '').filter((name) => !suspects.has(name)),
  ];
  const needed = reachedFrom(roots, graph);
  const unused = new Set<unknown>(components.filter((it) => !needed.has(token(it, 'name') ?? '')));
  for (const parent of parents) parent.children = parent.children.filter((child) => !unused.has(child));
}
