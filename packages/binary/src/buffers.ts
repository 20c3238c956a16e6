import { malformed } from './refusals.ts';
import { wordsOf } from './words.ts';

export const NOTHING: Buffer = Buffer.alloc(0);
export const bufferOf = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
const NO_WORDS = wordsOf(NOTHING);

/** Thrown by an `Input` whose bytes have not all arrived. It is no Error, so that it costs no stack trace. */
export const SHORT = Symbol('short');

/** Bytes that arrive in chunks. They are joined only once `wanted` have come, so a long wait is not quadratic. */
export class Input {
  bytes = NOTHING;
  words = NO_WORDS;
  at = 0;
  /** The offset in `bytes` that must be reached before another try is worthwhile. */
  wanted = 0;
  #waiting: Uint8Array[] = [];
  #waitingBytes = 0;

  add(chunk: Uint8Array): void {
    this.#waiting.push(chunk);
    this.#waitingBytes += chunk.length;
  }

  /** Takes in the chunks that were added. False if they are too few. */
  gather(): boolean {
    if (this.bytes.length + this.#waitingBytes < this.wanted) return false;
    if (this.#waiting.length === 0) return true;
    const all = this.at < this.bytes.length ? [this.bytes.subarray(this.at), ...this.#waiting] : this.#waiting;
    this.bytes = all.length === 1 ? bufferOf(all[0]) : Buffer.concat(all);
    this.words = wordsOf(this.bytes);
    this.#waiting = [];
    this.at = this.wanted = this.#waitingBytes = 0;
    return true;
  }

  get unread(): number {
    return this.bytes.length - this.at + this.#waitingBytes;
  }

  /** Steps over some bytes, and gives the offset of the first. */
  skip(count: number): number {
    const { at } = this;
    if (at + count > this.bytes.length) {
      this.wanted = at + count;
      throw SHORT;
    }
    this.at = at + count;
    return at;
  }

  byte(): number {
    return this.bytes[this.skip(1)];
  }

  /** A MultiByteInt31: seven bits to a byte, the lowest first. */
  int31(): number {
    for (let value = 0, shift = 0; ; shift += 7) {
      const byte = this.byte();
      if (shift === 28 && byte > 7) throw malformed('a number has more than 31 bits');
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
  }
}

// Nobody knows how long a translation will be. It is made here and then copied, since spare room in a buffer for each
// message would bring on the next full collection sooner.
const SHARED = Buffer.alloc(272 * 1024);
const SHARED_WORDS = wordsOf(SHARED);

/** Bytes that are being written. */
export class Output {
  bytes = NOTHING;
  words = NO_WORDS;
  length = 0;

  reserve(count: number): Buffer {
    if (this.length + count > this.bytes.length)
      this.#moveTo(Math.max(this.length + count, 2 * this.bytes.length, 1024));
    return this.bytes;
  }

  #moveTo(size: number): void {
    const other = Buffer.allocUnsafe(size);
    this.bytes.copy(other, 0, 0, this.length);
    this.bytes = other;
    this.words = wordsOf(other);
  }

  byte(value: number): void {
    this.reserve(1)[this.length++] = value;
  }

  int31(value: number): void {
    let rest = value;
    for (; rest > 0x7f; rest >>>= 7) this.byte((rest & 0x7f) | 0x80);
    this.byte(rest);
  }

  copy(source: Buffer, start = 0, end = source.length): void {
    const bytes = this.reserve(end - start);
    let { length } = this;
    // For a few bytes, a loop is several times as fast as a call into Node.
    if (end - start > 64) length += source.copy(bytes, length, start, end);
    else for (let at = start; at < end; at++) bytes[length++] = source[at];
    this.length = length;
  }

  ascii(text: string): void {
    const bytes = this.reserve(text.length);
    if (text.length > 32) this.length += bytes.write(text, this.length, 'latin1');
    else for (let at = 0; at < text.length; at++) bytes[this.length++] = text.charCodeAt(at);
  }

  /** If it is empty, it writes into the buffer that all share. Nothing else may run until `giveBack`. */
  borrow(): void {
    if (this.length > 0) return;
    this.bytes = SHARED;
    this.words = SHARED_WORDS;
  }

  giveBack(): void {
    if (this.bytes !== SHARED) return;
    if (this.length > 0) this.#moveTo(this.length);
    else this.bytes = NOTHING;
  }

  /** Hands over what was written. */
  take(): Buffer {
    this.giveBack();
    const written = this.bytes.subarray(0, this.length);
    this.bytes = NOTHING;
    this.length = 0;
    return written;
  }
}
