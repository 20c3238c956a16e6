import { SoapchainError } from '@soapchain/core';
import {
  type EnvelopeReader,
  headerOf,
  needsTree,
  openEnvelope,
  readMessage,
  type SoapMessage,
} from '@soapchain/core/internal';
import type { XmlDocument } from '@soapchain/xml';
import { excerpt } from '@soapchain/xml/internal';
import { unframe } from './unasked-framing.ts';

/** A URL for a message: the query may hold a key. */
export const shown = (url: string): string => url.replace(/\?.*/, '');

/** The error for an HTTP reply that is not the SOAP reply it should be. */
export function notSoap({ http, contentType }: SoapMessage, text: string, cause?: unknown): SoapchainError {
  const { status, url, headers } = http;
  const location = headerOf(headers, 'location');
  const content =
    text.trim() === ''
      ? 'no body'
      : `${contentType || 'a body'}: ${excerpt(text.slice(0, 2000).trim().replace(/\s+/g, ' '), 300)}`;
  const found =
    location && status && status >= 300 && status < 400
      ? `a redirect to ${location}; set endpoint to it if you trust it`
      : content;
  return new SoapchainError('TRANSPORT', `expected a SOAP reply from ${shown(url)}, got HTTP ${status} with ${found}`, {
    status,
    cause,
  });
}

/** Decodes a reply that has passed the stream side of the chain. */
export async function readReply(response: SoapMessage): Promise<void> {
  const unframing = unframe(response);
  if (unframing) await response.call.race(unframing);
  const { body, call } = response;
  const format = call.operation?.output;
  let source: string | XmlDocument | undefined;
  let envelope: EnvelopeReader;
  try {
    source = await call.race(body.xml());
    envelope = openEnvelope(response, source);
  } catch (error) {
    if (!(error instanceof SoapchainError) || !/^XML_|^INVALID_MESSAGE$/.test(error.code)) throw error;
    const text =
      source === undefined ? new TextDecoder().decode((await body.bytes()).subarray(0, 4096)) : await body.text();
    // A broken envelope is reported with its place. Anything else never was SOAP, and is shown as it came.
    throw /<([^\s<>:]+:)?Envelope[\s>]/.test(text.slice(0, 4096)) ? error : notSoap(response, text, error);
  }
  if (!envelope.isFault && !isSuccess(response)) throw notSoap(response, await body.text());
  if (typeof source === 'string' && needsTree(format)) {
    source = await body.document();
    envelope = openEnvelope(response, source);
  }
  readMessage(response, format, envelope, source);
}

export function isSuccess({ http: { status = 0 } }: SoapMessage): boolean {
  return status >= 200 && status < 300;
}
