import { isAsyncIterable, show } from '@soapchain/schema/internal';
import { type SoapchainError, writeXml, XmlDocument, XmlReader } from '@soapchain/xml';
import {
  chainError,
  concatBytes,
  decodeDocument,
  deferAt,
  encodeUtf8,
  limitError,
  readDocument,
} from '@soapchain/xml/internal';
import type { CallState } from '../call/call-state.ts';
import type { Payload } from '../contract/http.ts';
import type { Body, BodySource, MessageParts } from '../contract/message.ts';
import { VERSIONS } from '../settings/versions.ts';
import { mediaParameterOf, withUtf8 } from './media-type.ts';

/** What a decoder starts on: a tree, or a function that gives a reader. */
export type XmlSource = XmlDocument | (() => XmlReader);

/** What a body needs of its message. */
interface Owner extends Pick<MessageParts, 'direction' | 'contentType'> {
  readonly call: CallState;
}

const CRUMBS = 1024;

export class MessageBody implements Body {
  /** The length that the sender announced, which lets an oversized message be refused before it is read. */
  announcedBytes = 0;
  readonly #message: Owner;
  #document: XmlDocument | undefined;
  #text: string | undefined;
  /** The bytes, or those that the stream has given so far. */
  #chunks: Uint8Array[] | undefined;
  #size = 0;
  #stream: AsyncIterable<Uint8Array> | undefined;
  #iterator: AsyncIterator<Uint8Array> | undefined;
  #reading: Promise<void> | undefined;
  #taken = false;
  #wrapped = false;

  constructor(message: Owner, source: BodySource) {
    this.#message = message;
    if (typeof source === 'string') this.#text = source;
    else if (source instanceof Uint8Array) this.#chunks = [source];
    else if (isAsyncIterable(source)) {
      this.#chunks = [];
      this.#stream = source;
    } else if (source instanceof XmlDocument) this.#document = source;
    else {
      const expected = 'text, a Uint8Array, an XmlDocument or an async iterable of Uint8Array';
      throw chainError(`expected a body to be ${expected}, got ${show(source)}`);
    }
  }

