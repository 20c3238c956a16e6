import { Input, Output } from './buffers.ts';
import { type SessionDictionary, staticKeyOf } from './dictionaries.ts';
import * as record from './records.ts';
import { unwritable } from './refusals.ts';
import { LEAST_BASE64, ROOM, writeRun } from './runs.ts';
import { IN_NAME } from './text-output.ts';
import { Ways } from './ways.ts';

export interface WriteOptions {
  /** With it, the message begins with a string table. That is empty, so a message that is never sent harms no other. */
  readonly session?: SessionDictionary | undefined;
}

/** A text that is longer goes out in several records, as it comes. */
const PIECE = 32 * 1024;
const INCOMPLETE = -1;
const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));
const XMLNS = Buffer.from('xmlns');

const isSpace = (byte: number): boolean => byte === 0x20 || byte === 0x0a || byte === 0x09 || byte === 0x0d;

function same(one: Buffer, start: number, end: number, other: Buffer, from: number, to: number): boolean {
  if (end - start !== to - from) return false;
  for (let at = start; at < end; at++) if (one[at] !== other[from + at - start]) return false;
  return true;
}

function referred(whole: string, name: string, semicolon: string): string {
  const code = /^#(\d+|x[\da-fA-F]+)$/.test(name) ? Number(`0${name.slice(1)}`) : -1;
  const isCharacter = code >= 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
  const text = isCharacter ? Buffer.from(String.fromCodePoint(code)).toString('latin1') : ENTITIES.get(name);
  if (text === undefined || !semicolon) throw unwritable(`${JSON.stringify(whole.slice(0, 20))} is no known reference`);
  return text;
}

/** What some source stands for, by XML's rules for line ends, attribute values and references. */
function meaningOf(source: Buffer, place: 'text' | 'attribute' | 'section'): Buffer {
  let text = source.toString('latin1').replace(/\r\n?/g, '\n');
  if (place === 'attribute') text = text.replace(/[\t\n]/g, ' ');
  return Buffer.from(place === 'section' ? text : text.replace(/&([^&;]*)(;?)/g, referred), 'latin1');
}

/**
 * Turns XML in UTF-8 into [MC-NBFX] records. It works on the bytes and makes no strings, since a second pass of the XML
 * reader would cost more than all the rest of a call.
 */
export class BinaryWriter {
  readonly #input = new Input();
  readonly #output = new Output();
  readonly #names = new Output();
  readonly #open: number[] = [];
  readonly #ways = new Ways(this.#input, this.#output, this.#names, this.#open);
  #needsTable: boolean;
  #sawElement = false;
  /** Where the type of the latest record is, if that is text which can take in the end of its element. */
  #lastText = -1;
  /** What the text since the last tag has gone out as. */
  #run: 'nothing' | 'bytes' | 'chars' = 'nothing';
  /** The offset of the colon in the name that was last scanned, or -1. */
  #colon = -1;

  constructor({ session }: WriteOptions = {}) {
    this.#needsTable = session !== undefined;
  }

  /** The records that a chunk completes. */
  write(chunk: Uint8Array): Uint8Array {
    const input = this.#input;
    input.add(chunk);
    if (!input.gather()) return new Uint8Array();
    this.#output.borrow();
    try {
      this.#translate(input.bytes);
    } finally {
      this.#output.giveBack();
    }
    // A long token is scanned again only when it has doubled.
    input.wanted = input.unread > PIECE ? input.bytes.length + input.unread : 0;
    this.#lastText = -1;
    return this.#output.take();
  }

