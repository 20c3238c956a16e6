import { concatBytes, fromCodeUnits } from './bytes.ts';
import { type Decode, decoderFor } from './charsets.ts';
import { excerpt } from './error.ts';

/** How the bytes of a document become text. */
export interface EncodingOptions {
  /** The charset that the transport names. A byte-order mark outranks it, and it outranks the XML declaration. */
  charset?: string | undefined;
  /**
   * Accepts two slips that XML forbids but editors and servers make: white space before the XML declaration, and a
   * declared encoding that the first bytes contradict.
   */
  tolerant?: boolean;
}

const HEAD_BYTES = 1024;
const DECLARED = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([A-Za-z][\w.-]*)["']/;

/** The encoding that the first bytes prove (XML 1.0, appendix F), and the length of the byte-order mark. */
function markOf(bytes: Uint8Array): [label: string, length: number] | undefined {
  const first = bytes[0];
  const second = bytes[1];
  if (first === 0xef && second === 0xbb && bytes[2] === 0xbf) return ['utf-8', 3];
  if (first === 0xff && second === 0xfe) return bytes[2] === 0 && bytes[3] === 0 ? ['utf-32', 4] : ['utf-16le', 2];
  if (first === 0xfe && second === 0xff) return ['utf-16be', 2];
  if (first === 0 && second === 0 && bytes[2] === 0xfe) return ['utf-32', 4];
  if (first > 0 && first < 0x80 && second === 0) return ['utf-16le', 0];
  if (first === 0 && second > 0 && second < 0x80) return ['utf-16be', 0];
  return undefined;
}

function declaredIn(bytes: Uint8Array): string | undefined {
  const head = bytes.subarray(0, HEAD_BYTES);
  const declaration = fromCodeUnits(head.subarray(0, head.indexOf(0x3e) + 1)).replaceAll('\0', '');
  return DECLARED.exec(declaration)?.[1].toLowerCase();
}

const isWide = (label: string): boolean => /^(utf-?16|ucs-?2|unicode|iso-10646-ucs-2)/.test(label);

/** Turns the bytes of one document into text, choosing the encoding by mark, then charset, then declaration. */
export class DocumentDecoder {
  /** Set once the bytes cannot be decoded; the text returned so far is all there is. */
  problem: string | undefined;
  readonly #options: EncodingOptions;
  #head: Uint8Array | undefined;
  #decode: Decode | undefined;
  #label = '';

  constructor(options: EncodingOptions) {
    this.#options = options;
  }

  decode(chunk: Uint8Array, last: boolean): string {
    let bytes = chunk;
    if (this.#decode === undefined) {
      if (this.#head !== undefined) bytes = concatBytes([this.#head, chunk]);
      if (!last && bytes.length < HEAD_BYTES && (bytes.length < 4 || !bytes.includes(0x3e))) {
        this.#head = Uint8Array.from(bytes);
        return '';
      }
      this.#head = undefined;
      const mark = markOf(bytes);
      if (mark !== undefined) bytes = bytes.subarray(mark[1]);
      this.#label = this.#choose(mark?.[0], bytes);
      this.#decode = decoderFor(this.#label);
      if (this.#decode === undefined) this.problem ??= `the encoding ${excerpt(this.#label)} is not supported`;
    }
    if (this.#decode === undefined || this.problem !== undefined) return '';
    const { text, invalid } = this.#decode(bytes, last);
    if (invalid) this.problem = `found bytes that are not valid ${this.#label}; name the real encoding, or use UTF-8`;
    return text;
  }

  #choose(marked: string | undefined, bytes: Uint8Array): string {
    const { charset, tolerant } = this.#options;
    if (marked !== undefined && (tolerant || charset)) return marked;
    const named = charset ? charset.toLowerCase() : declaredIn(bytes);
    if (named === undefined) return marked ?? 'utf-8';
    const actual = marked ?? (isWide(named) ? 'utf-8' : named);
    if (!tolerant && !(isWide(actual) ? isWide(named) : actual === named)) {
      this.problem = `the encoding is given as ${named}, but the first bytes are ${actual}`;
    }
    return actual;
  }
}
