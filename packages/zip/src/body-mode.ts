import { type Hooks, type Message, SoapchainError } from '@soapchain/core';
import { decodeBase64, encodeBase64, parseContent, writeXml, type XmlElement } from '@soapchain/xml';
import { formatOf } from './coding.ts';
import { capOf, type Settings } from './settings.ts';
import { deflated, inflated, peek, streamOf } from './streams.ts';

/** The first element in the Body, or undefined if the message is no envelope: the decoder has the better words for that. */
async function operationElement(message: Message): Promise<XmlElement | undefined> {
  try {
    const { root } = await message.body.document();
    return root.element(root.namespace, 'Body')?.element();
  } catch (error) {
    if (error instanceof SoapchainError && error.code.startsWith('XML_') && message.direction === 'in')
      return undefined;
    throw error;
  }
}

async function pack(message: Message, settings: Settings): Promise<void> {
  // A fault stays readable for every client.
  const element = settings.compress && !message.fault ? await operationElement(message) : undefined;
  if (element === undefined) return;
  const content = new TextEncoder().encode(element.children.map((child) => writeXml(child)).join(''));
  if (content.length < settings.threshold) return;
  const packed = deflated(await peek(streamOf(content), Infinity), 'gzip', settings.level);
  element.children = [encodeBase64((await peek(packed, Infinity)).head)];
}

function textOf(bytes: Uint8Array): string {
  // C# code that uses Encoding.Unicode sends UTF-16, with or without a mark.
  const wide = (bytes[0] === 0xff && bytes[1] === 0xfe) || bytes[1] === 0;
  try {
    return new TextDecoder(wide ? 'utf-16le' : 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    throw new SoapchainError('XML_ENCODING', 'the zipped content of the Body is neither UTF-8 nor UTF-16');
  }
}

async function unpack(message: Message, settings: Settings): Promise<void> {
  const element = await operationElement(message);
  const packed = element && !element.element() ? decodeBase64(element.text) : undefined;
  if (element === undefined || packed === undefined || formatOf(packed) !== 'gzip') return;
  const { limits } = message.call;
  const { head } = await peek(inflated(streamOf(packed), capOf(settings, message.call)), Infinity);
  // The Envelope and the Body are two levels that the content does not see.
  element.children = parseContent(textOf(head), element, { limits: { ...limits, depth: limits.depth - 2 } });
}

/** Its place leaves room for encryption on the wire side, since ciphertext does not compress. */
export const bodyMode = {
  name: 'zip',
  layer: 'xml',
  group: 'high',
  priority: 150,
  initialize: (settings: Settings): Hooks => ({
    afterSerialize: (message) => pack(message, settings),
    beforeDeserialize: (message) => unpack(message, settings),
  }),
} as const;