  #translate(bytes: Buffer): void {
    const [input, ways] = [this.#input, this.#ways];
    this.#output.reserve(bytes.length + ROOM);
    if (this.#needsTable) this.#output.byte(0);
    this.#needsTable = false;
    ways.beginChunk();
    while (input.at < bytes.length) {
      const next = bytes[input.at] === 0x3c ? this.#markup(bytes, input.at) : this.#characters(bytes, input.at);
      if (next === INCOMPLETE) break;
      input.at = next;
      // Only straight after a tag, where the run leaves the state as it finds it.
      if (ways.areTried && this.#lastText < 0 && this.#run === 'nothing' && this.#open.length > 0)
        writeRun(input, this.#output, ways);
    }
    ways.endChunk();
  }

  /** The records that are left. */
  end(): Uint8Array {
    this.#input.wanted = 0;
    const rest = this.write(new Uint8Array());
    if (this.#input.unread > 0 || this.#open.length > 0 || !this.#sawElement)
      throw unwritable('it ends before its document does');
    return rest;
  }

  #characters(bytes: Buffer, start: number): number {
    let end = start;
    let plain = true;
    for (; end < bytes.length; end++) {
      const byte = bytes[end];
      if (byte > 0x3c) continue;
      if (byte === 0x3c) break;
      if (byte === 0x26 || byte === 0x0d) plain = false;
    }
    if (this.#open.length === 0) {
      // The three bytes are those of a byte-order mark.
      if (/[^ \t\r\n\xef\xbb\xbf]/.test(bytes.toString('latin1', start, end)))
        throw unwritable('it has text outside its root');
      return end;
    }
    const whole = end < bytes.length;
    if (!whole) {
      if (end - start < PIECE) return INCOMPLETE;
      // The cut is in no group of base64, no character, no reference and no line end.
      end -= 4 + ((end - start) % 4);
      while (end > start && (bytes[end] & 0xc0) === 0x80) end--;
      const reference = plain ? -1 : bytes.lastIndexOf(0x26, end);
      if (reference >= start && !bytes.subarray(reference, end).includes(0x3b)) end = reference;
      if (bytes[end - 1] === 0x0d) end--;
      if (end <= start) return INCOMPLETE;
    }
    if (!plain) this.#chars(meaningOf(bytes.subarray(start, end), 'text'));
    else if (!this.#asBytes(bytes, start, end, whole)) this.#chars(bytes, start, end);
    return end;
  }

  #asBytes(bytes: Buffer, start: number, end: number, whole: boolean): boolean {
    const size = end - start;
    if (size % 4 !== 0 || this.#run === 'chars' || (this.#run === 'nothing' && size < LEAST_BASE64)) return false;
    const text = bytes.toString('latin1', start, end);
    const value = Buffer.from(text, 'base64');
    if (value.toString('base64') !== text || (!whole && value.length % 3 !== 0)) return false;
    this.#sized(record.BYTES, value, 0, value.length);
    this.#run = whole ? 'chars' : 'bytes';
    return true;
  }

  #chars(bytes: Buffer, start = 0, end = bytes.length): void {
    this.#sized(record.CHARS, bytes, start, end);
    this.#run = 'chars';
  }

  #sized(type: number, bytes: Buffer, start: number, end: number): void {
    const output = this.#output;
    const size = end - start;
    const width = size < 0x100 ? 1 : size < 0x10000 ? 2 : 4;
    this.#lastText = output.length;
    output.byte(type + (width & 6));
    for (let shift = 0; shift < 8 * width; shift += 8) output.byte(size >>> shift);
    output.copy(bytes, start, end);
  }

  #markup(bytes: Buffer, start: number): number {
    if (start + 1 === bytes.length) return INCOMPLETE;
    const second = bytes[start + 1];
    if (second === 0x2f) return this.#endTag(bytes, start + 2);
    if (second === 0x21 || second === 0x3f) return this.#rareMarkup(bytes, start);
    const { length } = this.#output;
    const next = this.#startTag(bytes, start + 1);
    if (next === INCOMPLETE) this.#output.length = length;
    return next;
  }

  #rareMarkup(bytes: Buffer, start: number): number {
    const head = bytes.toString('latin1', start, start + 9);
    const opening = /^<(!--|!\[CDATA\[|\?xml\s)/.exec(head)?.[0];
    if (opening === undefined && head.length < 9) return INCOMPLETE;
    const isSection = opening === '<![CDATA[';
    if (opening === undefined || (opening[1] === '?' && this.#sawElement) || (isSection && this.#open.length === 0))
      throw unwritable(`it has no record for what begins with ${JSON.stringify(head)}`);
    const closing = isSection ? ']]>' : opening === '<!--' ? '-->' : '?>';
    const end = bytes.indexOf(closing, start + opening.length);
    if (end < 0) return INCOMPLETE;
    const content = meaningOf(bytes.subarray(start + opening.length, end), 'section');
    if (isSection) this.#chars(content);
    else if (opening === '<!--') {
      this.#output.byte(record.COMMENT);
      this.#string(content, 0, content.length);
      this.#lastText = -1;
    }
    return end + closing.length;
  }

  #endOfName(bytes: Buffer, start: number): number {
    this.#colon = -1;
    let at = start;
    for (; at < bytes.length; at++) {
      if (IN_NAME[bytes[at]] === 1) continue;
      if (bytes[at] !== 0x3a || this.#colon >= 0 || at === start) break;
      this.#colon = at;
    }
    if (at < bytes.length && (at === start || at === this.#colon + 1)) throw unwritable('a tag lacks a name');
    return at;
  }

  #afterSpace(bytes: Buffer, start: number): number {
    let at = start;
    while (at < bytes.length && isSpace(bytes[at])) at++;
    return at;
  }

  #string(bytes: Buffer, start: number, end: number): void {
    this.#output.int31(end - start);
    this.#output.copy(bytes, start, end);
  }

  #name(bytes: Buffer, start: number, end: number, first: number, lettered: number): void {
    const [output, colon] = [this.#output, this.#colon];
    const local = colon < 0 ? start : colon + 1;
    const key = staticKeyOf(bytes, local, end);
    const letter = colon === start + 1 ? bytes[start] - 0x61 : -1;
    if (letter >= 0 && letter < 26) output.byte(lettered + letter + (key < 0 ? 26 : 0));
    else {
      output.byte(first + (colon < 0 ? 0 : 1) + (key < 0 ? 0 : 2));
      if (colon >= 0) this.#string(bytes, start, colon);
    }
    if (key < 0) this.#string(bytes, local, end);
    else output.int31(key);
  }

  #startTag(bytes: Buffer, start: number): number {
    const end = this.#endOfName(bytes, start);
    if (end === bytes.length) return INCOMPLETE;
    this.#name(bytes, start, end, record.ELEMENT, record.DICTIONARY_ELEMENT_A);
    let at = this.#afterSpace(bytes, end);
    while (at < bytes.length && bytes[at] !== 0x3e && bytes[at] !== 0x2f)
      at = this.#afterSpace(bytes, this.#attribute(bytes, at));
    const empty = at < bytes.length && bytes[at] === 0x2f;
    if (empty) at++;
    if (at >= bytes.length) return INCOMPLETE;
    if (bytes[at] !== 0x3e) throw unwritable('a tag has a stray "/"');
    if (empty) this.#output.byte(record.END_ELEMENT);
    else {
      this.#open.push(this.#names.length);
      this.#names.copy(bytes, start, end);
    }
    this.#sawElement = true;
    this.#lastText = -1;
    this.#run = 'nothing';
    return at + 1;
  }

  /** Gives the offset after the attribute, which is the end of the bytes if it is not all there. */
  #attribute(bytes: Buffer, start: number): number {
    const output = this.#output;
    const end = this.#endOfName(bytes, start);
    const equals = this.#afterSpace(bytes, end);
    const quote = this.#afterSpace(bytes, equals + 1);
    if (quote >= bytes.length) return bytes.length;
    if (bytes[equals] !== 0x3d || (bytes[quote] !== 0x22 && bytes[quote] !== 0x27))
      throw unwritable('an attribute lacks a value in quotes');
    let [source, from, to, plain] = [bytes, quote + 1, quote + 1, true];
    for (; to < bytes.length && bytes[to] !== bytes[quote]; to++)
      if (bytes[to] === 0x26 || bytes[to] < 0x20) plain = false;
    if (to === bytes.length) return to;
    const next = to + 1;
    if (!plain) {
      source = meaningOf(bytes.subarray(from, to), 'attribute');
      [from, to] = [0, source.length];
    }
    const [colon, key] = [this.#colon, staticKeyOf(source, from, to)];
    if (same(bytes, start, colon < 0 ? end : colon, XMLNS, 0, XMLNS.length)) {
      output.byte(record.XMLNS + (colon < 0 ? 0 : 1) + (key < 0 ? 0 : 2));
      if (colon >= 0) this.#string(bytes, colon + 1, end);
      if (key < 0) this.#string(source, from, to);
    } else {
      this.#name(bytes, start, end, record.ATTRIBUTE, record.DICTIONARY_ATTRIBUTE_A);
      if (key < 0) this.#sized(record.CHARS, source, from, to);
      else output.byte(record.DICTIONARY_TEXT);
    }
    if (key >= 0) output.int31(key);
    return next;
  }

  #endTag(bytes: Buffer, start: number): number {
    const names = this.#names;
    const from = this.#open.length > 0 ? this.#open[this.#open.length - 1] : -1;
    const end = start + names.length - from;
    const close = this.#afterSpace(bytes, end);
    if (close >= bytes.length) return INCOMPLETE;
    if (from < 0 || bytes[close] !== 0x3e || !same(bytes, start, end, names.bytes, from, names.length))
      throw unwritable('an end tag does not match its start tag');
    this.#open.pop();
    names.length = from;
    if (this.#lastText < 0) this.#output.byte(record.END_ELEMENT);
    else this.#output.bytes[this.#lastText]++;
    this.#lastText = -1;
    this.#run = 'nothing';
    return close + 1;
  }
}

/** A whole document, as text or in UTF-8, as records. */
export function toBinary(xml: Uint8Array | string, options: WriteOptions = {}): Uint8Array {
  const writer = new BinaryWriter(options);
  const records = writer.write(typeof xml === 'string' ? Buffer.from(xml) : xml);
  const rest = writer.end();
  return rest.length > 0 ? Buffer.concat([records, rest]) : records;
}
