import { formatQName, resolveQName, trimSpace } from '@soapchain/xml/internal';
import { BOUNDS, type Facets, holdsNames, type SimpleType, XSD_NAMESPACE } from '../xsd/model.ts';
import { builtinCodec, kindOf, type PrefixReader } from './builtin-codecs.ts';
import { compareDecimals, digitsOf, parseFloating } from './numbers.ts';
import { compilePattern } from './pattern-matcher.ts';
import { listed, show } from './problem.ts';
import { rankOf } from './temporal.ts';

/** How a type's text is cleaned before it is read: XSD part 2, section 4.3.6. Undefined where it is left alone. */
export function whiteSpaceOf(type: SimpleType): ((text: string) => string) | undefined {
  if (!type.itemType && kindOf(type.builtin) !== 'string') return trimSpace;
  let rule = type.itemType ? 'collapse' : undefined;
  for (let step: SimpleType | undefined = type; step && !rule; step = step.base) {
    rule = step.facets.whiteSpace;
    if (step.builtin === 'token' || step.builtin === 'anyURI') rule ??= 'collapse';
    if (step.builtin === 'normalizedString') rule ??= 'replace';
  }
  if (rule === 'collapse') return (text) => trimSpace(text).replace(/[ \t\n\r]+/g, ' ');
  return rule === 'replace' ? (text) => text.replace(/[\t\n\r]/g, ' ') : undefined;
}

export const itemsOf = (list: string): string[] => (list === '' ? [] : list.split(' '));

/** Orders two texts of a type by value: 0 where they are the same value, NaN where they have no order. */
export function compareValues(type: SimpleType, a: string, b: string): number {
  if (a === b) return 0;
  if (type.itemType) {
    const [left, right] = [itemsOf(a), itemsOf(b)];
    const item = type.itemType;
    return left.length === right.length && left.every((text, i) => compareValues(item, text, right[i]) === 0) ? 0 : NaN;
  }
  const { builtin } = type;
  const kind = kindOf(builtin);
  if (builtin === 'float' || builtin === 'double') return (parseFloating(a) ?? NaN) - (parseFloating(b) ?? NaN);
  if (kind === 'number' || kind === 'bigint' || kind === 'decimal') return compareDecimals(a, b);
  if (kind === 'temporal') return rankOf(builtin, a) - rankOf(builtin, b);
  if (kind === 'boolean') return /^(1|true)$/.test(a) === /^(1|true)$/.test(b) ? 0 : NaN;
  return builtin === 'hexBinary' && a.toLowerCase() === b.toLowerCase() ? 0 : NaN;
}

function lengthOf(type: SimpleType, text: string): number {
  if (type.itemType) return itemsOf(text).length;
  if (type.builtin === 'hexBinary') return text.length / 2;
  if (type.builtin === 'base64Binary') return Math.floor((text.replace(/[\s=]/g, '').length * 3) / 4);
  return text.replace(/[\uDC00-\uDFFF]/g, '').length;
}

const matchers = new WeakMap<Facets, ((text: string) => boolean)[]>();

const BOUND_RULES = {
  minInclusive: ['at least', (order: number) => order >= 0],
  minExclusive: ['more than', (order: number) => order > 0],
  maxInclusive: ['at most', (order: number) => order <= 0],
  maxExclusive: ['less than', (order: number) => order < 0],
} as const;

function unmetFacet(type: SimpleType, facets: Facets, text: string, value: string): string | undefined {
  const { enumeration, pattern, length, minLength, maxLength, totalDigits, fractionDigits } = facets;
  const clean = enumeration && whiteSpaceOf(type);
  if (enumeration && !enumeration.some((member) => compareValues(type, value, clean ? clean(member) : member) === 0)) {
    return `one of ${listed(enumeration.map(show))}`;
  }
  if ((length ?? minLength ?? maxLength) !== undefined && kindOf(type.builtin) !== 'QName') {
    const actual = lengthOf(type, text);
    if (length !== undefined && actual !== length) return `a length of ${length}`;
    if (minLength !== undefined && actual < minLength) return `a length of at least ${minLength}`;
    if (maxLength !== undefined && actual > maxLength) return `a length of at most ${maxLength}`;
  }
  for (const name of BOUNDS) {
    const bound = facets[name];
    const [words, holds] = BOUND_RULES[name];
    if (bound !== undefined && !holds(compareValues(type, text, bound))) return `${words} ${bound}`;
  }
  if ((totalDigits ?? fractionDigits) !== undefined) {
    const { whole, fraction } = digitsOf(text);
    if (whole.length + fraction.length > (totalDigits ?? Infinity)) return `at most ${totalDigits} digits`;
    if (fraction.length > (fractionDigits ?? Infinity)) return `at most ${fractionDigits} fraction digits`;
  }
  if (pattern === undefined) return undefined;
  if (!matchers.has(facets)) matchers.set(facets, pattern.map(compilePattern));
  return matchers.get(facets)?.some((matches) => matches(text)) ? undefined : `a match of ${pattern.join(' or ')}`;
}

/** What a type expected of some text that is not valid for it, facets included. Undefined if the text is valid. */
export function unmetBy(raw: string, type: SimpleType, prefixes: PrefixReader): string | undefined {
  const text = whiteSpaceOf(type)?.(raw) ?? raw;
  let value = text;
  if (type.itemType) {
    for (const item of itemsOf(text)) {
      const unmet = unmetBy(item, type.itemType, prefixes);
      if (unmet !== undefined) return `items that are ${unmet}`;
    }
  } else if (type.memberTypes) {
    const unmet = type.memberTypes.map((member) => unmetBy(text, member, prefixes));
    if (!unmet.includes(undefined)) return unmet.join(', or ');
  } else if (builtinCodec(type.builtin, false).parse(text, prefixes) === undefined) return `xs:${type.builtin}`;
  if (holdsNames(type.itemType ?? type)) {
    const expanded = (item: string): string => {
      const name = resolveQName(item, prefixes);
      return name ? formatQName(name.namespace, name.name) : item;
    };
    value = itemsOf(text).map(expanded).join(' ');
  }
  for (let step: SimpleType | undefined = type; step !== undefined; step = step.base) {
    const unmet = unmetFacet(type, step.facets, text, value);
    if (unmet !== undefined) return step.namespace === XSD_NAMESPACE ? `xs:${step.name}` : unmet;
  }
  return undefined;
}
