import { codePointName, dropForbidden, indexOfForbidden } from './characters.ts';
import { DocumentDecoder, type EncodingOptions } from './encoding.ts';
import { type ErrorCode, type Location, SoapchainError } from './error.ts';

export interface InputOptions extends EncodingOptions {
  /** Leaves out characters that XML forbids, such as `&#x1E;`, instead of refusing the document. */
  dropForbiddenCharacters?: boolean;
}

const EAGER_RETRIES = 8;

/** A string of much more than this is a large object to V8, for which it asks the system for fresh memory each time. */
const WINDOW = 40 * 1024;

/**
 * A window on the text of a document: decoded, with line ends normalised and every character checked.
 *
 * A bad byte or character does not throw when it is written. The text ends there, and the problem is raised when the
 * reader gets that far, so the first error in a document is the same however the document was cut into chunks.
 */
export class Input {
  text = '';
  /** Whether `text` reaches the end of the document, or the problem that cuts it short. */
  complete = false;
  /** How much has been written that is not in the window yet. */
  waitingLength = 0;
  problem: { code: ErrorCode; message: string } | undefined;
  readonly #options: InputOptions;
  #decoder: DocumentDecoder | undefined;
  #started = false;
  #held = '';
  #ended = false;
  #waiting: string[] = [];
  #awaited = '';
  #tail = '';
  #retries = 0;
  #origin: Location = { line: 1, column: 1 };

  constructor(options: InputOptions) {
    this.#options = options;
  }

  write(chunk: Uint8Array | string, last: boolean): void {
    let at = 0;
    if (typeof chunk !== 'string')
      for (; chunk.length - at > WINDOW; at += WINDOW) this.#add(chunk.subarray(at, at + WINDOW), false);
    this.#add(at === 0 ? chunk : (chunk as Uint8Array).subarray(at), last);
  }

  #add(chunk: Uint8Array | string, last: boolean): void {
    if (this.#ended) return;
    let text: string;
    if (typeof chunk === 'string' && (this.#decoder === undefined || chunk !== '')) {
      text = !this.#started && chunk.charCodeAt(0) === 0xfeff ? chunk.slice(1) : chunk;
    } else {
      this.#decoder ??= new DocumentDecoder(this.#options);
      text = this.#decoder.decode(typeof chunk === 'string' ? new Uint8Array(0) : chunk, last);
      if (this.#decoder.problem) this.problem = { code: 'XML_ENCODING', message: this.#decoder.problem };
    }
    this.#started ||= chunk.length > 0;
    text = this.#clean(this.#held + text, last || this.problem !== undefined);
    this.#ended = last || this.problem !== undefined;
    if (text === '') return;
    this.#waiting.push(text);
    this.waitingLength += text.length;
    if (this.#awaited !== '') {
      const recent = this.#tail + text;
      if (recent.includes(this.#awaited)) this.#awaited = '';
      this.#tail = recent.slice(-2);
    }
  }

  #clean(raw: string, last: boolean): string {
    const end = raw.length === 0 ? 0 : raw.charCodeAt(raw.length - 1);
    const cutInTwo = !last && (end === 13 || (end >= 0xd800 && end <= 0xdbff));
    this.#held = cutInTwo ? raw.slice(-1) : '';
    let text = cutInTwo ? raw.slice(0, -1) : raw;
    if (text.includes('\r')) text = text.replace(/\r\n?/g, '\n');
    const forbidden = indexOfForbidden(text);
    if (forbidden < 0) return text;
    if (this.#options.dropForbiddenCharacters) return dropForbidden(text);
    this.problem = { code: 'XML_CHARACTER', message: forbiddenCharacter(text.charCodeAt(forbidden)) };
    return text.slice(0, forbidden);
  }

  /** Notes that the token being read cannot end before `terminator` arrives. */
  expect(terminator: string): void {
    if (this.#waiting.length > 0) return;
    this.#awaited = terminator;
    this.#tail = this.text.slice(-2);
  }

  /**
   * Drops the first `consumed` characters and appends a window's worth of what was written since. Returns false, changing nothing, while
   * another try at the unfinished token would be wasted: that keeps a long token in tiny chunks linear in time.
   */
  slide(consumed: number, least: number): boolean {
    if (this.complete) return false;
    if (!this.#ended) {
      if (this.#waiting.length === 0 || this.#awaited !== '') return false;
      const stubborn = consumed === 0 && this.#retries >= EAGER_RETRIES && this.text.length > 4096;
      if (stubborn && this.waitingLength < this.text.length) return false;
    }
    this.#retries = consumed === 0 ? this.#retries + 1 : 0;
    if (consumed > 0) this.#origin = this.locate(consumed);
    const rest = this.text.slice(consumed);
    // A long token at least doubles the window each time, so that it is scanned only a few times over.
    const wanted = Math.max(WINDOW / 4, 3 * rest.length, least);
    let count = 0;
    let length = 0;
    while (count < this.#waiting.length && length < wanted) length += this.#waiting[count++].length;
    const pieces = this.#waiting.splice(0, count);
    if (rest !== '') pieces.unshift(rest);
    this.text = pieces.length === 1 ? pieces[0] : pieces.join('');
    this.waitingLength -= length;
    this.complete = this.#ended && this.#waiting.length === 0;
    return true;
  }

  /** Lines are counted only when someone asks, which keeps them out of the reader's loops. */
  locate(offset: number): Location {
    return locate(this.text, offset, this.#origin);
  }

  /** A `locate` that stays right after the window has moved on. */
  locator(): (offset: number) => Location {
    const { text } = this;
    const origin = this.#origin;
    return (offset) => locate(text, offset, origin);
  }

  error(code: ErrorCode, message: string, offset: number): SoapchainError {
    return new SoapchainError(code, message, { location: this.locate(offset) });
  }
}

function locate(text: string, offset: number, origin: Location): Location {
  let { line } = origin;
  let lineStart = 1 - origin.column;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) {
    line++;
    lineStart = at + 1;
  }
  return { line, column: offset - lineStart + 1 };
}

export function forbiddenCharacter(code: number): string {
  return `found ${codePointName(code)}, a character that XML forbids; dropForbiddenCharacters leaves such characters out`;
}

/** Decodes a whole document to text, without reading it as XML. */
export function decodeDocument(bytes: Uint8Array, options: EncodingOptions): string {
  const decoder = new DocumentDecoder(options);
  const text = decoder.decode(bytes, true);
  if (decoder.problem === undefined) return text;
  const location = locate(text, text.length, { line: 1, column: 1 });
  throw new SoapchainError('XML_ENCODING', decoder.problem, { location });
}

/** Decodes a text file as XML would be: by its byte-order mark, or else as UTF-8. Bad bytes are an error. */
export function decodeText(bytes: Uint8Array): string {
  return decodeDocument(bytes, { tolerant: true });
}
