// Reads the records of a reply one at a time, as its bytes arrive.
import { SoapchainError } from '@soapchain/core';
import { mediaParameterOf, type SoapMessage } from '@soapchain/core/internal';
import {
  type ElementDeclaration,
  type Field,
  isAsyncIterable,
  listed,
  shapeOf,
  show,
} from '@soapchain/schema/internal';
import type { MessageFormat } from '@soapchain/wsdl/internal';
import { XmlDocument, type XmlElement, XmlReader } from '@soapchain/xml';
import { limitError, optionError, TreeCursor } from '@soapchain/xml/internal';

const ONE_OF_MANY = { partial: true };

/** The fields that a path leads through, the last of which repeats. */
export function fieldsOn(path: readonly string[], format: MessageFormat | undefined, operation: string): Field[] {
  const invalid = (problem: string) => optionError(`path: ${problem}`);
  if (!Array.isArray(path) || path.length === 0 || format === undefined)
    throw invalid(`expected the keys that lead to a repeated element in the reply of ${operation}`);
  let element: ElementDeclaration = format.body;
  const fields = path.map((key) => {
    const known = element.type.kind === 'complex' ? shapeOf(element.type).fields.filter((it) => !it.ordered) : [];
    const field = known.find((it) => it.key === key);
    if (field === undefined)
      throw invalid(
        `${element.name} has no ${show(key)}; expected ${listed(known.map((it) => it.key)) || 'nothing there'}`,
      );
    element = field.element;
    return field;
  });
  const { type } = element;
  if (!fields.some((field) => field.array) && !(type.kind === 'complex' && type.arrayItem))
    throw invalid(`${path.join('.')} does not repeat`);
  return fields;
}

/** The records in a value: one that was decoded whole, or the one from `RecordReader.value`. */
export function recordsIn(value: unknown, path: readonly string[]): Iterable<unknown> | AsyncIterable<unknown> {
  const found = path.reduce<unknown[]>(
    (values, key) => values.flatMap((it) => (it as Record<string, unknown> | null | undefined)?.[key] ?? []),
    [value],
  );
  return isAsyncIterable(found[0]) ? found[0] : found;
}

export class RecordReader {
  /** Settles when the reply has been read to its end, or the reading has stopped. */
  readonly ended: Promise<void>;
  readonly #message: SoapMessage;
  readonly #fields: readonly Field[];
  readonly #reader: XmlReader;
  readonly #chunks: AsyncIterator<Uint8Array>;
  readonly #open: XmlElement[] = [];
  #root: XmlElement | undefined;
  #started = false;
  /** The bytes since the latest record, which are all that is held. */
  #held = 0;
  #settle!: (failure?: { error: unknown }) => void;

  constructor(message: SoapMessage, fields: readonly Field[]) {
    this.#message = message;
    this.#fields = fields;
    this.#reader = new XmlReader({
      ...message.call.endpoint.readerOptions,
      // Records are let go one by one, so it is their bytes that are counted.
      limits: { ...message.call.limits, treeNodes: Infinity },
      charset: mediaParameterOf(message.contentType, 'charset'),
    });
    this.#chunks = message.body.handOver()[Symbol.asyncIterator]();
    this.ended = new Promise((resolve, reject) => {
      this.#settle = (failure) => (failure ? reject(failure.error) : resolve());
    });
  }

  /** Reads up to the end of the first record. The document has all before it; with no record, it is the whole reply. */
  async start(): Promise<{ document: XmlDocument; first: XmlElement | undefined }> {
    let first = this.#scan();
    for (; first === 'more'; first = this.#scan()) await this.#feed();
    this.#started = true;
    return { document: new XmlDocument(this.#root as XmlElement), first };
  }

  /** A value that has nothing but the records, as an async iterable at the end of their path. */
  value(first: XmlElement): unknown {
    return this.#fields.reduceRight<unknown>((inner, { key }) => ({ [key]: inner }), this.#records(first));
  }

  async *#records(first: XmlElement): AsyncIterable<unknown> {
    const { call } = this.#message;
    const decoder = call.endpoint.decoder(undefined);
    const { element } = this.#fields[this.#fields.length - 1];
    let failure: { error: unknown } | undefined = {
      error: new SoapchainError('ABORTED', 'the caller stopped reading'),
    };
    try {
      for (let record: XmlElement | 'more' | undefined = first; record !== undefined; record = this.#scan()) {
        if (call.aborted) throw call.aborted;
        if (record === 'more') await call.race(this.#feed());
        else yield decoder.decode(element, TreeCursor.at(record), ONE_OF_MANY);
      }
      failure = undefined;
    } catch (error) {
      failure = { error };
      throw error;
    } finally {
      this.#settle(failure);
    }
  }

  async #feed(): Promise<void> {
    const { messageBytes } = this.#message.call.limits;
    if (this.#held > messageBytes) throw limitError('a record has too many bytes', 'messageBytes', messageBytes);
    const next = await this.#chunks.next();
    if (next.done) this.#reader.end();
    else this.#reader.write(next.value);
    this.#held += next.done ? 0 : next.value.length;
  }

  /** Whether the open elements are the Envelope, the Body, the reply's element and the whole path. */
  #isInRecord(): boolean {
    const open = this.#open;
    const fields = this.#fields;
    if (open.length < 3 + fields.length || open[1].localName !== 'Body' || open[2].localName === 'Fault') return false;
    for (let level = 0; level < fields.length; level++)
      if (open[3 + level].localName !== fields[level].element.name) return false;
    return true;
  }

  /** The next record, as far as the input goes. Once the first has come, whatever is no record is let go. */
  #scan(): XmlElement | 'more' | undefined {
    const reader = this.#reader;
    const open = this.#open;
    const depth = 3 + this.#fields.length;
    for (;;) {
      const event = reader.next();
      if (event === 'more') return 'more';
      if (event === 'done') return undefined;
      const kept = open.length > 0 && (open.length >= depth || !this.#started);
      if (event === 'text' && kept) open[open.length - 1].children.push(reader.text);
      else if (event === 'start') {
        const element = reader.startElement();
        if (kept) open[open.length - 1].children.push(element);
        this.#root ??= element;
        open.push(element);
        if (this.#started && open.length === 3 && element.localName === 'Fault') {
          throw new SoapchainError(
            'INVALID_MESSAGE',
            'the reply has a Fault after its records, so they are not all there',
          );
        }
      } else if (event === 'end') {
        const isRecord = open.length === depth && this.#isInRecord();
        const element = open.pop();
        if (!isRecord) continue;
        this.#held = 0;
        return element;
      }
    }
  }
}
