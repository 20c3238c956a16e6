// Two loops that go from one short value to the next along known ways. Each stops at the start of a value, and leaves that
// to the reader or the writer, which gives the same bytes for it.
import type { Input, Output } from './buffers.ts';
import * as record from './records.ts';
import { ESCAPED_IN_TEXT, ESCAPES } from './text-output.ts';
import { typedText } from './typed-text.ts';
import { LONGEST_WAY, type Place, type Ways, wayAt } from './ways.ts';
import { bytesBefore, put, specialsIn } from './words.ts';

/** More than one turn of either loop can write. */
export const ROOM = 2048 + LONGEST_WAY;
/** From this length on, a text that is base64 goes as bytes. Every reader gives the same text back for them. */
export const LEAST_BASE64 = 32;

/** More than a typed value has, or than is looked at beyond a text. */
const MARGIN = 20;
const LAST_CHARS = record.CHARS + 1;

/** How a text spells each of the first 64 characters: as a word, and in how many bytes. */
const spelt = Array.from({ length: 64 }, (_, byte) =>
  ESCAPED_IN_TEXT[byte] ? ESCAPES[byte] : String.fromCharCode(byte),
);
const SPELLINGS = Float64Array.from(spelt, (text) => Buffer.from(text.padEnd(8)).readDoubleLE());
const SPELLING_SIZES = Uint8Array.from(spelt, (text) => text.length);

/** Whether a record is a number, a date or the like, and ends its element. */
const isLastTyped = (type: number): boolean => (type & 1) === 1 && type >= record.ZERO && type < record.CHARS;

/** Records to XML, from the end of a start tag that still lacks its `>`. */
export function readRun(input: Input, output: Output, ways: Ways): void {
  const last = output.reserve(ROOM).length - ROOM;
  const source = input.words;
  const target = output.words;
  const stop = input.bytes.length - MARGIN;
  let place: Place | undefined;
  let { at } = input;
  let to = output.length;
  let taken = 0;
  for (; at <= stop && to <= last; taken++) {
    const type = source.getUint8(at);
    let end = at + 2 + source.getUint8(at + 1);
    let out = to + 1;
    if (type === LAST_CHARS && end <= stop) {
      for (let text = at + 2; ; ) {
        const word = source.getInt32(text, true);
        target.setInt32(out, word, true);
        const specials = specialsIn(word);
        const plain = specials === 0 ? 4 : bytesBefore(specials);
        if (text + plain >= end) {
          out += end - text;
          break;
        }
        text += plain;
        out += plain;
        if (specials === 0) continue;
        const byte = source.getUint8(text++);
        target.setFloat64(out, SPELLINGS[byte], true);
        out += SPELLING_SIZES[byte];
      }
    } else if (isLastTyped(type)) {
      input.at = at + 1;
      out = putAscii(typedText(type - 1, input) as string, target, out);
      end = input.at;
    } else break;
    place ??= ways.arrive(at, to);
    // Only a value may follow. A further attribute would not be counted with those of the way.
    const way = wayAt(place, source, end, stop, record.ZERO);
    if (way === undefined) {
      ways.setOut(place, end, out);
      break;
    }
    target.setUint8(to, 0x3e);
    put(way.output, target, out);
    at = end + way.inputSize;
    to = out + way.outputSize;
    place = way.to;
  }
  ways.leave(place, taken, at, to);
}

function putAscii(text: string, target: DataView, to: number): number {
  for (let i = 0; i < text.length; i++) target.setUint8(to + i, text.charCodeAt(i));
  return to + text.length;
}

/** XML to records, from straight after a start tag. */
export function writeRun(input: Input, output: Output, ways: Ways): void {
  const last = output.reserve(ROOM).length - ROOM;
  const source = input.words;
  const target = output.words;
  const stop = input.bytes.length - MARGIN;
  let place: Place | undefined;
  let { at } = input;
  let to = output.length;
  let taken = 0;
  for (; at <= stop && to <= last; taken++) {
    const far = Math.min(at + 255, stop);
    let end = at;
    let out = to + 2;
    for (;;) {
      const word = source.getInt32(end, true);
      target.setInt32(out, word, true);
      const specials = specialsIn(word);
      if (specials === 0) {
        end += 4;
        out += 4;
      } else {
        const plain = bytesBefore(specials);
        const byte = (word >>> (8 * plain)) & 0x3f;
        end += plain;
        out += plain;
        if (byte === 0x3c) break;
        const character = byte === 0x26 ? entityAt(source, end) : byte === 0x0d ? 0 : byte;
        if (character === 0) break;
        target.setUint8(out++, character);
        end += byte !== 0x26 ? 1 : character === 0x26 ? 5 : 4;
      }
      if (end >= far) break;
    }
    const length = out - to - 2;
    if (length === 0 || end >= far || source.getUint16(end) !== 0x3c2f) break;
    if (length >= LEAST_BASE64 && length % 4 === 0 && !hasSpace(source, at, end)) break;
    place ??= ways.arrive(at, to);
    const way = wayAt(place, source, end, stop, 0);
    if (way === undefined) {
      ways.setOut(place, end, out);
      break;
    }
    target.setUint16(to, (LAST_CHARS << 8) | length);
    put(way.output, target, out);
    at = end + way.inputSize;
    to = out + way.outputSize;
    place = way.to;
  }
  ways.leave(place, taken, at, to);
}

/** The character of the `&amp;`, `&lt;` or `&gt;` at an offset, or else 0. */
function entityAt(source: DataView, at: number): number {
  const word = source.getInt32(at);
  if (word === 0x26616d70) return source.getUint8(at + 4) === 0x3b ? 0x26 : 0;
  return word === 0x266c743b ? 0x3c : word === 0x2667743b ? 0x3e : 0;
}

function hasSpace(source: DataView, from: number, to: number): boolean {
  for (let at = from; at < to; at++) if (source.getUint8(at) === 0x20) return true;
  return false;
}
