import { formatQName, intern, type QName } from '@soapchain/xml/internal';
import {
  type Definition,
  partsOf,
  type SchemaContext,
  type SchemaDocument,
  type SymbolSpace,
  token,
} from './source.ts';
import { isWellKnown, wellKnownSchema } from './well-known.ts';

/** Finds the schemas that a `schemaLocation` in the document at `from` names. */
export type SchemaLocator = (location: string, from: string) => readonly SchemaDocument[];

const SPACES = new Map<string, SymbolSpace>([
  ['simpleType', 'type'],
  ['complexType', 'type'],
  ['element', 'element'],
  ['attribute', 'attribute'],
  ['group', 'group'],
  ['attributeGroup', 'attributeGroup'],
]);

/** The top-level components of some schema documents and of all that they import, include and redefine, by name. */
export class Definitions {
  readonly #tables = new Map<SymbolSpace, Map<string, Definition>>([...SPACES.values()].map((s) => [s, new Map()]));
  readonly #visited = new Map<object, Set<string>>();
  readonly #supplied = new Set<string>();
  /** The namespaces that are imported, and those that have a schema. */
  readonly #imported = new Set<string>();
  readonly #present = new Set<string>();
  readonly #byLocalName = new Map<SymbolSpace, Map<string, Definition[]>>();
  readonly #locate: SchemaLocator;

  constructor(documents: readonly SchemaDocument[], locate: SchemaLocator) {
    this.#locate = locate;
    for (const document of documents) this.#add(document, '');
  }

  find(space: SymbolSpace, { namespace, name }: QName): Definition | undefined {
    const key = formatQName(namespace, name);
    if (!this.#table(space).has(key) && isWellKnown(namespace) && !this.#supplied.has(namespace)) {
      this.#supplied.add(namespace);
      this.#add({ element: wellKnownSchema(namespace), url: '' }, '');
    }
    return this.#table(space).get(key);
  }

  /**
   * Hand-written schemas often get a prefix wrong, and a name that only one component has is clear all the same. Not so
   * for a namespace whose schema is imported but missing: that schema would have had a component of its own.
   */
  meant(space: SymbolSpace, name: QName): Definition | undefined {
    const exact = this.find(space, name);
    if (exact || (this.#imported.has(name.namespace) && !this.#present.has(name.namespace))) return exact;
    const namesakes = this.namesakes(space, name.name);
    return namesakes.length === 1 ? namesakes[0] : undefined;
  }

  /** The contract's own. Well-known schemas join when something first needs them, and must not change an answer. */
  all(space: SymbolSpace): Definition[] {
    return [...this.#table(space).values()].filter(
      ({ context }) => context.url !== '' || !isWellKnown(context.namespace),
    );
  }

  /** Those of `all` that have a local name. */
  namesakes(space: SymbolSpace, name: string): Definition[] {
    let index = this.#byLocalName.get(space);
    if (index === undefined) {
      index = new Map();
      for (const it of this.all(space)) index.set(it.name, [...(index.get(it.name) ?? []), it]);
      this.#byLocalName.set(space, index);
    }
    return index.get(name) ?? [];
  }

  #table(space: SymbolSpace): Map<string, Definition> {
    return this.#tables.get(space) as Map<string, Definition>;
  }

  #add(document: SchemaDocument, includerNamespace: string): void {
    const own = token(document.element, 'targetNamespace');
    const namespace = intern(own || includerNamespace);
    const seenAs = this.#visited.get(document.element) ?? new Set();
    if (seenAs.has(namespace)) return;
    this.#visited.set(document.element, seenAs.add(namespace));

    const context: SchemaContext = { ...document, namespace, chameleon: !own };
    this.#present.add(namespace);
    for (const part of partsOf(document.element)) {
      if (part.localName === 'import') this.#imported.add(token(part, 'namespace') ?? '');
      const location = token(part, 'schemaLocation');
      if (location) {
        const inherited = part.localName === 'import' ? '' : namespace;
        for (const other of this.#locate(location, document.url)) this.#add(other, inherited);
      }
      const redefining = part.localName === 'redefine';
      for (const element of redefining ? partsOf(part) : [part]) {
        const space = SPACES.get(element.localName);
        const name = token(element, 'name');
        if (space === undefined || !name) continue;
        const key = formatQName(namespace, name);
        const original = this.#table(space).get(key);
        // Vendors repeat a type in several inline schemas; the first one stands.
        if (original !== undefined && !redefining) continue;
        const own = redefining ? { ...context, original } : context;
        this.#table(space).set(key, { space, namespace, name, element, context: own });
      }
    }
  }
}