  async bytes(): Promise<Uint8Array> {
    while (this.#stream !== undefined) await this.#read(Infinity);
    return this.#bytes();
  }

  async text(): Promise<string> {
    while (this.#stream !== undefined) await this.#read(Infinity);
    if (this.#document !== undefined) return writeXml(this.#document);
    this.#text ??= decodeDocument(this.#bytes(), { charset: this.#charset(), tolerant: true });
    return this.#text;
  }

  async document(): Promise<XmlDocument> {
    while (this.#stream !== undefined) await this.#read(Infinity);
    if (this.#document === undefined) {
      // Most extensions look only at the headers, and what is in the Body can then be decoded or sent from its text.
      const reader = this.#reader();
      this.#document = readDocument(reader, deferAt(reader, 2));
    }
    this.#text = this.#chunks = undefined;
    return this.#document;
  }

  /** The tree if there is one, else the way to read the payload as it is. */
  async xml(): Promise<XmlSource> {
    while (this.#stream !== undefined) await this.#read(Infinity);
    return this.#document ?? (() => this.#reader());
  }

  #charset(): string | undefined {
    const { contentType } = this.#message;
    return contentType === VERSIONS['1.1'].contentType ? 'utf-8' : mediaParameterOf(contentType, 'charset');
  }

  #reader(): XmlReader {
    const { tolerant, limits, dropForbiddenCharacters, undeclared } = this.#message.call.endpoint.readerOptions;
    const reader = new XmlReader({ tolerant, limits, dropForbiddenCharacters, undeclared, charset: this.#charset() });
    if (this.#text !== undefined) return reader.end(this.#text);
    const chunks = this.#chunks as Uint8Array[];
    for (let index = 0; index < chunks.length - 1; index++) reader.write(chunks[index]);
    return reader.end(chunks.at(-1));
  }

  async *[Symbol.asyncIterator](): AsyncIterator<Uint8Array> {
    const chunks = this.#stream === undefined ? [this.#bytes()] : (this.#chunks as Uint8Array[]);
    for (let index = 0; ; index++) {
      while (index >= chunks.length && this.#stream !== undefined) await this.#read(this.#size + 1);
      if (index >= chunks.length) return;
      yield chunks[index];
    }
  }

  /** The bytes, unless some have yet to arrive. */
  inMemory(): Uint8Array | undefined {
    return this.#stream === undefined ? this.#bytes() : undefined;
  }

  /** The stream that nobody has begun to read, if that is the form that the body has. */
  unreadStream(): AsyncIterable<Uint8Array> | undefined {
    return this.#iterator === undefined && !this.#taken ? this.#stream : undefined;
  }

  /** Puts a stream around the unread one. */
  wrap(stream: AsyncIterable<Uint8Array>): void {
    this.#stream = stream;
    this.announcedBytes = 0;
    this.#wrapped = true;
  }

  /** Whether it still has the bytes that it was made with. */
  get isUntouched(): boolean {
    return !this.#wrapped && this.#document === undefined;
  }

  /** The bytes for the one reader that takes this body's place, so that nothing need be kept for others. */
  handOver(): AsyncIterable<Uint8Array> {
    return new HandOver(this);
  }

  /** What to send. Up to `most` bytes of a stream are read first, and if that is all of it, it goes as one block. */
  async payload(most: number, patience?: number): Promise<Payload> {
    if (patience !== undefined) await this.#readAWhile(most, patience);
    else while (this.#stream !== undefined && this.#size <= most) await this.#read(most + 1, Infinity);
    if (this.#stream !== undefined) return this.handOver();
    return this.#chunks === undefined ? this.#outgoingText() : this.#bytes();
  }

  /** The text to send, if that is the form that the body has. */
  unsentText(): string | undefined {
    return this.#chunks === undefined ? this.#outgoingText() : undefined;
  }

  async #readAWhile(most: number, patience: number): Promise<void> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let late: Promise<boolean> | undefined;
    try {
      while (this.#stream !== undefined && this.#size <= most) {
        const read = this.#read(this.#size + 1, Infinity);
        if (await (late ? Promise.race([read, late]) : read)) return;
        late ??= new Promise((resolve) => {
          timer = setTimeout(resolve, patience, true);
        });
      }
    } finally {
      clearTimeout(timer);
    }
  }

  take(): AsyncIterator<Uint8Array> {
    if (this.#taken) throw alreadyTaken();
    if (this.#stream === undefined) return new Once(this.#bytes());
    const stream = this.#stream;
    if (this.#iterator !== undefined) return this.#resume();
    this.#taken = true;
    return stream[Symbol.asyncIterator]();
  }

  /** What has been read goes first, even while another read is under way. */
  async *#resume(): AsyncIterator<Uint8Array> {
    const iterator = this.#iterator as AsyncIterator<Uint8Array>;
    const chunks = this.#chunks as Uint8Array[];
    try {
      let given = 0;
      while (given < chunks.length) yield chunks[given++];
      await this.#reading;
      while (given < chunks.length) yield chunks[given++];
      if (this.#stream === undefined) return;
      this.#taken = true;
      this.#chunks = [];
      chunks.length = 0;
      for (let next = await iterator.next(); !next.done; next = await iterator.next()) yield checked(next.value);
    } finally {
      await iterator.return?.();
    }
  }

  /** Reads on until `wanted` bytes are there. Readers share one read, and a failure stays for all who come later. */
  #read(wanted: number, most = this.#message.call.limits.messageBytes): Promise<void> {
    this.#reading ??= this.#pull(wanted, most);
    return this.#reading;
  }

  async #pull(wanted: number, most: number): Promise<void> {
    if (this.#taken) throw alreadyTaken();
    if (this.announcedBytes > most) throw tooLarge(most);
    this.#iterator ??= (this.#stream as AsyncIterable<Uint8Array>)[Symbol.asyncIterator]();
    let crumbs: Uint8Array[] | undefined;
    do {
      const next = await this.#iterator.next();
      const { aborted } = this.#message.call;
      if (aborted) throw aborted;
      if (next.done) this.#stream = undefined;
      else {
        this.#size += checked(next.value).length;
        if (this.#size > most) throw tooLarge(most);
        if (crumbs === undefined && next.value.length > 0) this.#chunks?.push(next.value);
        else crumbs?.push(next.value);
        // A sender of tiny chunks would otherwise cost a hundred times its bytes in memory.
        if (crumbs === undefined && (this.#chunks?.length ?? 0) > 64 + this.#size / 4096) crumbs = [];
        else if (crumbs !== undefined && crumbs.length >= CRUMBS) this.#chunks?.push(concatBytes(crumbs.splice(0)));
      }
    } while (this.#stream !== undefined && this.#size < wanted);
    if (crumbs?.some((chunk) => chunk.length > 0)) this.#chunks?.push(concatBytes(crumbs));
    this.#reading = undefined;
  }

  #bytes(): Uint8Array {
    if (this.#chunks === undefined) {
      const bytes = encodeUtf8(this.#outgoingText());
      if (this.#document !== undefined) return bytes;
      this.#chunks = [bytes];
    } else if (this.#chunks.length !== 1) this.#chunks = [concatBytes(this.#chunks)];
    return this.#chunks[0];
  }

  /** Text becomes UTF-8, whatever it was decoded from, and the content type has to say so. */
  #outgoingText(): string {
    const message = this.#message;
    if (!message.contentType.endsWith('charset=utf-8')) {
      const charset = mediaParameterOf(message.contentType, 'charset');
      const stale = charset === undefined ? message.direction === 'in' : charset.toLowerCase() !== 'utf-8';
      if (stale) message.contentType = withUtf8(message.contentType);
    }
    return this.#document === undefined ? (this.#text as string) : writeXml(this.#document);
  }
}

// These two are made for every stage of every message, and cost less than a closure or a generator.
class HandOver implements AsyncIterable<Uint8Array> {
  readonly #body: MessageBody;

  constructor(body: MessageBody) {
    this.#body = body;
  }

  [Symbol.asyncIterator](): AsyncIterator<Uint8Array> {
    return this.#body.take();
  }
}

class Once implements AsyncIterableIterator<Uint8Array> {
  #bytes: Uint8Array | undefined;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes.length > 0 ? bytes : undefined;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<Uint8Array>> {
    const value = this.#bytes;
    this.#bytes = undefined;
    return Promise.resolve(value === undefined ? { done: true, value } : { done: false, value });
  }
}

function checked(chunk: unknown): Uint8Array {
  if (chunk instanceof Uint8Array) return chunk;
  throw chainError(`expected an extension's stream to yield Uint8Array, got ${show(chunk)}`);
}

function tooLarge(most: number): SoapchainError {
  return limitError('the message has too many bytes', 'messageBytes', most);
}

function alreadyTaken(): SoapchainError {
  const hint = 'a chainStream hook that reads its stream must return another in its place';
  return chainError(`the body has already been read; ${hint}`);
}
