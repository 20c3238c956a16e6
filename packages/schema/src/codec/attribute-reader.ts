import type { XmlAttribute } from '@soapchain/xml';
import { formatQName, trimSpace, type XmlCursor } from '@soapchain/xml/internal';
import { missing } from '../values/presence.ts';
import { Problem, within } from '../values/problem.ts';
import { type Fields, setField } from '../values/records.ts';
import { type Shape, shapeOf } from '../values/shape.ts';
import { allows, type ComplexType } from '../xsd/model.ts';
import type { Decoder } from './decoder.ts';
import { idIn } from './references.ts';

export const isInstanceNamespace = (namespace: string): boolean =>
  /^http:\/\/www\.w3\.org\/(2001|2000\/10|1999)\/XMLSchema-instance$/.test(namespace);

const SOAP_NAMESPACE =
  /^http:\/\/(schemas\.xmlsoap\.org\/soap\/(envelope|encoding)\/|www\.w3\.org\/2003\/05\/soap-(envelope|encoding))$/;

/** Reads the attributes of one complex type into its value. */
export class AttributeReader {
  /** Whether there is work to do even for a tag that has no attributes. */
  readonly expectsAny: boolean;
  readonly #type: ComplexType;
  readonly #declared: Shape['attributes'];
  readonly #decoder: Decoder;

  constructor(type: ComplexType, decoder: Decoder) {
    this.#type = type;
    this.#declared = shapeOf(type).attributes;
    this.#decoder = decoder;
    this.expectsAny = type.attributes.some((use) => use.required || (use.fixed ?? use.default) !== undefined);
  }

  read(cursor: XmlCursor, into: Fields): void {
    for (const attribute of cursor.attributes) this.#readOne(attribute, cursor, into);
    if (!this.expectsAny) return;
    for (const { key, use } of this.#declared) {
      if (Object.hasOwn(into, key)) continue;
      if (use.required && !this.#decoder.rules.lenient) throw missing(key, false);
      const literal = use.fixed ?? use.default;
      if (literal !== undefined) setField(into, key, this.#decoder.simple(use.type).fromLiteral(literal));
    }
  }

  /** The attributes of a nil element, if it has any. */
  ofNil(cursor: XmlCursor): Fields | undefined {
    const into: Fields = {};
    for (const attribute of cursor.attributes) this.#readOne(attribute, cursor, into);
    return Object.keys(into).length > 0 ? into : undefined;
  }

  #readOne(attribute: XmlAttribute, cursor: XmlCursor, into: Fields): void {
    const { namespace, localName, value } = attribute;
    const { rules, encoded } = this.#decoder;
    const declared =
      this.#declared.find(({ use }) => use.name === localName && use.namespace === namespace) ??
      this.#misplaced(attribute, cursor);
    if (declared === undefined) {
      if (isInstanceNamespace(namespace) || SOAP_NAMESPACE.test(namespace) || (encoded && idIn(attribute))) return;
      const name = formatQName(namespace, localName);
      if (rules.validate === 'full' && !this.#isOpenTo(namespace)) throw new Problem(`expected no attribute ${name}`);
      const taken = this.#declared.some(({ key }) => key === `@${name}`);
      into[taken ? `@{}${name}` : `@${name}`] = value;
      return;
    }
    const { key, use } = declared;
    try {
      const codec = this.#decoder.simple(use.type);
      if (rules.lenient && !use.required && !codec.emptiable && trimSpace(value) === '') return;
      const decoded = codec.decode(value, cursor);
      if (use.fixed !== undefined && !rules.lenient) codec.checkFixed(use.fixed, decoded, value);
      setField(into, key, decoded);
    } catch (problem) {
      throw within(key, problem);
    }
  }

  #isOpenTo(namespace: string): boolean {
    return this.#type.attributeWildcard !== undefined && allows(this.#type.attributeWildcard, namespace);
  }

  /** A declared attribute that came qualified where it should be unqualified, or the reverse. */
  #misplaced({ namespace, localName }: XmlAttribute, cursor: XmlCursor): Shape['attributes'][number] | undefined {
    if (this.#isOpenTo(namespace) || (namespace !== '' && namespace !== cursor.namespace)) return undefined;
    const meant = this.#declared.find(({ use }) => use.name === localName);
    if (!meant || cursor.attributes.some((it) => it.localName === localName && it.namespace === meant.use.namespace)) {
      return undefined;
    }
    if (this.#decoder.rules.lenient) return meant;
    throw within(meant.key, wrongNamespace(meant.use.namespace, namespace));
  }
}

export function wrongNamespace(expected: string, found: string): Problem {
  const name = (namespace: string) => (namespace === '' ? 'no namespace' : `the namespace "${namespace}"`);
  return new Problem(`expected ${name(expected)}, got ${name(found)}`);
}
