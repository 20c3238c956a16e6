import { TextDecoder } from 'node:util';
import type { Limits } from '@soapchain/core';
import { Input, NOTHING, Output, SHORT } from './buffers.ts';
import { type SessionDictionary, stringAt } from './dictionaries.ts';
import * as record from './records.ts';
import { malformed, tooLarge } from './refusals.ts';
import { readRun } from './runs.ts';
import { TextOutput } from './text-output.ts';
import { typedText } from './typed-text.ts';
import { Ways } from './ways.ts';

export interface ReadOptions {
  /** With it, the message begins with a string table. */
  readonly session?: SessionDictionary | undefined;
  readonly limits: Pick<Limits, 'messageBytes' | 'depth' | 'attributes'>;
}

/** A few bytes can stand for much text, so the text is handed over in pieces of about this size. */
const PIECE = 256 * 1024;
const { BOOL, INT16, INT32, INT64, FLOAT, DOUBLE, DECIMAL, DATE_TIME, TIME_SPAN, UUID } = record;
const IN_ARRAYS = [BOOL, INT16, INT32, INT64, FLOAT, DOUBLE, DECIMAL, DATE_TIME, TIME_SPAN, UUID];

const unexpected = (type: number, where: string) =>
  malformed(`a record of the type 0x${type.toString(16).padStart(2, '0')} cannot stand ${where}`);

/**
 * Turns [MC-NBFX] records into XML in UTF-8. `write` it a chunk, `read` until nothing comes, and at last call `end`.
 * Namespaces and characters are left for the XML reader to check.
 */
export class BinaryReader {
  readonly #input = new Input();
  readonly #output = new TextOutput();
  readonly #session: SessionDictionary | undefined;
  readonly #limits: ReadOptions['limits'];
  /** The names of the open elements, end to end, and where each begins. */
  readonly #names = new Output();
  readonly #open: number[] = [];
  readonly #ways = new Ways(this.#input, this.#output, this.#names, this.#open);
  #needsTable: boolean;
  #sawElement = false;
  #inTag = false;
  #attributes = 0;
  #inAttribute = false;
  /** How many items an open list has had; -1 outside a list. */
  #listed = -1;
  /** The text record whose content is arriving, and how many of its bytes are still to come. */
  #textType = 0;
  #textLeft = 0;
  #utf16: TextDecoder | undefined;
  /** Where in the output the start tag of an array begins, while it is being read. */
  #arrayStart = -1;
  #array = { type: 0, left: 0, startTag: NOTHING, endTag: NOTHING };

  constructor({ session, limits }: ReadOptions) {
    this.#session = session;
    this.#needsTable = session !== undefined;
    this.#limits = limits;
  }

  write(chunk: Uint8Array): void {
    this.#input.add(chunk);
  }

  /** The next piece of XML, or undefined until more is written. */
  read(): Uint8Array | undefined {
    return this.#piece((output) => output.take());
  }

  /** Like `read`, but a piece that is all ASCII comes as a string. */
  readAscii(): string | Uint8Array | undefined {
    return this.#piece((output) => output.takeAscii() ?? output.take());
  }

  #piece<T>(take: (output: TextOutput) => T): T | undefined {
    const output = this.#output;
    if (!this.#input.gather()) return undefined;
    output.borrow();
    try {
      this.#translate();
      return output.length > 0 && this.#arrayStart < 0 ? take(output) : undefined;
    } finally {
      output.giveBack();
    }
  }

