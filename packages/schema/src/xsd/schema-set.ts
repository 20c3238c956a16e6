import { formatQName, parseQName, type QName } from '@soapchain/xml/internal';
import { ANY_TYPE, builtinType } from './builtins.ts';
import { Components } from './components.ts';
import { Definitions, type SchemaLocator } from './definitions.ts';
import { derivesFrom, type ElementDeclaration, type TypeDefinition, XSD_NAMESPACE } from './model.ts';
import type { Definition, SchemaDocument } from './source.ts';
import { isWellKnown } from './well-known.ts';

/** All the schemas of a contract. Components are built on first use, so a large contract opens quickly. */
export class SchemaSet {
  readonly #components: Components;
  #byLocalName: Map<string, Definition[]> | undefined;
  #descendants: Map<TypeDefinition, TypeDefinition[]> | undefined;

  constructor(documents: readonly SchemaDocument[], locate: SchemaLocator = () => []) {
    this.#components = new Components(new Definitions(documents, locate));
  }

  element(name: QName): ElementDeclaration | undefined {
    const definition = this.#components.definitions.find('element', name);
    return definition && this.#components.element(definition);
  }

  elements(): ElementDeclaration[] {
    return this.#own('element').map((definition) => this.#components.element(definition));
  }

  type(name: QName): TypeDefinition | undefined {
    const builtin = this.#components.builtin(name);
    if (builtin) return builtin;
    const definition = this.#components.definitions.find('type', name);
    return definition && this.#components.type(definition);
  }

  /** The named types derived from `base`, at any remove. Flawed ones are left out. */
  derivedTypes(base: TypeDefinition): readonly TypeDefinition[] {
    this.#descendants ??= this.#groupByAncestor();
    return this.#descendants.get(base) ?? [];
  }

  /** What `$type` holds for a named type: `xs:int`, its name where no other type has that, or `{namespace}name`. */
  label({ name = '', namespace }: TypeDefinition): string {
    if (namespace === XSD_NAMESPACE) return `xs:${name}`;
    const namesakes = this.#named(name);
    return namesakes.length === 1 && namesakes[0].namespace === namespace ? name : formatQName(namespace, name);
  }

  /** The types that a `$type` may mean where `declared` is expected. */
  labelled(label: string, declared: TypeDefinition): TypeDefinition[] {
    let found: (TypeDefinition | undefined)[];
    if (label.startsWith('xs:')) found = [builtinType(label.slice(3))];
    else if (label.startsWith('{')) found = [this.type(parseQName(label))];
    else found = this.#named(label).map((definition) => this.#components.type(definition));
    const fitting = found.filter((type) => type !== undefined).filter((type) => this.substitutable(type, declared));
    const unqualified = fitting.find((type) => type.namespace === '');
    return unqualified ? [unqualified] : fitting;
  }

  substitutable(type: TypeDefinition, declared: TypeDefinition): boolean {
    return declared === ANY_TYPE || derivesFrom(type, declared);
  }

  /** The names of the contract's own global types or elements, sorted. */
  names(space: 'type' | 'element'): QName[] {
    const keyOf = ({ name, namespace }: QName) => `${name} ${namespace}`;
    return this.#own(space).sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
  }

  /** Well-known schemas join when something first needs them, and must not change an answer that was already given. */
  #own(space: 'type' | 'element'): Definition[] {
    return this.#components.definitions
      .all(space)
      .filter(({ context }) => context.url !== '' || !isWellKnown(context.namespace));
  }

  #named(name: string): Definition[] {
    if (this.#byLocalName === undefined) {
      this.#byLocalName = new Map();
      for (const definition of this.#own('type')) {
        this.#byLocalName.set(definition.name, [...(this.#byLocalName.get(definition.name) ?? []), definition]);
      }
    }
    return this.#byLocalName.get(name) ?? [];
  }

  #groupByAncestor(): Map<TypeDefinition, TypeDefinition[]> {
    const descendants = new Map<TypeDefinition, TypeDefinition[]>();
    for (const definition of this.#own('type')) {
      let type: TypeDefinition;
      try {
        type = this.#components.type(definition);
      } catch {
        continue;
      }
      for (let ancestor = type.base; ancestor !== undefined; ancestor = ancestor.base) {
        if (!descendants.has(ancestor)) descendants.set(ancestor, []);
        descendants.get(ancestor)?.push(type);
      }
    }
    return descendants;
  }
}
