// Requests in a charset other than UTF-8.

import { defineExtension, type Message, mediaTypeOf, SoapchainError } from '@soapchain/core';
import { PIECE, withCharset } from '@soapchain/core/internal';
import { show } from '@soapchain/schema/internal';
import { type CharsetEncoder, encoderFor, excerpt, optionError } from '@soapchain/xml/internal';

const reference = (character: string): string => `&#${character.codePointAt(0)};`;

/** A character that the charset lacks becomes a reference, in the places where XML has those. */
function narrowed(piece: string, { lacking }: CharsetEncoder, charset: string): string {
  if (lacking === undefined || piece.search(lacking) < 0) return piece;
  if (piece[0] !== '<') return piece.replace(lacking, reference);
  if (piece.startsWith('<![')) return piece.replace(lacking, (it) => `]]>${reference(it)}<![CDATA[`);
  const tag = /^<[!?]/.test(piece) ? piece : piece.replace(/"[^"]*"|'[^']*'/g, (it) => it.replace(lacking, reference));
  if (tag.search(lacking) < 0) return tag;
  throw new SoapchainError('XML_ENCODING', `${excerpt(piece)} cannot be written in ${charset}; use UTF-8`);
}

async function* recoded(stream: AsyncIterable<Uint8Array>, request: Message, charset: string, encoder: CharsetEncoder) {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  let head = `${encoder.mark}<?xml version="1.0" encoding="${charset}"?>`;
  let held = '';
  for await (const chunk of stream) {
    if (head !== '') {
      if (mediaTypeOf(request.contentType).startsWith('multipart/'))
        throw optionError(`charset: a request with attachments is in UTF-8, not ${charset}`);
      request.contentType = withCharset(request.contentType, charset);
    }
    held += decoder.decode(chunk, { stream: true });
    let text = head;
    let end = 0;
    PIECE.lastIndex = 0;
    for (let match = PIECE.exec(held); match !== null; match = PIECE.exec(held)) {
      if (!/^<\?xml\s/.test(match[0])) text += narrowed(match[0], encoder, charset);
      end = PIECE.lastIndex;
    }
    [head, held] = ['', held.slice(end)];
    yield encoder.encode(text);
  }
  if (held !== '') throw new SoapchainError('XML_MALFORMED', `the request ends inside ${excerpt(held)}`);
}

/** Its place is outside all that signs or encrypts the XML, and inside all that packs or compresses the bytes. */
export function requestCharset(charset: string) {
  const encoder = typeof charset === 'string' && /^[a-z][\w.-]*$/i.test(charset) && encoderFor(charset.toLowerCase());
  if (!encoder) {
    const expected = 'utf-8, utf-16 or a charset of one byte for each character, such as iso-8859-1';
    throw optionError(`charset: expected ${expected}, got ${show(charset)}`);
  }
  return defineExtension<undefined>({
    name: 'charset',
    layer: 'bytes',
    group: 'high',
    priority: -25,
    initialize: () => ({
      chainStream: (stream, message) =>
        message.direction === 'out' ? recoded(stream, message, charset, encoder) : stream,
    }),
  })();
}
