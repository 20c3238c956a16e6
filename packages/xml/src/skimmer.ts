import type { XmlEvent } from './cursor.ts';
import { wellFormedRun } from './element-runs.ts';
import type { Scope } from './namespaces.ts';
import type { XmlAttribute } from './tree.ts';

/** What skimming needs of a reader. */
interface Skimmed {
  readonly prefix: string;
  readonly attributes: readonly XmlAttribute[];
  readonly scope: Scope;
  readonly offset: number;
  next(): XmlEvent;
  takeRun(pattern: RegExp | undefined): string;
}

// Each change of scope costs as much as the prefixes are long.
const MOST_PREFIXES = 8;
const LONGEST_PREFIX = 20;

/** Checks the content of elements and builds nothing. It goes by runs, which take the prefixes that it has met so far. */
export class Skimmer {
  readonly #prefixes = ['xml'];
  #pattern: RegExp | undefined;
  #patternScope: Scope | undefined;

  /** From a start tag, moves to its end. Unless it `persists`, it gives up where runs take too little, and returns false. */
  skim(reader: Skimmed, persists: boolean): boolean {
    const { offset } = reader;
    let event: XmlEvent = 'start';
    for (let depth = 0, tags = 0; ; event = reader.next()) {
      if (event === 'end' && --depth === 0) return true;
      if (event === 'start') {
        if (!persists && ++tags > 32 + (reader.offset - offset) / 128) return false;
        depth++;
        this.#meet(reader);
        for (const attribute of reader.attributes) this.#meet(attribute);
      } else if (event !== 'end') continue;
      const { scope } = reader;
      if (scope !== this.#patternScope) this.#pattern = wellFormedRun(this.#prefixes.filter((it) => scope.resolve(it)));
      this.#patternScope = scope;
      while (reader.takeRun(this.#pattern) !== '');
    }
  }

  #meet({ prefix }: { readonly prefix: string }): void {
    const known = this.#prefixes;
    if (prefix === '' || prefix.length > LONGEST_PREFIX || known.length >= MOST_PREFIXES || known.includes(prefix))
      return;
    known.push(prefix);
    this.#patternScope = undefined;
  }
}
