import { SoapchainError, XmlElement } from '@soapchain/xml';
import { excerpt, isNcName } from '@soapchain/xml/internal';
import { show } from '../values/problem.ts';
import { isRecord } from '../values/records.ts';
import { XSD_NAMESPACE } from '../xsd/model.ts';
import type { XsEnum, XsFields, XsModifier, XsObject, XsScalar } from './xs.ts';

type Core = XsScalar | XsEnum | XsObject | undefined;
type Attributes = Record<string, string | undefined>;

function node(name: string, attributes: Attributes = {}, children: XmlElement[] = []): XmlElement {
  const element = new XmlElement(XSD_NAMESPACE, name, 'xs');
  for (const [key, value] of Object.entries(attributes)) if (value !== undefined) element.setAttribute(key, value);
  element.children = children;
  return element;
}

export function definitionError(path: string, message: string): SoapchainError {
  return new SoapchainError('INVALID_CONTRACT', `${path}: ${message}`, { path });
}

export function checkName(name: unknown, path: string): string {
  if (typeof name === 'string' && isNcName(name)) return name;
  throw definitionError(path, `expected an XML name, got ${show(name)}`);
}

/** Takes the modifiers off a type. `core` is undefined for a plain object of fields. */
function unwrap(type: unknown, path: string): { core: Core; fields: XsFields; modifiers: Set<string> } {
  const modifiers = new Set<string>();
  let inner = type;
  while (isRecord(inner) && '~xs' in inner && 'of' in inner) {
    const { '~xs': kind, of } = inner as unknown as XsModifier<string, unknown>;
    if (kind === 'array' && modifiers.has('array')) {
      throw definitionError(path, 'an array of arrays needs an element between: xs.array({ item: xs.array(…) })');
    }
    if (kind === 'array' && modifiers.has('nillable')) {
      throw definitionError(path, 'a repeated element is never null; for null items, write xs.array(xs.nillable(…))');
    }
    modifiers.add(kind);
    inner = of;
  }
  if (!isRecord(inner)) throw definitionError(path, `expected a type from xs or an object of them, got ${show(inner)}`);
  return { core: '~xs' in inner ? (inner as unknown as Core) : undefined, fields: inner as XsFields, modifiers };
}

/** Writes one `xs:schema` from types that were built with `xs`. */
export class SchemaWriter {
  readonly schema: XmlElement;
  readonly #types = new Map<string, object>();
  readonly #elements = new Map<string, string>();
  readonly #open = new Set<object>();

  constructor(namespace: string) {
    this.schema = node('schema', { targetNamespace: namespace, elementFormDefault: 'qualified' });
    this.schema.declarations = new Map([
      ['xs', XSD_NAMESPACE],
      ['tns', namespace],
    ]);
  }

  /** Declares a top-level element. A name may be declared again, as a header is by many operations, if nothing differs. */
  declare(name: string, type: unknown, path: string): void {
    const { modifiers } = unwrap(type, path);
    const misplaced = ['array', 'attribute', 'optional'].find((kind) => modifiers.has(kind));
    if (misplaced) throw definitionError(path, `xs.${misplaced} is for a field; wrap it in an object`);
    const element = this.#element(name, type, path);
    const signature = JSON.stringify(element);
    const earlier = this.#elements.get(name);
    if (earlier === undefined) this.schema.children.push(element);
    else if (earlier !== signature) throw definitionError(path, `another element is already named ${name}`);
    this.#elements.set(name, signature);
  }

  #element(name: string, type: unknown, path: string): XmlElement {
    const { core, fields, modifiers } = unwrap(type, path);
    const attributes = {
      name: checkName(name, path),
      type: core && this.#reference(core, path),
      minOccurs: modifiers.has('optional') || modifiers.has('array') ? '0' : undefined,
      maxOccurs: modifiers.has('array') ? 'unbounded' : undefined,
      nillable: modifiers.has('nillable') ? 'true' : undefined,
    };
    if (core) return node('element', attributes);
    if (this.#open.has(fields)) throw definitionError(path, 'a type that holds itself needs a name: use xs.object');
    this.#open.add(fields);
    const inline = this.#complexType(undefined, fields, path);
    this.#open.delete(fields);
    return node('element', attributes, [inline]);
  }

  #reference(type: NonNullable<Core>, path: string): string {
    if (type['~xs'] === 'scalar') return `xs:${type.name}`;
    const name = checkName(type.name, path);
    const earlier = this.#types.get(name);
    if (earlier !== undefined && earlier !== type) throw definitionError(path, `two different types are named ${name}`);
    if (earlier === undefined) {
      this.#types.set(name, type);
      this.schema.children.push(
        type['~xs'] === 'object' ? this.#complexType(name, type.fields, name) : enumeration(type),
      );
    }
    return `tns:${name}`;
  }

  #simpleReference(type: unknown, path: string, allowed: string[]): string {
    const { core, modifiers } = unwrap(type, path);
    const simple = core !== undefined && core['~xs'] !== 'object' && core.name !== 'anyType';
    if (!simple || [...modifiers].some((kind) => !allowed.includes(kind))) {
      throw definitionError(path, 'expected one simple value, such as xs.string');
    }
    return this.#reference(core, path);
  }

  #complexType(name: string | undefined, fields: XsFields, path: string): XmlElement {
    const elements: XmlElement[] = [];
    const attributes: XmlElement[] = [];
    for (const [key, type] of Object.entries(fields)) {
      if (key === '$value') continue;
      const at = `${path}.${key}`;
      const { modifiers } = unwrap(type, at);
      if (!modifiers.has('attribute')) elements.push(this.#element(key, type, at));
      else {
        const use = modifiers.has('optional') ? undefined : 'required';
        const simple = this.#simpleReference(type, at, ['attribute', 'optional']);
        attributes.push(node('attribute', { name: checkName(key, at), type: simple, use }));
      }
    }
    if (fields.$value === undefined)
      return node('complexType', { name }, [node('sequence', {}, elements), ...attributes]);
    if (elements.length > 0 || attributes.length === 0) {
      const found = elements.length > 0 ? `the element ${excerpt(elements[0].attribute('name') ?? '')}` : 'none';
      throw definitionError(path, `expected attributes beside $value, got ${found}`);
    }
    const base = this.#simpleReference(fields.$value, `${path}.$value`, []);
    return node('complexType', { name }, [node('simpleContent', {}, [node('extension', { base }, attributes)])]);
  }
}

function enumeration({ name, values }: XsEnum): XmlElement {
  const facets = values.map((value) => node('enumeration', { value }));
  return node('simpleType', { name }, [node('restriction', { base: 'xs:string' }, facets)]);
}
