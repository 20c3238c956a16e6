import { isAscii } from 'node:buffer';
import { NOTHING, Output } from './buffers.ts';
import { malformed } from './refusals.ts';

export const ESCAPES: Record<number, string> = {
  9: '&#9;',
  10: '&#10;',
  13: '&#13;',
  34: '&quot;',
  38: '&amp;',
  60: '&lt;',
  62: '&gt;',
};
const tableOf = (pattern: RegExp) =>
  Uint8Array.from({ length: 256 }, (_, byte) => +pattern.test(String.fromCharCode(byte)));
export const ESCAPED_IN_TEXT = tableOf(/[&<>\r]/);
const ESCAPED_IN_ATTRIBUTE = tableOf(/[&<"\t\n\r]/);
/** What lies beyond ASCII cannot be taken for markup, and is left for the XML reader to judge. */
export const IN_NAME = tableOf(/[\w.\x80-\xff-]/);

/** XML as UTF-8. Whatever a name or a text holds, it cannot become markup. */
export class TextOutput extends Output {
  /** The last one or two bytes of a binary value, which wait for the record that may continue it. */
  #odd = NOTHING;

  name(source: Buffer, start: number, end: number): void {
    if (start === end) throw malformed('a name is empty');
    const bytes = this.reserve(end - start);
    let { length } = this;
    for (let at = start; at < end; at++) {
      const byte = source[at];
      if (IN_NAME[byte] === 0)
        throw malformed(`a name holds the character ${JSON.stringify(String.fromCharCode(byte))}`);
      bytes[length++] = byte;
    }
    this.length = length;
  }

  escaped(source: Buffer, start: number, end: number, inAttribute: boolean): void {
    const special = inAttribute ? ESCAPED_IN_ATTRIBUTE : ESCAPED_IN_TEXT;
    let bytes = this.reserve(end - start);
    let { length } = this;
    for (let at = start; at < end; at++) {
      const byte = source[at];
      if (special[byte] === 0) bytes[length++] = byte;
      else {
        this.length = length;
        this.ascii(ESCAPES[byte]);
        bytes = this.reserve(end - at);
        length = this.length;
      }
    }
    this.length = length;
  }

  /** Hands over what was written, if that is all ASCII. */
  takeAscii(): string | undefined {
    const written = this.bytes.subarray(0, this.length);
    if (!isAscii(written)) return undefined;
    this.length = 0;
    return written.toString('latin1');
  }

  base64(source: Buffer): void {
    const all = this.#odd.length > 0 ? Buffer.concat([this.#odd, source]) : source;
    const even = all.length - (all.length % 3);
    this.ascii(all.toString('base64', 0, even));
    this.#odd = even < all.length ? all.subarray(even) : NOTHING;
  }

  endBase64(): void {
    if (this.#odd === NOTHING) return;
    this.ascii(this.#odd.toString('base64'));
    this.#odd = NOTHING;
  }
}
