import {
  type Call,
  checkOptions,
  defineExtension,
  type Extension,
  type Hooks,
  type Message,
  mediaParameterOf,
  mediaTypeOf,
  type Placement,
  SoapchainError,
} from '@soapchain/core';
import { type Compression, compressed, inflated, inflatedStart } from './compression.ts';
import { type BinaryOptions, importIt, isNetTcp, reflect } from './description.ts';
import { chunksOf, decodedAtOnce, seemsSmall } from './small-messages.ts';
import { decoded, decodedStart, encoded } from './streams.ts';

export type { BinaryOptions };

type Bytes = AsyncIterable<Uint8Array>;

const PLAIN = 'application/soap+msbin1';
const COMPRESSIONS = new Map<string, Compression | undefined>([
  [PLAIN, undefined],
  [`${PLAIN}+gzip`, 'gzip'],
  [`${PLAIN}+deflate`, 'deflate'],
]);

function toXmlFor({ limits }: Call, compression: Compression | undefined): Message['toXml'] {
  return (bytes, most) => decodedStart(compression ? inflatedStart(bytes, compression, most) : bytes, limits, most);
}

/** The chunks of small messages, from when they have arrived until they are translated. */
type Arrived = Map<Message, Uint8Array[]>;

function read(stream: Bytes, message: Message, arrived: Arrived): Bytes | Promise<Bytes> {
  const type = mediaTypeOf(message.contentType);
  if (!COMPRESSIONS.has(type)) return stream;
  const compression = COMPRESSIONS.get(type);
  message.toXml = toXmlFor(message.call, compression);
  message.contentType = `${message.soapVersion === '1.1' ? 'text/xml' : 'application/soap+xml'}; charset=utf-8`;
  const { limits } = message.call;
  if (compression) return decoded(inflated(stream, compression), limits);
  if (!seemsSmall(message)) return decoded(stream, limits);
  return chunksOf(message).then((chunks) => {
    if (chunks === undefined) return decoded(stream, limits);
    arrived.set(message, chunks);
    return stream;
  });
}

function write(stream: Bytes, message: Message, type: string): Bytes | Promise<Bytes> {
  // A MIME package, or what another extension has made, is no document.
  if (!/[/+]xml$/.test(mediaTypeOf(message.contentType))) return stream;
  const compression = COMPRESSIONS.get(type);
  const send = (xml: Bytes | Uint8Array[]) => {
    message.contentType = type;
    message.toXml = toXmlFor(message.call, compression);
    return compression ? compressed(encoded(xml), compression) : encoded(xml);
  };
  if (/^utf-8$/i.test(mediaParameterOf(message.contentType, 'charset') ?? '')) return send(stream);
  // A channel or a relay may pass on XML in any charset.
  return message.body.text().then((text) => send([Buffer.from(text)]));
}

function initialize({ compression }: BinaryOptions, call: Call): Hooks | undefined {
  let type = compression ? `${PLAIN}+${compression}` : PLAIN;
  if (call.side === 'server') {
    type = mediaTypeOf(call.request.contentType);
    if (!COMPRESSIONS.has(type)) return undefined;
  } else if (call.chain.some(({ name }) => name === 'charset'))
    throw new SoapchainError('INVALID_OPTION', 'charset: the binary encoding has none; leave out charset or binary()');
  const arrived: Arrived = new Map();
  return {
    chainStream(stream, message) {
      if (message.direction === 'in') return read(stream, message, arrived);
      return call.side === 'client' && isNetTcp(message.http.url) ? stream : write(stream, message, type);
    },
    beforeDeserialize(message) {
      const chunks = arrived.get(message);
      arrived.delete(message);
      if (chunks) message.body = decodedAtOnce(chunks, call.limits) ?? decoded(chunks, call.limits);
    },
  };
}

/** Its place is inside a Content-Encoding, and outside all that works on XML or packs it in MIME. */
const define = defineExtension<BinaryOptions>({
  name: 'binary',
  layer: 'bytes',
  group: 'high',
  priority: -75,
  soapOnly: false,
  mediaTypes: [...COMPRESSIONS.keys()],
  wsdl: { reflect, import: importIt },
  initialize,
});

/**
 * WCF's binary encoding over HTTP. A client sends it. A service takes it as well as text, and answers in kind.
 *
 * ```ts
 * await createClient(wsdl, { importers: [binary(), addressing()] });
 * ```
 */
export function binary(options: BinaryOptions = {}, placement?: Placement): Extension {
  checkOptions(options, ['compression'], 'binary');
  if (![...COMPRESSIONS.values()].includes(options.compression))
    throw new SoapchainError(
      'INVALID_OPTION',
      `binary: compression: expected 'gzip' or 'deflate', got ${String(options.compression)}`,
    );
  return define(options, placement);
}
