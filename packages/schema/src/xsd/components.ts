import type { XmlElement } from '@soapchain/xml';
import { formatQName, type QName } from '@soapchain/xml/internal';
import { builtinType, ENCODED_ARRAY, isSchemaNamespace } from './builtins.ts';
import type { Definitions } from './definitions.ts';
import {
  type ElementDeclaration,
  type SimpleType,
  SOAP_ENCODING,
  SOAP12_ENCODING,
  type TypeDefinition,
} from './model.ts';
import { readComplexType } from './read-complex-type.ts';
import { readElement } from './read-particles.ts';
import { readSimpleType } from './read-simple-type.ts';
import { type Definition, flaw, partOf, reference, type SchemaContext, type SymbolSpace, token } from './source.ts';

/** Turns definitions into components, each once and only when it is asked for. */
export class Components {
  readonly definitions: Definitions;
  readonly #built = new Map<Definition, unknown>();
  readonly #building = new Set<Definition>();
  #members: Map<string, Definition[]> | undefined;

  constructor(definitions: Definitions) {
    this.definitions = definitions;
  }

  once<T>(definition: Definition, build: () => T): T {
    if (this.#built.has(definition)) return this.#built.get(definition) as T;
    if (this.#building.has(definition)) {
      throw flaw(`${definition.name} is defined in terms of itself`, definition.element, definition.context.url);
    }
    this.#building.add(definition);
    try {
      const component = build();
      this.#built.set(definition, component);
      return component;
    } finally {
      this.#building.delete(definition);
    }
  }

  /** The definition that a reference in `at` names. */
  require(space: SymbolSpace, name: QName, at: XmlElement, context: SchemaContext): Definition {
    const { original } = context;
    const toOriginal =
      original?.space === space &&
      original.name === name.name &&
      original.namespace === name.namespace &&
      (space !== 'type' || at.localName === 'extension' || at.localName === 'restriction');
    const definition = toOriginal ? original : this.definitions.find(space, name);
    if (definition) return definition;
    throw flaw(`the ${space} ${formatQName(name.namespace, name.name)} is not defined`, at, context.url);
  }

  builtin({ namespace, name }: QName): TypeDefinition | undefined {
    const encoding = namespace === SOAP_ENCODING || namespace === SOAP12_ENCODING;
    if (encoding && name === 'Array') return ENCODED_ARRAY;
    if (encoding && name === 'Struct') return builtinType('anyType');
    return encoding || isSchemaNamespace(namespace) ? builtinType(name) : undefined;
  }

  type(definition: Definition): TypeDefinition {
    return this.once(definition, () => this.#readType(definition.element, definition.context, definition.name));
  }

  typeNamed(text: string, at: XmlElement, context: SchemaContext): TypeDefinition {
    const name = reference(text, at, context);
    return this.builtin(name) ?? this.type(this.require('type', name, at, context));
  }

  /** The type that `at` names in `attribute` or defines in place. */
  typeOf(at: XmlElement, attribute: string, context: SchemaContext): TypeDefinition | undefined {
    const named = token(at, attribute);
    if (named) return this.typeNamed(named, at, context);
    const inline = partOf(at, 'complexType') ?? partOf(at, 'simpleType');
    return inline && this.#readType(inline, context, undefined);
  }

  simple(type: TypeDefinition | undefined, at: XmlElement, context: SchemaContext): SimpleType {
    if (type?.kind === 'simple') return type;
    const found = type ? `the complex type ${type.name ?? 'defined there'}` : 'none';
    throw flaw(`expected a simple type on <${at.localName}>, found ${found}`, at, context.url);
  }

  element(definition: Definition): ElementDeclaration {
    return this.once(definition, () => readElement(definition.element, definition.context, this, definition));
  }

  /** The members of the substitution group that `head` leads, at any remove. */
  substitutesOf(head: Definition): ElementDeclaration[] {
    this.#members ??= this.#groupByHead();
    const found = new Set([head]);
    for (const { namespace, name } of found) {
      for (const member of this.#members.get(formatQName(namespace, name)) ?? []) found.add(member);
    }
    return [...found].slice(1).map((member) => this.element(member));
  }

  #groupByHead(): Map<string, Definition[]> {
    const members = new Map<string, Definition[]>();
    for (const member of this.definitions.all('element')) {
      const text = token(member.element, 'substitutionGroup');
      if (!text) continue;
      try {
        const { namespace, name } = reference(text, member.element, member.context);
        const key = formatQName(namespace, name);
        members.set(key, [...(members.get(key) ?? []), member]);
      } catch {
        // A member that names its head wrongly joins no group; other groups must not fail for it.
      }
    }
    return members;
  }

  #readType(element: XmlElement, context: SchemaContext, name: string | undefined): TypeDefinition {
    const read = element.localName === 'simpleType' ? readSimpleType : readComplexType;
    return read(element, context, this, name);
  }
}
