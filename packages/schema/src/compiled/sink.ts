// Where compiled writers put their UTF-8. Writing never waits, so one buffer serves all; its place is passed around as `at`.
import { encodeUtf8, escapeAttribute, escapeText, NativeBuffer } from '@soapchain/xml/internal';
import { BLOCK, blocks, type Output } from '../wire/output.ts';

/** The runtime escapes and encodes a longer text faster than a loop does. */
const LONG = 256;
/** Less than this goes back to being text, as a small message is when nothing is compiled. */
const SMALL = 12 * 1024;

export const SIZE = BLOCK - 6 * LONG;

const bytes = new Uint8Array(BLOCK);
export const view = new DataView(bytes.buffer);
const buffer = NativeBuffer?.from(bytes.buffer) as Buffer;

/** What no longer fitted, and its size. */
let full: Uint8Array[] = [];
let flushed = 0;

export const sizeAt = (at: number): number => flushed + at;

function keep(chunk: Uint8Array): void {
  full.push(chunk);
  flushed += chunk.length;
}

/** Empties the buffer, and returns the new place. */
export function flush(at: number): number {
  const block = new Uint8Array(blocks.pop() ?? new ArrayBuffer(at > SIZE ? BLOCK : at), 0, at);
  block.set(bytes.subarray(0, at));
  keep(block);
  return 0;
}

/** Puts text that is XML already. */
export function putXml(xml: string, from: number): number {
  let at = from + 3 * xml.length > SIZE ? flush(from) : from;
  if (3 * xml.length > SIZE) keep(encodeUtf8(xml));
  else at += buffer.write(xml, at);
  return at;
}

/** Puts text, escaped as `escape` does it. Anything but plain characters and `&` is left to that. */
function put(text: string, from: number, escaped: (text: string) => string): number {
  if (text.length > LONG) return putXml(escaped(text), from);
  const start = from > SIZE ? flush(from) : from;
  let at = start;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code < 0x80) {
      bytes[at++] = code;
      if (code > 0x3e || (code > 0x26 && code < 0x3c) || code === 0x20) continue;
      if (code === 0x26) {
        view.setUint32(at, 0x616d703b);
        at += 4;
      } else if (code < 0x20 || code === 0x22 || code === 0x3c || code === 0x3e) return putXml(escaped(text), start);
    } else if (code < 0x800) {
      view.setUint16(at, 0xc080 | ((code << 2) & 0x1f00) | (code & 0x3f));
      at += 2;
    } else if (code < 0xd800) {
      view.setUint32(at, 0xe0808000 | ((code << 12) & 0xf000000) | ((code << 10) & 0x3f0000) | ((code & 0x3f) << 8));
      at += 3;
    } else return putXml(escaped(text), start);
  }
  return at;
}

export const putText = (text: string, at: number): number => put(text, at, escapeText);
export const putAttribute = (text: string, at: number): number => put(text, at, escapeAttribute);

/** Adds the first `size` bytes to an output, and drops the rest. */
export function drain(size: number, out: Output): void {
  if (flushed === 0 && size < SMALL) out.text += buffer.toString('utf8', 0, size);
  else if (size > 0) {
    if (size > flushed) flush(size - flushed);
    while (flushed - (full.at(-1) as Uint8Array).length >= size) flushed -= (full.pop() as Uint8Array).length;
    const last = full.pop() as Uint8Array;
    out.addBytes([...full, last.subarray(0, last.length - (flushed - size))]);
  }
  if (full.length > 0) full = [];
  flushed = 0;
}
