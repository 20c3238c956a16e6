/** The HTTP content codings. `deflate` is the zlib format, as RFC 9110 has it. */
export type Coding = 'gzip' | 'deflate';

/** What the compression libraries are asked for. Microsoft's servers send `deflate` without its zlib frame. */
export type Format = Coding | 'raw';

export const CODINGS: readonly Coding[] = ['gzip', 'deflate'];

export function codingNamed(name: string): Coding | undefined {
  const lower = name.trim().toLowerCase();
  return lower === 'x-gzip' ? 'gzip' : CODINGS.find((coding) => coding === lower);
}

/** The coding that an Accept-Encoding header likes best, with `preferred` winning a tie (RFC 9110, section 12.5.3). */
export function negotiate(acceptEncoding: string | string[] | undefined, preferred: Coding): Coding | undefined {
  const weights = new Map<string, number>();
  for (const entry of String(acceptEncoding ?? '').split(',')) {
    const [name, weight = '1'] = entry.split(/;\s*q\s*=/i);
    weights.set(codingNamed(name) ?? name.trim().toLowerCase(), Number(weight) || 0);
  }
  const weightOf = (coding: Coding) => weights.get(coding) ?? weights.get('*') ?? 0;
  const best = CODINGS.reduce((winner, coding) => (weightOf(coding) > weightOf(winner) ? coding : winner), preferred);
  return weightOf(best) > 0 && weightOf(best) >= (weights.get('identity') ?? 0) ? best : undefined;
}

/** Tells the formats apart by their first two bytes (RFC 1952 and RFC 1950). */
export function formatOf([first, second]: Uint8Array): Format {
  if (first === 0x1f && second === 0x8b) return 'gzip';
  return (first & 0x0f) === 8 && first >> 4 <= 7 && (first * 256 + second) % 31 === 0 ? 'deflate' : 'raw';
}
