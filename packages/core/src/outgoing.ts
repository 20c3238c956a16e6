import { Output } from '@soapchain/schema/internal';
import { limitError } from '@soapchain/xml/internal';
import type { Payload } from './body.ts';
import type { CallState } from './call.ts';
import type { ChainRun } from './chain-run.ts';
import { writeEnvelope } from './envelope/write-envelope.ts';
import type { HttpHeaders, SoapMessage } from './message.ts';

/** How much of a streamed value is held back, so that a short or early-failing one is still sent as a whole. */
const HELD_BACK = 64 * 1024;

const utf8 = new TextEncoder();

/** One message's way from its value to the bytes for the wire. */
export class Outgoing {
  /** Whether it was the value that failed, and not an extension. */
  valueFailed = false;
  readonly #message: SoapMessage;
  readonly #run: ChainRun;

  constructor(message: SoapMessage, run: ChainRun) {
    this.#message = message;
    this.#run = run;
  }

  /**
   * Encodes the message and runs the rest of the chain; `beforeSerialize` has run. A value that is in memory passes
   * the whole chain before this returns, so that a failing extension cannot leave half a message on the wire.
   */
  async payload(): Promise<Payload> {
    const message = this.#message;
    const { call } = message;
    this.valueFailed = true;
    let xml: string | AsyncIterable<string>;
    const out = new Output();
    try {
      xml = writeEnvelope(message, out);
    } catch (error) {
      this.#run.adopt(message.value);
      throw error;
    }
    this.valueFailed = false;
    message.stage = 'afterSerialize';
    const inMemory = typeof xml === 'string';
    const source = typeof xml === 'string' ? xml : this.#bytesOf(xml);
    if (typeof source !== 'string') this.#run.closeAtFinish([...(out.sources ?? []), source]);
    message.body = source;
    if (typeof source === 'string' && this.#run.size === 0) return source;
    await this.#run.send(message);
    const payload = await call.race(message.body.payload(inMemory ? call.limits.messageBytes : HELD_BACK));
    return typeof payload === 'string' || payload instanceof Uint8Array ? payload : bounded(payload, call);
  }

  async *#bytesOf(texts: AsyncIterable<string>): AsyncIterable<Uint8Array> {
    try {
      for await (const text of texts) if (text !== '') yield utf8.encode(text);
    } catch (error) {
      this.valueFailed = true;
      throw error;
    }
  }
}

async function* bounded(stream: AsyncIterable<Uint8Array>, call: CallState): AsyncIterable<Uint8Array> {
  const most = call.limits.streamBytes;
  let size = 0;
  for await (const chunk of stream) {
    if (call.aborted) throw call.aborted;
    size += chunk.length;
    if (size > most) throw limitError('the message has too many bytes', 'streamBytes', most);
    yield chunk;
  }
}

/** The HTTP headers to send for a message. Read them after `payload`, since a stream may set some as it starts. */
export function httpHeadersOf({ http, contentType }: SoapMessage): HttpHeaders {
  const headers: HttpHeaders = {};
  for (const name of Object.keys(http.headers)) {
    const lower = name.toLowerCase();
    const value = http.headers[name];
    if (value !== undefined && lower !== 'content-length' && lower !== 'transfer-encoding') headers[lower] = value;
  }
  headers['content-type'] = contentType;
  return headers;
}
