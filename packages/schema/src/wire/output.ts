import { concatBytes, encodeUtf8, escapeAttribute, XML_NAMESPACE, XSI_NAMESPACE } from '@soapchain/xml/internal';
import { SOAP_ENCODING, SOAP12_ENCODING, XSD_NAMESPACE } from '../xsd/model.ts';
import type { Attachments } from './attachment-carrier.ts';

import { silence } from './streams.ts';

const USUAL_PREFIXES = new Map([
  [XSI_NAMESPACE, 'xsi'],
  [XSD_NAMESPACE, 'xsd'],
  [SOAP_ENCODING, 'soapenc'],
  [SOAP12_ENCODING, 'enc'],
]);

const SPILL_AT = 12 * 1024;

/** Buffers of this size are kept for the next message, since each new one brings a full collection nearer. */
export const BLOCK = 34_304;
export const blocks: ArrayBufferLike[] = [];

const textOf = (chunks: readonly Uint8Array[]): string =>
  new TextDecoder('utf-8', { ignoreBOM: true }).decode(concatBytes(chunks));

type Piece = string | (() => AsyncIterable<string>);

/**
 * The XML of one element as it is being written. Prefixes are handed out on demand and declared on that element at the
 * end. Content that arrives asynchronously leaves a gap, which is filled while the result is being read.
 */
export class Output {
  text = '';
  depth = 0;
  /** In SOAP encoding, the objects that occur more than once, each with its id once it has been written. */
  shared: Map<object, string | undefined> | undefined;
  ids = 0;
  /** Whether `finishAsBytes` will be asked. */
  spills = false;
  /** Only for what is written at once: an attachment must be known before the XML has gone. */
  attachments: Attachments | undefined;
  /** The streams that fill its gaps. */
  sources: object[] | undefined;
  readonly #parent: Output | undefined;
  #prefixes: Map<string, string> | undefined;
  #reserved: string[] | undefined;
  #typeAttributes: Map<object, string> | undefined;
  #pieces: Piece[] | undefined;
  /** What has been written before `text`. */
  #spilled: Uint8Array[] | undefined;

  /** @param parent the output that this one fills a gap of, and whose prefixes it may use */
  constructor(parent?: Output) {
    this.#parent = parent;
  }

  /** The name to write for a name in a namespace. With no namespace, it is right only where there is no default one. */
  qualify(namespace: string, name: string): string {
    if (namespace === '') return name;
    let prefix = namespace === XML_NAMESPACE ? 'xml' : this.#prefixOf(namespace);
    if (prefix === undefined) {
      prefix = USUAL_PREFIXES.get(namespace);
      for (let n = this.#count() + 1; prefix === undefined || this.#isTaken(prefix); n++) prefix = `ns${n}`;
      this.declare(prefix, namespace);
    }
    return `${prefix}:${name}`;
  }

  declare(prefix: string, namespace: string): void {
    this.#prefixes ??= new Map();
    this.#prefixes.set(namespace, prefix);
  }

  /** Keeps `qualify` from handing out a prefix that the caller declares itself. */
  reserve(prefix: string): void {
    this.#reserved = [...(this.#reserved ?? []), prefix];
  }

  /** The `xsi:type` that names a type, with a space before it. */
  typeAttribute(type: { readonly namespace: string; readonly name?: string | undefined }): string {
    this.#typeAttributes ??= new Map();
    let text = this.#typeAttributes.get(type);
    if (text === undefined) {
      // Joined, not added: every use of a sum of strings would be copied piece by piece.
      text = [
        ' ',
        this.qualify(XSI_NAMESPACE, 'type'),
        '="',
        escapeAttribute(this.qualify(type.namespace, type.name ?? '')),
        '"',
      ].join('');
      this.#typeAttributes.set(type, text);
    }
    return text;
  }

  resolve(prefix: string): string | undefined {
    if (prefix === '' || prefix === 'xml') return prefix && XML_NAMESPACE;
    for (const [namespace, known] of this.#prefixes ?? []) if (known === prefix) return namespace;
    return this.#parent?.resolve(prefix);
  }

  #prefixOf(namespace: string): string | undefined {
    return this.#prefixes?.get(namespace) ?? (this.#parent ? this.#parent.#prefixOf(namespace) : undefined);
  }

  #isTaken(prefix: string): boolean {
    if (this.#reserved?.includes(prefix) || this.resolve(prefix) !== undefined) return true;
    return this.#parent ? this.#parent.#isTaken(prefix) : false;
  }

  #count(): number {
    return (this.#prefixes?.size ?? 0) + (this.#parent ? this.#parent.#count() : 0);
  }

  /** Between the items of a list: turns a long text into bytes, since its countless pieces would burden the collector. */
  spill(): void {
    if (this.text.length < SPILL_AT || !this.spills || this.#pieces !== undefined) return;
    this.#spilled ??= [];
    this.#spilled.push(encodeUtf8(this.text));
    this.text = '';
  }

  /** Adds XML that is in UTF-8 already. */
  addBytes(chunks: readonly Uint8Array[]): void {
    if (!this.spills || this.#pieces !== undefined) this.text += textOf(chunks);
    else {
      this.#spilled ??= [];
      for (const chunk of [encodeUtf8(this.text), ...chunks]) this.#spilled.push(chunk);
      this.text = '';
    }
  }

  /** Runs `write`, and gives what it wrote as the content of an element, unless it left a gap. */
  capture(write: () => void): string | undefined {
    const [start, pieces] = [this.text.length, this.#pieces?.length];
    this.spills = false;
    write();
    return pieces === this.#pieces?.length ? `<_${this.#declarations()}>${this.text.slice(start)}</_>` : undefined;
  }

  own(source: object): void {
    this.sources ??= [];
    this.sources.push(silence(source));
  }

  defer(source: object, content: () => AsyncIterable<string>): void {
    this.own(source);
    if (this.#spilled) this.text = textOf(this.#spilled) + this.text;
    this.#spilled = undefined;
    this.#pieces ??= [];
    this.#pieces.push(this.text, content);
    this.text = '';
  }

  /**
   * The finished XML. `head` is put before it, and ends inside the start tag that takes the declarations; without a
   * head, the first tag written takes them.
   */
  finish(head?: string): string | AsyncIterable<string> {
    const declarations = this.#declarations();
    const pieces = this.#pieces;
    let first = pieces ? (pieces[0] as string) : this.text;
    if (head !== undefined) first = head + declarations + first;
    else if (declarations !== '') first = first.replace(/[ />]/, (mark) => declarations + mark);
    return pieces ? fill([first, ...pieces.slice(1), this.text]) : first;
  }

  /** In place of `finish`, if anything was spilled. */
  finishAsBytes(head: string): Uint8Array | undefined {
    const spilled = this.#spilled;
    if (!spilled) return undefined;
    const bytes = concatBytes([encodeUtf8(head + this.#declarations()), ...spilled, encodeUtf8(this.text)]);
    for (const { buffer } of spilled.splice(0))
      if (buffer.byteLength === BLOCK && blocks.length < 32) blocks.push(buffer);
    return bytes;
  }

  #declarations(): string {
    let text = '';
    for (const [namespace, prefix] of this.#prefixes ?? []) text += ` xmlns:${prefix}="${escapeAttribute(namespace)}"`;
    return text;
  }
}

async function* fill(pieces: readonly Piece[]): AsyncIterable<string> {
  for (const piece of pieces) {
    if (typeof piece === 'string') yield piece;
    else yield* piece();
  }
}
