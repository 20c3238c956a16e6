import { SoapchainError } from '@soapchain/xml';
import { excerpt } from '@soapchain/xml/internal';
import { type Pattern, readPattern } from './pattern.ts';

interface State {
  /** With a test, the state consumes one character; without, it leads to `next` for free. */
  readonly test?: RegExp;
  readonly next: State[];
  visited: number;
}

const MOST_STATES = 500_000;

/**
 * Compiles an XSD pattern to a test of whole strings. It follows all paths through the pattern at once, so its time is
 * linear in the text: neither a contract nor a sender can make it backtrack.
 */
export function compilePattern(source: string): (text: string) => boolean {
  let states = 0;
  const state = (next: State[], test?: RegExp): State => {
    if (++states > MOST_STATES)
      throw new SoapchainError('INVALID_CONTRACT', `the pattern ${excerpt(source)} is too large`);
    return { test, next, visited: 0 };
  };
  const build = (pattern: Pattern, after: State): State => {
    if (pattern.kind === 'character') return state([after], pattern.test);
    if (pattern.kind !== 'repeat') {
      if (pattern.kind === 'choice') return state(pattern.parts.map((part) => build(part, after)));
      return state([pattern.parts.reduceRight((rest, part) => build(part, rest), after)]);
    }
    let start = after;
    if (pattern.max === Infinity) {
      start = state([after]);
      start.next.push(build(pattern.part, start));
    } else for (let n = pattern.min; n < pattern.max; n++) start = state([build(pattern.part, start), after]);
    for (let n = 0; n < pattern.min; n++) start = build(pattern.part, start);
    return start;
  };
  const accept = state([]);
  const start = build(readPattern(source), accept);

  let step = 0;
  const reachable = (pending: State[]): State[] => {
    const consuming: State[] = [];
    step++;
    for (let at = pending.pop(); at !== undefined; at = pending.pop()) {
      if (at.visited === step) continue;
      at.visited = step;
      if (at.test) consuming.push(at);
      else for (const next of at.next) pending.push(next);
    }
    return consuming;
  };
  return (text) => {
    let current = reachable([start]);
    for (const character of text) {
      if (current.length === 0) return false;
      current = reachable(current.filter((at) => at.test?.test(character)).map((at) => at.next[0]));
    }
    return accept.visited === step;
  };
}
