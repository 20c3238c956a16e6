// Reads the regular expressions of XSD part 2, appendix F.
import { SoapchainError } from '@soapchain/xml';
import { excerpt, NAME_CLASSES } from '@soapchain/xml/internal';
import { unicodeBlock } from './unicode-blocks.ts';

export type Pattern =
  /** One character. `mentioned` holds characters that the class names, from which a sample can be drawn. */
  | { readonly kind: 'character'; readonly test: RegExp; readonly mentioned: string }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly Pattern[] }
  | { readonly kind: 'repeat'; readonly part: Pattern; readonly min: number; readonly max: number };

// JavaScript patterns for one character, by the letter that follows the backslash.
const CLASS_ESCAPES: Record<string, string> = {
  s: '[ \\t\\n\\r]',
  d: '\\p{Nd}',
  w: '[^\\p{P}\\p{Z}\\p{C}]',
  i: `[:${NAME_CLASSES.start}]`,
  c: `[${NAME_CLASSES.rest}:]`,
};
const CONTROL_ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

const hex = (character: string): string => `\\u{${character.codePointAt(0)?.toString(16)}}`;
const not = (source: string): string => `(?!${source})[^]`;

class PatternReader {
  readonly #source: string;
  readonly #characters: string[];
  #at = 0;
  #mentioned = '';

  constructor(source: string) {
    this.#source = source;
    this.#characters = [...source];
  }

  whole(): Pattern {
    const pattern = this.#choice();
    if (this.#at < this.#characters.length) throw this.#flaw();
    return pattern;
  }

  #choice(): Pattern {
    const branches = [this.#branch()];
    while (this.#take('|')) branches.push(this.#branch());
    return branches.length === 1 ? branches[0] : { kind: 'choice', parts: branches };
  }

  #branch(): Pattern {
    const parts: Pattern[] = [];
    while (!['|', ')', undefined].includes(this.#characters[this.#at])) parts.push(this.#quantified(this.#atom()));
    return { kind: 'sequence', parts };
  }

  #quantified(part: Pattern): Pattern {
    if (this.#take('?')) return { kind: 'repeat', part, min: 0, max: 1 };
    if (this.#take('*')) return { kind: 'repeat', part, min: 0, max: Infinity };
    if (this.#take('+')) return { kind: 'repeat', part, min: 1, max: Infinity };
    if (!this.#take('{')) return part;
    const range = /^(\d+)(,(\d*))?$/.exec(this.#untilBrace());
    if (range === null) throw this.#flaw();
    return {
      kind: 'repeat',
      part,
      min: Number(range[1]),
      max: range[2] ? Number(range[3] || Infinity) : Number(range[1]),
    };
  }

  #atom(): Pattern {
    if (this.#take('(')) {
      const group = this.#choice();
      if (!this.#take(')')) throw this.#flaw();
      return group;
    }
    if ('?*+'.includes(this.#characters[this.#at])) throw this.#flaw();
    this.#mentioned = '';
    const source = this.#take('[') ? this.#class() : this.#take('.') ? '[^\\n\\r]' : this.#single().source;
    try {
      return { kind: 'character', test: new RegExp(`^(?:${source})$`, 'u'), mentioned: this.#mentioned };
    } catch {
      throw this.#flaw();
    }
  }

  #class(): string {
    const negated = this.#take('^');
    const members: string[] = [];
    let subtracted = '';
    while (!this.#take(']')) {
      if (members.length > 0 && this.#take('-', '[')) {
        subtracted = `(?!${this.#class()})`;
        continue;
      }
      const first = this.#single();
      const isRange = first.literal && !'[]'.includes(this.#characters[this.#at + 1]) && this.#take('-');
      members.push(isRange ? `[${first.source}-${this.#single().source}]` : first.source);
    }
    const union = `(?:${members.join('|')})`;
    return `(?:${subtracted}${negated ? not(union) : union})`;
  }

  #single(): { source: string; literal: boolean } {
    const escaped = this.#take('\\');
    const character = this.#characters[this.#at++];
    if (character === undefined) throw this.#flaw();
    const lower = character.toLowerCase();
    if (escaped && (lower === 'p' || lower in CLASS_ESCAPES)) {
      const source = lower === 'p' ? this.#property() : CLASS_ESCAPES[lower];
      return { source: lower === character ? source : not(source), literal: false };
    }
    const literal = escaped ? (CONTROL_ESCAPES[character] ?? character) : character;
    this.#mentioned += literal;
    return { source: hex(literal), literal: true };
  }

  #property(): string {
    const name = this.#take('{') ? this.#untilBrace() : '';
    if (/^[A-Z][a-z]?$/.test(name)) return `\\p{${name}}`;
    const block = name.startsWith('Is') ? unicodeBlock(name.slice(2)) : undefined;
    if (block === undefined) throw this.#flaw();
    const [first, last] = block.map((code) => String.fromCodePoint(code));
    this.#mentioned += String.fromCodePoint((block[0] + block[1]) >> 1);
    return `[${hex(first)}-${hex(last)}]`;
  }

  #untilBrace(): string {
    const end = this.#characters.indexOf('}', this.#at);
    if (end < 0) throw this.#flaw();
    const text = this.#characters.slice(this.#at, end).join('');
    this.#at = end + 1;
    return text;
  }

  #take(...expected: string[]): boolean {
    const found = expected.every((character, i) => this.#characters[this.#at + i] === character);
    if (found) this.#at += expected.length;
    return found;
  }

  #flaw(): SoapchainError {
    const message = `the pattern ${excerpt(this.#source)} is not an XSD regular expression (near character ${this.#at})`;
    return new SoapchainError('INVALID_CONTRACT', message);
  }
}

export function readPattern(source: string): Pattern {
  return new PatternReader(source).whole();
}
