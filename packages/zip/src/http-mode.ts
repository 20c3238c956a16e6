import type { Call, Hooks, Message } from '@soapchain/core';
import { CODINGS, type Coding, codingNamed, formatOf, negotiate } from './coding.ts';
import { capOf, type Settings } from './settings.ts';
import { type Cap, deflated, inflated, peek, SMALL } from './streams.ts';

type Bytes = AsyncIterable<Uint8Array>;

/** A slow stream is compressed whatever its size, so that what there is of it can go. In milliseconds. */
const PATIENCE = 20;
const ACCEPTED = CODINGS.join(', ');

interface State {
  readonly settings: Settings;
  /** What a client has learnt of its server. */
  requestCoding: Coding | undefined;
  /** On a service, the latest Accept-Encoding and what it led to, since most callers send the same. */
  accepted?: string | string[] | undefined;
  replyCoding?: Coding | undefined;
}

/** Some hosts and gateways drop the Content-Encoding and leave the bytes. Neither XML nor MIME begins as gzip does. */
async function* inflatedIfGzip(source: Bytes, cap: Cap): Bytes {
  const { head, stream } = await peek(source, 2);
  yield* formatOf(head) === 'gzip' ? inflated(stream, cap) : stream;
}

/** Bytes with no label may be the work of another extension, unless they are MIME or there is no such extension. */
function isOurs({ call, contentType }: Message): boolean {
  if (/^\s*multipart\/related/i.test(contentType)) return true;
  return (
    /xml/i.test(contentType) && call.chain.every(({ name, layer }) => layer !== 'bytes' || /^(zip|mtom)$/.test(name))
  );
}

/** A coding that we do not know is left in the header, for another extension or for the refusal. */
function takeOffCoding(stream: Bytes, message: Message, settings: Settings): Bytes {
  const { headers } = message.http;
  const names = String(headers['content-encoding'] ?? '').split(',');
  const index = names.findLastIndex((name) => !/^\s*(identity|none|binary|utf-?8)?\s*$/i.test(name));
  if (index < 0) return isOurs(message) ? inflatedIfGzip(stream, capOf(settings, message.call)) : stream;
  if (codingNamed(names[index]) === undefined) return stream;
  headers['content-encoding'] = names.slice(0, index).join(',') || undefined;
  return inflated(stream, capOf(settings, message.call), Number(headers['content-length']));
}

async function putOnCoding(stream: Bytes, message: Message, coding: Coding, settings: Settings): Promise<Bytes> {
  const peeked = await peek(stream, Math.max(settings.threshold, SMALL + 1), PATIENCE);
  const coded = message.http.headers['content-encoding'] !== undefined;
  if (coded || (peeked.complete && peeked.head.length < settings.threshold)) return peeked.stream;
  message.http.headers['content-encoding'] = coding;
  return deflated(peeked, coding, settings.level);
}

function serverHooks(state: State, call: Call): Hooks {
  const { settings } = state;
  return {
    chainStream(stream, message) {
      if (message.direction === 'in') return takeOffCoding(stream, message, settings);
      const { headers, status } = message.http;
      // RFC 7694: a 415 says which codings would have done.
      if (status === 415) headers['accept-encoding'] = ACCEPTED;
      if (!settings.compress) return stream;
      headers.vary = headers.vary ? [headers.vary, 'Accept-Encoding'].flat().join(', ') : 'Accept-Encoding';
      const accepted = call.request.http.headers['accept-encoding'];
      if (accepted !== state.accepted) state.replyCoding = negotiate(accepted, settings.encoding);
      state.accepted = accepted;
      const coding = state.replyCoding;
      return coding ? putOnCoding(stream, message, coding, settings) : stream;
    },
  };
}

function clientHooks(state: State, call: Call): Hooks {
  const { settings } = state;
  return {
    chainStream(stream, message) {
      if (message.direction === 'in') return takeOffCoding(stream, message, settings);
      message.http.headers['accept-encoding'] ??= ACCEPTED;
      return state.requestCoding ? putOnCoding(stream, message, state.requestCoding, settings) : stream;
    },
    // A server that answers 415 has not acted on the request, so it is safe to send it again in a form that it takes.
    async around(next) {
      try {
        return await next();
      } catch (error) {
        const sent = call.request.http.headers['content-encoding'];
        if (sent === undefined || call.response?.http.status !== 415) throw error;
        const offered = negotiate(call.response.http.headers['accept-encoding'], settings.encoding);
        if (offered === sent) throw error;
        state.requestCoding = offered;
        // A value with a stream in it cannot be sent twice, and then the refusal is the better error.
        return next().catch((second) =>
          Promise.reject(call.response === undefined && second?.code === 'INVALID_VALUE' ? error : second),
        );
      }
    },
  };
}

/** A content coding covers all the bytes of an HTTP message, so this sits nearer the wire than anything else. */
export const httpMode = {
  name: 'zip',
  layer: 'bytes',
  group: 'high',
  priority: -100,
  soapOnly: false,
  getInitializer: (_: unknown, settings: Settings): State => ({
    settings,
    requestCoding: settings.compress ? settings.encoding : undefined,
  }),
  initialize: (state: State, call: Call) => (call.side === 'server' ? serverHooks : clientHooks)(state, call),
} as const;
