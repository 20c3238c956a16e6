import type { XmlElement } from '@soapchain/xml';
import { formatQName, intern, type QName } from '@soapchain/xml/internal';
import { ANY_TYPE, builtinType, ENCODED_ARRAY, isSchemaNamespace, misspeltBuiltin } from './builtins.ts';
import type { ComponentSource } from './component-source.ts';
import type { Definitions } from './definitions.ts';
import {
  type ElementDeclaration,
  type SimpleType,
  SOAP_ENCODING,
  SOAP12_ENCODING,
  type TypeDefinition,
  textTypeOf,
} from './model.ts';
import { readComplexType } from './read-complex-type.ts';
import { readElement } from './read-particles.ts';
import { readSimpleType } from './read-simple-type.ts';
import { type Definition, flaw, partOf, reference, type SchemaContext, type SymbolSpace, token } from './source.ts';

const isEncoding = (namespace: string): boolean => namespace === SOAP_ENCODING || namespace === SOAP12_ENCODING;

export const notDefined = (space: SymbolSpace, name: QName, at: XmlElement, context: SchemaContext): Error =>
  flaw(`the ${space} ${formatQName(name.namespace, name.name)} is not defined`, at, context.url);

/** Turns definitions into components, each once and only when it is asked for. */
export class Components implements ComponentSource {
  readonly definitions: Definitions;
  readonly #built = new Map<Definition, unknown>();
  readonly #building = new Set<Definition>();
  #members: Map<Definition | undefined, Definition[]> | undefined;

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
  find(space: SymbolSpace, name: QName, at: XmlElement, context: SchemaContext): Definition | undefined {
    const { original } = context;
    const toOriginal =
      original?.space === space &&
      original.name === name.name &&
      original.namespace === name.namespace &&
      (space !== 'type' || at.localName === 'extension' || at.localName === 'restriction');
    return toOriginal ? original : this.definitions.meant(space, name);
  }

  require(space: SymbolSpace, name: QName, at: XmlElement, context: SchemaContext): Definition {
    const definition = this.find(space, name, at, context);
    if (definition) return definition;
    throw notDefined(space, name, at, context);
  }

  builtin({ namespace, name }: QName): TypeDefinition | undefined {
    const encoding = isEncoding(namespace);
    if (encoding && name === 'Array') return ENCODED_ARRAY;
    if (encoding && name === 'Struct') return builtinType('anyType');
    return encoding || isSchemaNamespace(namespace) ? builtinType(name) : undefined;
  }

  type(definition: Definition): TypeDefinition {
    return this.once(definition, () => this.#readType(definition.element, definition.context, intern(definition.name)));
  }

  typeNamed(text: string, at: XmlElement, context: SchemaContext): TypeDefinition {
    const name = reference(text, at, context);
    const type = this.typeMeant(name, () => this.find('type', name, at, context));
    if (type) return type;
    throw notDefined('type', name, at, context);
  }

  /** The type that a reference plainly means: the one it names, or else a built-in one with a wrong prefix or spelling. */
  typeMeant(name: QName, find = () => this.definitions.meant('type', name)): TypeDefinition | undefined {
    const builtin = this.builtin(name);
    const definition = builtin ? undefined : find();
    if (definition) return this.type(definition);
    const standard = isSchemaNamespace(name.namespace) || isEncoding(name.namespace);
    // `tns:string` is a slip, but `tns:Name` is a type that is missing.
    return (
      builtin ?? (standard ? misspeltBuiltin(name.name) : /^[a-z]/.test(name.name) ? builtinType(name.name) : undefined)
    );
  }

  /** The type that `at` names in `attribute` or defines in place. */
  typeOf(at: XmlElement, attribute: string, context: SchemaContext): TypeDefinition | undefined {
    const named = token(at, attribute);
    if (named) return this.typeNamed(named, at, context);
    const inline = partOf(at, 'complexType') ?? partOf(at, 'simpleType');
    return inline && this.#readType(inline, context, undefined);
  }

  /** Where a simple type belongs. No type at all means text, and a complex one with text means the type of that. */
  simple(type: TypeDefinition | undefined, at: XmlElement, context: SchemaContext): SimpleType {
    const simple = textTypeOf(type === undefined || type === ANY_TYPE ? (builtinType('string') as SimpleType) : type);
    if (simple) return simple;
    const found = `the complex type ${type?.name ?? 'defined there'}`;
    throw flaw(`expected a simple type on <${at.localName}>, found ${found}`, at, context.url);
  }

  element(definition: Definition): ElementDeclaration {
    return this.once(definition, () => readElement(definition.element, definition.context, this, definition));
  }

  /** The members of the substitution group that `head` leads, at any remove. */
  substitutesOf(head: Definition): ElementDeclaration[] {
    this.#members ??= this.#groupByHead();
    const found = new Set([head]);
    for (const definition of found) for (const member of this.#members.get(definition) ?? []) found.add(member);
    return [...found].slice(1).map((member) => this.element(member));
  }

  #groupByHead(): Map<Definition | undefined, Definition[]> {
    const members = new Map<Definition | undefined, Definition[]>();
    for (const member of this.definitions.all('element')) {
      const text = token(member.element, 'substitutionGroup');
      if (!text) continue;
      const head = this.definitions.meant('element', reference(text, member.element, member.context));
      members.set(head, [...(members.get(head) ?? []), member]);
    }
    return members;
  }

  #readType(element: XmlElement, context: SchemaContext, name: string | undefined): TypeDefinition {
    const read = element.localName === 'simpleType' ? readSimpleType : readComplexType;
    return read(element, context, this, name);
  }
}
