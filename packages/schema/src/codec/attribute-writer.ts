import { escapeAttribute, excerpt, isNcName, parseQName, XSI_NAMESPACE } from '@soapchain/xml/internal';
import { missing } from '../values/presence.ts';
import { Problem, within } from '../values/problem.ts';
import { type Fields, getField } from '../values/records.ts';
import { type Shape, shapeOf } from '../values/shape.ts';
import { ANY_SIMPLE_TYPE } from '../xsd/builtins.ts';
import { allows, type ComplexType } from '../xsd/model.ts';
import type { Encoder } from './encoder.ts';
import type { Output } from './output.ts';

/** Writes the attributes of one complex type: the declared ones, then any other key that starts with `@`. */
export class AttributeWriter {
  readonly #type: ComplexType;
  readonly #declared: Shape['attributes'];
  readonly #encoder: Encoder;

  constructor(type: ComplexType, encoder: Encoder) {
    this.#type = type;
    this.#declared = shapeOf(type).attributes;
    this.#encoder = encoder;
  }

  write(value: Fields, out: Output): string {
    let text = '';
    for (const { key, use } of this.#declared) {
      let given = getField(value, key);
      if (given === undefined && !use.required) continue;
      const codec = this.#encoder.simple(use.type);
      if (given === undefined && use.fixed !== undefined) given = codec.fromLiteral(use.fixed);
      if (given === undefined && !this.#encoder.rules.validate) continue;
      if (given === undefined) throw missing(key, false);
      try {
        const lexical = codec.encode(given, out);
        if (use.fixed !== undefined) codec.checkFixed(use.fixed, given, lexical);
        text += ` ${out.qualify(use.namespace, use.name)}="${escapeAttribute(lexical)}"`;
      } catch (problem) {
        throw within(key, problem);
      }
    }
    for (const key of Object.keys(value)) {
      if (!key.startsWith('@') || value[key] === undefined || this.#declared.some((it) => it.key === key)) continue;
      try {
        text += this.#undeclared(key, value[key], out);
      } catch (problem) {
        throw within(key, problem);
      }
    }
    return text;
  }

  #undeclared(key: string, value: unknown, out: Output): string {
    const { namespace, name } = parseQName(key.slice(1));
    const reserved = name === 'xmlns' || namespace === XSI_NAMESPACE || namespace === 'http://www.w3.org/2000/xmlns/';
    if (!isNcName(name) || reserved) throw new Problem(`expected the name of an attribute, got ${excerpt(key)}`);
    const declared = this.#declared.find(({ use }) => use.name === name && use.namespace === namespace);
    if (declared) throw new Problem(`is not a known key; this attribute's key is ${declared.key}`);
    const wildcard = this.#type.attributeWildcard;
    if (this.#encoder.rules.validate === 'full' && !(wildcard && allows(wildcard, namespace))) {
      throw new Problem('is not an attribute that this type allows');
    }
    return ` ${out.qualify(namespace, name)}="${escapeAttribute(this.#encoder.simple(ANY_SIMPLE_TYPE).encode(value, out))}"`;
  }
}
