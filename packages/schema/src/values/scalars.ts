import { formatQName, optionError } from '@soapchain/xml/internal';
import { builtinType } from '../xsd/builtins.ts';
import { type SimpleType, XSD_NAMESPACE } from '../xsd/model.ts';
import type { SchemaSet } from '../xsd/schema-set.ts';
import { builtinCodec, kindOf, type LexicalCodec } from './builtin-codecs.ts';
import { compareDecimals, withoutExponent } from './numbers.ts';
import { mismatch, Problem, show } from './problem.ts';
import { millisecondsOf, parseMoment } from './temporal.ts';

/** Your own mapping for a simple type. Throw to refuse a value. */
export interface ScalarCodec<T = unknown> {
  decode(text: string): T;
  encode(value: T): string;
}

/**
 * Changes what simple types map to, such as `{ dateTime: 'Date', long: 'number' }`. A key is a built-in type or a
 * simple type of the contract, and covers the contract's types that restrict it. A value that would not fit is an error.
 */
export type Scalars = Readonly<Record<string, ScalarMapping | undefined>>;

export type ScalarMapping = 'string' | 'number' | 'bigint' | 'Date' | 'stream' | ScalarCodec;

export async function* streamOf(bytes: Uint8Array): AsyncIterable<Uint8Array> {
  yield bytes;
}

function suits(mapping: ScalarMapping, { builtin, itemType, base }: SimpleType): boolean {
  if (mapping === 'stream') return builtin === 'base64Binary' && base?.builtin !== builtin;
  if (typeof mapping === 'object') return typeof mapping?.decode === 'function' && typeof mapping.encode === 'function';
  const kind = kindOf(builtin);
  if (mapping === 'Date') return builtin === 'dateTime' || builtin === 'date';
  if (mapping === 'number') return kind === 'number' || kind === 'bigint' || kind === 'decimal';
  if (mapping === 'bigint') return kind === 'bigint' || (kind === 'number' && !/float|double/.test(builtin));
  return mapping === 'string' && kind !== 'QName' && !itemType;
}

export function checkScalars(scalars: Scalars, schemas: SchemaSet): void {
  for (const [key, mapping] of Object.entries(scalars)) {
    if (mapping === undefined) continue;
    const builtin = builtinType(key);
    const types = builtin ? [builtin] : schemas.labelled(key, builtinType('anySimpleType') as SimpleType);
    const simple = types.filter((type) => type.kind === 'simple');
    if (simple.length === 0) throw optionError(`scalars.${key}: there is no such simple type`);
    if (!simple.every((type) => suits(mapping, type))) {
      const expected =
        "'string', 'number', 'bigint', 'Date' or 'stream' where the type allows it, or { decode, encode }";
      throw optionError(`scalars.${key}: expected ${expected}, got ${show(mapping)}`);
    }
  }
}

/** The mapping for a type: its own, or that of what it restricts, up to the nearest built-in. */
export function mappingOf(type: SimpleType, scalars: Scalars): ScalarMapping | undefined {
  const own = (key: string) => (Object.hasOwn(scalars, key) ? scalars[key] : undefined);
  for (let step: SimpleType | undefined = type; step !== undefined; step = step.base) {
    const { name, namespace } = step;
    if (name === undefined) continue;
    if (namespace === XSD_NAMESPACE) return own(name);
    const mapping = own(formatQName(namespace, name)) ?? (builtinType(name) ? undefined : own(name));
    if (mapping !== undefined) return mapping;
  }
  return undefined;
}

function toNumber(text: string, value: unknown): unknown {
  if (typeof value === 'number') return value;
  const number = Number(value);
  const exact =
    typeof value === 'bigint'
      ? Number.isSafeInteger(number)
      : Number.isFinite(number) && compareDecimals(withoutExponent(String(number)), String(value)) === 0;
  if (!exact) throw mismatch('a value that a number holds exactly', text, 'change this type in scalars');
  return number;
}

function toDate(builtin: string, text: string): Date | undefined {
  const moment = parseMoment(builtin, text);
  if (moment === undefined) return undefined;
  const date = new Date(millisecondsOf(moment));
  const needsZone = builtin === 'dateTime' && moment.zone === undefined;
  if (needsZone || /\.\d{3}0*[1-9]/.test(text) || Number.isNaN(date.getTime())) {
    const expected = needsZone ? 'a time with a zone, which a Date needs' : 'a time that a Date holds exactly';
    throw mismatch(expected, text, `give scalars.${builtin} a codec that decides`);
  }
  return date;
}

function guarded<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new Problem(error instanceof Error ? error.message : String(error));
  }
}

/** The codec that a mapping makes of a type's usual one. */
export function remap(usual: LexicalCodec, builtin: string, mapping: ScalarMapping): LexicalCodec {
  if (typeof mapping === 'object') {
    return {
      parse: (text) => (text === '' && kindOf(builtin) !== 'string' ? undefined : guarded(() => mapping.decode(text))),
      format(value) {
        const text = guarded(() => mapping.encode(value));
        return builtinCodec(builtin, false).parse(String(text), { resolve: () => '' }) === undefined ? undefined : text;
      },
    };
  }
  if (mapping === 'Date') return { parse: (text) => toDate(builtin, text), format: usual.format };
  const strict = builtinCodec(builtin, false);
  return {
    parse(text, prefixes) {
      const value = usual.parse(text, prefixes);
      if (value === undefined) return undefined;
      if (mapping === 'stream') return streamOf(value as Uint8Array);
      return mapping === 'string' ? text : mapping === 'bigint' ? BigInt(value as number) : toNumber(text, value);
    },
    format(value, prefixes) {
      if (mapping !== 'string' || typeof value !== 'string') return usual.format(value, prefixes);
      return strict.parse(value, { resolve: () => undefined }) === undefined ? undefined : value;
    },
  };
}
