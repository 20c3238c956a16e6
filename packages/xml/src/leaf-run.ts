import { literal } from './element-runs.ts';

const MOST_PREFIXES = 4;

/** Text that needs no check: no markup, no `]]>`, and no reference but the five that XML defines. */
const TEXT = '([^<&\\]]*(?:(&)(?:amp|lt|gt|quot|apos);[^<&\\]]*){0,64})';

/**
 * Neighbouring elements that hold only text, each of which may be absent. One regular expression takes them all, which
 * gives machine code for this very content with no `eval`. Whatever it does not match is left to the reader.
 */
export class LeafRun {
  readonly namespace: string;
  readonly #names: readonly string[];
  readonly #patterns: { prefix: string; pattern: RegExp }[] = [];

  constructor(namespace: string, names: readonly string[]) {
    this.namespace = namespace;
    this.#names = names;
  }

  /** Each element has two groups: its text, and an ampersand if that has any. A sender that keeps changing its prefix does not get to compile any more. */
  patternFor(prefix: string): RegExp | undefined {
    for (const known of this.#patterns) if (known.prefix === prefix) return known.pattern;
    if (this.#patterns.length >= MOST_PREFIXES || prefix.length > 32) return undefined;
    const tags = this.#names.map((name) => literal(prefix === '' ? name : `${prefix}:${name}`));
    const pattern = new RegExp(tags.map((tag) => `(?:[ \\t\\n]*<${tag}>${TEXT}</${tag}>)?`).join(''), 'y');
    this.#patterns.push({ prefix, pattern });
    return pattern;
  }
}