  #translate(): void {
    const [input, output, ways] = [this.#input, this.#output, this.#ways];
    ways.beginChunk();
    let [at, length] = [0, 0];
    try {
      while (input.at < input.bytes.length && (output.length < PIECE || this.#arrayStart >= 0)) {
        at = input.at;
        length = output.length;
        this.#step();
        if (ways.areTried && this.#mayEndTag()) readRun(input, output, ways);
      }
    } catch (error) {
      if (error !== SHORT) throw error;
      // A step changes the state only once it has all its bytes, so it can be taken again.
      input.at = at;
      output.length = length;
      this.#checkSize(input.wanted - at);
    }
    ways.endChunk();
  }

  end(): void {
    const unfinished = this.#input.unread + this.#open.length + this.#array.left + this.#textLeft > 0;
    if (unfinished || this.#arrayStart >= 0 || this.#listed >= 0 || !this.#sawElement)
      throw malformed('it ends before its document does');
  }

  #mayEndTag(): boolean {
    return this.#inTag && !this.#inAttribute && this.#arrayStart < 0;
  }

  #checkSize(bytes: number): void {
    const most = this.#limits.messageBytes;
    if (bytes > most) throw tooLarge('a record of the binary XML is too large', most, 'limits.messageBytes');
  }

  #step() {
    if (this.#textLeft > 0) return this.#content();
    if (this.#array.left > 0) return this.#item();
    if (this.#needsTable) {
      this.#session?.readTable(this.#input);
      this.#needsTable = false;
      return;
    }
    const type = this.#input.byte();
    if (type < record.BYTES || type >= record.START_LIST) {
      // Adjacent records of bytes are one value. Its end is a step of its own, which is never taken back.
      if (this.#textType === record.BYTES) {
        this.#textType = 0;
        this.#input.at--;
        return this.#output.endBase64();
      }
    }
    if (this.#arrayStart >= 0) this.#checkSize(this.#output.length - this.#arrayStart);
    if (type >= record.ZERO) return this.#text(type);
    if (this.#inAttribute || this.#listed >= 0) throw unexpected(type, 'in place of a value');
    if (type >= record.ATTRIBUTE && type < record.ELEMENT) return this.#attribute(type);
    if (this.#arrayStart >= 0 && this.#inTag) return this.#startArray(type);
    if (type >= record.ELEMENT && type <= record.ELEMENT_Z) return this.#element(type);
    if (this.#arrayStart >= 0) throw unexpected(type, 'at the start of an array');
    if (this.#inTag) this.#output.byte(0x3e);
    if (type === record.END_ELEMENT) this.#endElement();
    else if (type === record.COMMENT) this.#comment();
    else if (type === record.ARRAY) this.#arrayStart = this.#output.length;
    else throw unexpected(type, 'anywhere');
    this.#inTag = false;
  }

  #name(inDictionary: boolean): void {
    const input = this.#input;
    const number = input.int31();
    if (inDictionary) {
      const name = stringAt(number, this.#session);
      this.#output.name(name, 0, name.length);
    } else this.#output.name(input.bytes, input.skip(number), input.at);
  }

  /** Elements and attributes number their types alike: four general ones from `first`, and 52 from `lettered`. */
  #qualifiedName(type: number, first: number, lettered: number): void {
    if (type >= lettered) {
      this.#output.byte(0x61 + ((type - lettered) % 26));
      this.#output.byte(0x3a);
    } else if ((type - first) & 1) {
      this.#name(false);
      this.#output.byte(0x3a);
    }
    this.#name(type >= lettered ? type < lettered + 26 : type - first > 1);
  }

  #element(type: number): void {
    const output = this.#output;
    const { depth } = this.#limits;
    if (this.#open.length >= depth) throw tooLarge('elements are nested too deeply', depth, 'limits.depth');
    if (this.#inTag) output.byte(0x3e);
    output.byte(0x3c);
    const start = output.length;
    this.#qualifiedName(type, record.ELEMENT, record.DICTIONARY_ELEMENT_A);
    this.#open.push(this.#names.length);
    this.#names.copy(output.bytes, start, output.length);
    this.#checkSize(this.#names.length);
    this.#inTag = this.#sawElement = true;
    this.#attributes = 0;
  }

  #endElement(): void {
    const [output, names] = [this.#output, this.#names];
    const start = this.#open.pop();
    if (start === undefined) throw malformed('an element ends that has not begun');
    output.byte(0x3c);
    output.byte(0x2f);
    output.copy(names.bytes, start, names.length);
    output.byte(0x3e);
    names.length = start;
  }

  #attribute(type: number): void {
    const [input, output] = [this.#input, this.#output];
    if (!this.#inTag) throw unexpected(type, 'outside a start tag');
    const most = this.#limits.attributes;
    if (this.#attributes >= most) throw tooLarge('an element has too many attributes', most, 'limits.attributes');
    if (type >= record.XMLNS && type < record.DICTIONARY_ATTRIBUTE_A) {
      output.ascii(type & 1 ? ' xmlns:' : ' xmlns');
      if (type & 1) this.#name(false);
      output.ascii('="');
      if (type & 2) this.#known(input.int31(), true);
      else output.escaped(input.bytes, input.skip(input.int31()), input.at, true);
      output.byte(0x22);
    } else {
      output.byte(0x20);
      this.#qualifiedName(type, record.ATTRIBUTE, record.DICTIONARY_ATTRIBUTE_A);
      output.ascii('="');
      this.#inAttribute = true;
    }
    this.#attributes++;
  }

  #known(key: number, inAttribute: boolean): void {
    const text = stringAt(key, this.#session);
    this.#output.escaped(text, 0, text.length, inAttribute);
  }

  #comment(): void {
    const input = this.#input;
    const text = input.bytes.subarray(input.skip(input.int31()), input.at);
    if (text.includes('--') || text.at(-1) === 0x2d) throw malformed('a comment holds "--" or ends in "-"');
    this.#output.ascii('<!--');
    this.#output.copy(text);
    this.#output.ascii('-->');
  }

  #text(full: number) {
    const [input, output] = [this.#input, this.#output];
    const type = full & ~1;
    const inAttribute = this.#inAttribute;
    if (full & 1 && (inAttribute || this.#listed >= 0 || type === record.START_LIST))
      throw unexpected(full, 'in an attribute or a list');
    if (this.#arrayStart >= 0 && !inAttribute) throw unexpected(full, 'at the start of an array');
    if (type === record.END_LIST) {
      if (this.#listed < 0) throw unexpected(full, 'outside a list');
      this.#listed = -1;
      return this.#endText(full);
    }
    if (this.#inTag && !inAttribute) output.byte(0x3e);
    if (this.#listed > 0) output.byte(0x20);
    const sized = type >= record.UTF16 ? record.UTF16 : type >= record.BYTES ? record.BYTES : record.CHARS;
    let size = 0;
    if (type >= sized && type <= sized + 4) {
      const width = 1 << ((type - sized) >> 1);
      size = width === 1 ? input.byte() : input.bytes.readUIntLE(input.skip(width), width);
      if (size >= 2 ** 31 || (sized === record.UTF16 && size & 1)) throw malformed(`a text cannot have ${size} bytes`);
    } else if (type === record.START_LIST) {
      if (this.#listed >= 0) throw unexpected(full, 'in a list');
    } else this.#value(type);
    this.#inTag = inAttribute;
    if (this.#listed >= 0 || type === record.START_LIST) this.#listed++;
    if (size === 0) return this.#endText(full);
    this.#textType = full;
    this.#textLeft = size;
    this.#content();
  }

  #value(type: number) {
    const [input, output] = [this.#input, this.#output];
    if (type === record.QNAME) {
      const letter = input.byte();
      if (letter > 25) throw malformed('the prefix of a qualified name is no letter');
      output.byte(0x61 + letter);
      output.byte(0x3a);
    }
    if (type === record.QNAME || type === record.DICTIONARY_TEXT) return this.#known(input.int31(), this.#inAttribute);
    const text = typedText(type, input);
    if (text === undefined) throw unexpected(type, 'anywhere');
    output.ascii(text);
  }

  /** Passes on as much of a text as has arrived, so its claimed length is never set aside. */
  #content(): void {
    const [input, output, type] = [this.#input, this.#output, this.#textType];
    const start = input.skip(Math.min(this.#textLeft, input.bytes.length - input.at, PIECE));
    this.#textLeft -= input.at - start;
    if (type < record.BYTES) output.escaped(input.bytes, start, input.at, this.#inAttribute);
    else if (type < record.UTF16) output.base64(input.bytes.subarray(start, input.at));
    else {
      const text = this.#fromUtf16(input.bytes.subarray(start, input.at));
      output.escaped(text, 0, text.length, this.#inAttribute);
    }
    if (this.#textLeft > 0) return;
    this.#textType = type >= record.BYTES && type < record.UTF16 ? record.BYTES : 0;
    this.#endText(type);
  }

  #fromUtf16(bytes: Buffer): Buffer {
    this.#utf16 ??= new TextDecoder('utf-16le', { fatal: true, ignoreBOM: true });
    try {
      return Buffer.from(this.#utf16.decode(bytes, { stream: this.#textLeft > 0 }));
    } catch {
      throw malformed('a text is not UTF-16');
    }
  }

  #endText(type: number): void {
    const inList = this.#listed >= 0;
    if (!(type & 1 || inList || this.#inAttribute)) return;
    this.#output.endBase64();
    this.#textType = 0;
    if (type & 1) this.#endElement();
    else if (!inList) {
      this.#output.byte(0x22);
      this.#inAttribute = false;
    }
  }

  #startArray(end: number): void {
    const [input, output] = [this.#input, this.#output];
    if (end !== record.END_ELEMENT) throw unexpected(end, 'at the start of an array');
    const [type, left] = [input.byte() - 1, input.int31()];
    if (!IN_ARRAYS.includes(type)) throw unexpected(type + 1, 'in an array');
    if (left === 0) throw malformed('an array is empty');
    output.byte(0x3e);
    const middle = output.length;
    this.#endElement();
    const startTag = Buffer.from(output.bytes.subarray(this.#arrayStart, middle));
    this.#array = { type, left, startTag, endTag: Buffer.from(output.bytes.subarray(middle, output.length)) };
    output.length = this.#arrayStart;
    this.#arrayStart = -1;
    this.#inTag = false;
  }

  #item(): void {
    const array = this.#array;
    this.#output.copy(array.startTag);
    this.#value(array.type);
    this.#output.copy(array.endTag);
    array.left--;
  }
}

/** A whole message as XML in UTF-8, of at most `limits.messageBytes`. */
export function toText(bytes: Uint8Array, options: ReadOptions): Uint8Array {
  const reader = new BinaryReader(options);
  const most = options.limits.messageBytes;
  const pieces: Uint8Array[] = [];
  let size = 0;
  reader.write(bytes);
  for (let piece = reader.read(); piece; piece = reader.read()) {
    size += piece.length;
    if (size > most) throw tooLarge('the message is too large as XML', most, 'limits.messageBytes');
    pieces.push(piece);
  }
  reader.end();
  return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
}
