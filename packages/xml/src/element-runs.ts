// Regular expressions that take a run of whole elements, up to three levels deep. They are machine code from their first
// use, and several times as fast as the reader. Whatever they do not match is left to the reader, so every error is its own.

/** How many levels of elements a run may have, and how many attributes each. */
export const [RUN_DEPTH, RUN_ATTRIBUTES] = [3, 8];

export const NAME = '[A-Za-z_][\\w.-]*';
const SPACE = '[ \\t\\n]';

/** A sender that keeps changing its prefixes does not get to compile any more than this in a minute. */
const MOST_PATTERNS = 128;
const patterns = new Map<string, RegExp>();
let clearedAt = 0;

/** How the elements of a run are spelt. `start` is what follows the name, and `level` sets the names of its groups apart. */
export interface Spelling {
  readonly prefix: string;
  readonly references: string;
  start(level: number, content: string): string;
}

export const literal = (name: string): string => name.replaceAll('.', '\\.');

/** The counts keep the engine's stack small, and what a failure wastes. */
export function runOf({ prefix, references, start }: Spelling): RegExp | undefined {
  const key = prefix + references;
  if (patterns.size >= MOST_PATTERNS && performance.now() > clearedAt + 60_000) {
    patterns.clear();
    clearedAt = performance.now();
  }
  if (patterns.has(key) || patterns.size >= MOST_PATTERNS || key.length > 200) return patterns.get(key);
  const text = `[^<>&]*(?:&(?:${references});[^<>&]*){0,32}`;
  const element = (level: number): string => {
    const children = level < RUN_DEPTH ? `(?:${element(level + 1)}${text}){0,32}` : '';
    return `<(?<e${level}>${prefix}${NAME})${start(level, `>${text}${children}</\\k<e${level}>>`)}`;
  };
  return patterns.set(key, new RegExp(`(?:${text}${element(1)}){0,8}`, 'y')).get(key);
}

/** Takes only what is well-formed where these prefixes are declared. */
export function wellFormedRun(prefixes: readonly string[]): RegExp | undefined {
  const prefix = `(?:(?:${prefixes.map(literal).join('|')}):)?`;
  const start: Spelling['start'] = (level, content) => {
    const twice = `(?:${SPACE}+[\\w.:-]+="[^"]*"){0,${RUN_ATTRIBUTES}}?${SPACE}+${prefix}\\k<a${level}>=`;
    const attribute = `${SPACE}+(?!xmlns)${prefix}(?<a${level}>${NAME})="[^<&"]*"(?!${twice})`;
    return `(?:${attribute}){0,${RUN_ATTRIBUTES}}${SPACE}*(?:/>|${content})`;
  };
  return runOf({ prefix, references: 'amp|lt|gt|quot|apos', start });
}
