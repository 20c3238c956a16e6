const signed = (bits: bigint): Range => [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n];
const unsigned = (bits: bigint): Range => [0n, 2n ** bits - 1n];

export type Range = readonly [min: bigint | undefined, max: bigint | undefined];

/** The integer types whose values are numbers. */
export const SMALL_INTEGERS = new Map<string, Range>([
  ['int', signed(32n)],
  ['short', signed(16n)],
  ['byte', signed(8n)],
  ['unsignedInt', unsigned(32n)],
  ['unsignedShort', unsigned(16n)],
  ['unsignedByte', unsigned(8n)],
]);

/** The integer types whose values are bigints. */
export const LARGE_INTEGERS = new Map<string, Range>([
  ['long', signed(64n)],
  ['unsignedLong', unsigned(64n)],
  ['integer', [undefined, undefined]],
  ['nonNegativeInteger', [0n, undefined]],
  ['positiveInteger', [1n, undefined]],
  ['nonPositiveInteger', [undefined, 0n]],
  ['negativeInteger', [undefined, -1n]],
]);

export const INTEGER = /^[+-]?\d+$/;
export const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/;
export const FLOAT = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

/** Rewrites a number such as `1.5e-7` without its exponent, digit for digit. */
export function withoutExponent(text: string): string {
  const parts = /^([+-]?)(\d*)(?:\.(\d*))?[eE]([+-]?\d{1,3})$/.exec(text);
  if (parts === null) return text;
  const [, sign, whole, fraction = '', exponent] = parts;
  const digits = whole + fraction;
  const point = whole.length + Number(exponent);
  if (digits === '') return text;
  if (point <= 0) return `${sign}0.${'0'.repeat(-point)}${digits}`;
  return (
    sign + (point >= digits.length ? digits.padEnd(point, '0') : `${digits.slice(0, point)}.${digits.slice(point)}`)
  );
}

/** The digits of a decimal, without zeros that say nothing. */
export function digitsOf(decimal: string): { negative: boolean; whole: string; fraction: string } {
  const [head, tail = ''] = decimal.split('.');
  const whole = head.replace(/^[+-]?0*/, '');
  let end = tail.length;
  while (end > 0 && tail[end - 1] === '0') end--;
  return { negative: decimal.startsWith('-') && (whole !== '' || end > 0), whole, fraction: tail.slice(0, end) };
}

/** Compares two decimals exactly. */
export function compareDecimals(left: string, right: string): number {
  const a = digitsOf(left);
  const b = digitsOf(right);
  if (a.negative !== b.negative) return a.negative ? -1 : 1;
  const [x, y] = [a.whole + a.fraction, b.whole + b.fraction];
  const order = Math.sign(a.whole.length - b.whole.length) || (x < y ? -1 : x > y ? 1 : 0);
  return a.negative && order !== 0 ? -order : order;
}

/** As `DECIMAL`, at half its cost for the short texts that there are most of. */
export function isDecimal(text: string): boolean {
  let points = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 0x2e) points++;
    else if (code < 0x30 || code > 0x39) return DECIMAL.test(text);
  }
  return points < 2 && text.length > points;
}

/** NaN for text that is no integer. A few plain digits, which is nearly all that comes, need no pattern. */
export function parseInteger(text: string): number {
  let value = 0;
  let at = 0;
  for (; at < text.length && at < 9; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (digit < 0 || digit > 9) break;
    value = value * 10 + digit;
  }
  if (at === text.length && at > 0) return value;
  return INTEGER.test(text) ? Number(text) + 0 : NaN;
}

export function parseFloating(text: string): number | undefined {
  if (isDecimal(text) || FLOAT.test(text)) return Number(text);
  if (text === 'INF' || text === '+INF') return Infinity;
  return text === '-INF' ? -Infinity : text === 'NaN' ? NaN : undefined;
}

export function formatFloating(value: number): string {
  if (value === Infinity || value === -Infinity) return value > 0 ? 'INF' : '-INF';
  return Object.is(value, -0) ? '-0' : String(value);
}
