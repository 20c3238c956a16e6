import { claim, isAsyncIterable, Output, reported } from '@soapchain/schema/internal';
import { chainError, limitError } from '@soapchain/xml/internal';
import type { CallState } from '../call/call-state.ts';
import type { Payload } from '../contract/http.ts';
import { writeEnvelope } from '../envelope/write-envelope.ts';
import type { GivenXml, SoapMessage } from '../message/soap-message.ts';
import { batches } from '../streams/batches.ts';
import type { ChainRun } from './chain-run.ts';

/** How much of a streamed value is held back, so that a short or early-failing one is still sent as a whole. */
const HELD_BACK = 64 * 1024;

/** For how many milliseconds, once the first of it is there. */
const PATIENCE = 40;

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
  payload(): Payload | Promise<Payload> {
    const message = this.#message;
    const { call } = message;
    if (message.given !== undefined && message.fault === message.given.fault) return this.#asGiven(message.given);
    const start = call.clock();
    const out = new Output();
    out.attachments = message.attachments;
    out.spills = true;
    let xml: string | Uint8Array | AsyncIterable<string>;
    try {
      if (message.otherParts.length > 0) ownOtherParts(message, out);
      xml = writeEnvelope(message, out);
    } catch (error) {
      this.valueFailed = true;
      this.#run.adopt(message.value);
      throw error;
    }
    call.noteSince('encode', start);
    message.stage = 'afterSerialize';
    const source = isAsyncIterable(xml) ? this.#bytesOf(xml) : xml;
    if (out.sources) this.#run.closeAtFinish(isAsyncIterable(source) ? [...out.sources, source] : out.sources);
    message.body = source;
    const sending = this.#run.send(message);
    return (sending === undefined && message.body.unsentText()) || this.#collect(sending, out.sources === undefined);
  }

  async #asGiven(given: GivenXml): Promise<Payload> {
    const message = this.#message;
    const out = new Output();
    if (message.otherParts.length > 0) ownOtherParts(message, out);
    this.#run.closeAtFinish(out.sources ?? []);
    message.stage = 'afterSerialize';
    await given.write(message);
    return this.#collect(this.#run.send(message), given.isWhole && out.sources === undefined);
  }

  async #collect(sending: Promise<unknown> | undefined, inMemory: boolean): Promise<Payload> {
    const message = this.#message;
    const { call } = message;
    if (sending) await sending;
    const payload = await call.race(
      inMemory ? message.body.payload(call.limits.messageBytes) : message.body.payload(HELD_BACK, PATIENCE),
    );
    if (typeof payload === 'string' || payload instanceof Uint8Array) return payload;
    const stream = bounded(payload, call);
    this.#run.closeAtFinish([stream]);
    return stream;
  }

  async *#bytesOf(texts: AsyncIterable<string>): AsyncIterable<Uint8Array> {
    try {
      yield* batches(texts);
    } catch (error) {
      this.valueFailed = true;
      throw error;
    }
  }
}

function ownOtherParts({ otherParts, attachments }: SoapMessage, out: Output): void {
  if (!attachments) throw chainError('attachments can be sent only with mtom() in the chain');
  for (const { content } of otherParts) {
    if (content instanceof Uint8Array) continue;
    try {
      claim(content);
    } catch (problem) {
      throw reported('attachments', problem);
    }
    out.own(content);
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
