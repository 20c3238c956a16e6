// A message that runs through a chain as XML, with no value: on a channel, or in a relay.
import type { SoapVersion } from '@soapchain/wsdl';
import { SoapchainError, writeXml, type XmlElement, XmlReader } from '@soapchain/xml';
import { chainError, decodeDocument, encodeUtf8, formatQName, type QName, skipElement } from '@soapchain/xml/internal';
import type { SoapFault } from '../contract/fault.ts';
import type { HeaderBlock } from '../message/header-block.ts';
import { withUtf8 } from '../message/media-type.ts';
import type { GivenXml, SoapMessage } from '../message/soap-message.ts';
import { type Head, readHead } from './envelope-head.ts';
import { EnvelopeReader } from './envelope-reader.ts';
import { readFault } from './read-fault.ts';
import { spliceHeaders } from './splice-headers.ts';
import { headerXml } from './write-envelope.ts';

const stateOf = ({ element, mustUnderstand, role }: HeaderBlock): string =>
  `${mustUnderstand} ${role} ${writeXml(element)}`;

/** The last chunk waits for the end, so that a message which is refused only there never arrives whole. */
async function* joined(first: Uint8Array, rest: AsyncIterator<Uint8Array>): AsyncIterable<Uint8Array> {
  let held = first;
  try {
    for (let next = await rest.next(); !next.done; next = await rest.next()) {
      if (next.value.length === 0) continue;
      yield held;
      held = next.value;
    }
    yield held;
  } finally {
    await rest.return?.();
  }
}

export class RawEnvelope implements GivenXml {
  readonly soapVersion: SoapVersion;
  readonly first: QName | undefined;
  /** The names of the Body's other elements, if the whole message is there. */
  readonly following = new Set<string>();
  readonly headers: readonly XmlElement[];
  readonly isFault: boolean;
  fault: SoapFault | undefined;
  readonly #head: Head;
  readonly #message: SoapMessage;
  /** The size that its sender announced, or 0. */
  readonly #announced: number;
  #states: string[] = [];

  /** Takes the message's body, and puts one with the same bytes in its place. What is there whole must be well-formed. */
  static async read(message: SoapMessage, wait: Parameters<typeof readHead>[1]): Promise<RawEnvelope> {
    const { announcedBytes } = message.body;
    const raw = new RawEnvelope(message, await readHead(message, wait), announcedBytes);
    raw.#setBody(message, raw.#head.bytes);
    return raw.isFault && !raw.isWhole ? RawEnvelope.read(message, 'whole') : raw;
  }

  private constructor(message: SoapMessage, head: Head, announced: number) {
    this.#message = message;
    this.#head = head;
    this.#announced = announced;
    const envelope = this.open();
    this.soapVersion = message.soapVersion = envelope.soapVersion;
    this.first = envelope.first;
    this.headers = envelope.headers;
    this.isFault = envelope.isFault;
    if (!this.isWhole) return;
    const { cursor } = envelope;
    if (this.first) skipElement(cursor);
    while (this.first && envelope.nextElement()) {
      this.following.add(formatQName(cursor.namespace, cursor.localName));
      skipElement(cursor);
    }
    envelope.close();
  }

  get isWhole(): boolean {
    return this.#head.rest === undefined;
  }

  /** The charset that it is in, by its content type, or else by its own first bytes. */
  get charset(): string {
    const { bytes, start, charset } = this.#head;
    if (bytes[start] >= 0xfe) return 'utf-16';
    if (bytes[start] === 0 || bytes[start + 1] === 0) return bytes[start] === 0 ? 'utf-16be' : 'utf-16le';
    const text = String.fromCharCode(...bytes.subarray(start, start + 100));
    return charset ?? /^<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)/.exec(text)?.[1].toLowerCase() ?? 'utf-8';
  }

  open(): EnvelopeReader {
    const { bytes, start, end, charset } = this.#head;
    const reader = new XmlReader({ ...this.#message.call.endpoint.readerOptions, charset });
    const xml = bytes.subarray(start, end);
    return new EnvelopeReader(() => (this.isWhole ? reader.end(xml) : reader.write(xml)));
  }

  /** The Body's first element, if the whole message is there. */
  firstElement(): XmlElement | undefined {
    return this.isWhole ? this.open().firstElement() : undefined;
  }

  /** Once the operation is known: gives the message its headers, before any that it has, and a reply its fault. */
  fill(): void {
    const message = this.#message;
    const blocks = this.headers.map((element, place) =>
      Object.assign(message.headers.blockOf(element), { given: place }),
    );
    this.#states = blocks.map(stateOf);
    message.headers.blocks = [...blocks, ...message.headers.blocks];
    message.given = this;
    if (!this.isFault || message.isRequest) return;
    const element = this.firstElement() as XmlElement;
    this.fault = message.fault = readFault(element, message, element);
  }

  async write(message: SoapMessage): Promise<void> {
    if (message.value !== undefined)
      throw chainError('an extension set the value of a message that is passed on as XML');
    const blocks = message.headers.blocks.map((block) =>
      block.given !== undefined && stateOf(block) === this.#states[block.given] ? block.given : block,
    );
    let { bytes, start, headEnd } = this.#head;
    if (blocks.length === this.headers.length && blocks.every((block, place) => block === place))
      return this.#setBody(message, bytes);
    const written = blocks.map((block) => (typeof block === 'number' ? block : headerXml(block, message, '\0')));
    const isUtf8 = /^utf-?8$/i.test(this.charset);
    if (isUtf8 || (start > 0 && !/^utf/i.test(this.charset) && written.every((it) => !/[^\0-~]/.test(`${it}`))))
      return this.#setBody(message, spliceHeaders(bytes, [start, headEnd], written));
    if (start > 0)
      throw new SoapchainError('XML_ENCODING', `cannot change the headers of a MIME part in ${this.charset}`);
    this.#setBody(message, bytes);
    const text = decodeDocument(await message.body.bytes(), { charset: this.charset, tolerant: true });
    bytes = encodeUtf8(text.replace(/^\s*<\?xml\s.*?\?>/s, ''));
    message.contentType = withUtf8(message.contentType);
    message.body = spliceHeaders(bytes, [0, bytes.length], written);
  }

  #setBody(message: SoapMessage, bytes: Uint8Array): void {
    const { rest } = this.#head;
    message.setBody(rest ? joined(bytes, rest) : bytes);
    if (rest && this.#announced > 0)
      message.body.announcedBytes = this.#announced + bytes.length - this.#head.bytes.length;
  }
}
