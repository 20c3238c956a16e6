import type { Message } from '@soapchain/core';
import { XmlElement, type XmlNode } from '@soapchain/xml';

const W3C = 'http://www.w3.org/2005/08/addressing';
const SUBMISSION = 'http://schemas.xmlsoap.org/ws/2004/08/addressing';

export const VERSIONS = {
  '1.0': {
    namespace: W3C,
    anonymous: `${W3C}/anonymous`,
    fault: `${W3C}/soap/fault`,
    invalid: 'InvalidAddressingHeader',
    missing: 'MessageAddressingHeaderRequired',
  },
  '2004/08': {
    namespace: SUBMISSION,
    anonymous: `${SUBMISSION}/role/anonymous`,
    fault: `${SUBMISSION}/fault`,
    invalid: 'InvalidMessageInformationHeader',
    missing: 'MessageInformationHeaderRequired',
  },
};

export type Version = (typeof VERSIONS)[keyof typeof VERSIONS];

export const NAMES = ['To', 'From', 'ReplyTo', 'FaultTo', 'Action', 'MessageID', 'RelatesTo'];

export const newMessageId = (): string => `urn:uuid:${crypto.randomUUID()}`;

export function element({ namespace }: Version, name: string, ...children: XmlNode[]): XmlElement {
  return Object.assign(new XmlElement(namespace, name, 'wsa'), { children });
}

/** The headers with a name, whichever role they are for. */
export function named({ headers }: Message, { namespace }: Version, name: string): XmlElement[] {
  return [...headers]
    .filter((header) => header.namespace === namespace && header.name === name)
    .map((header) => header.element);
}

/** Adds a header unless the caller has given it already, so that there is one of each. */
export function ensure(message: Message, version: Version, header: XmlElement, mustUnderstand?: boolean): XmlElement {
  const [given = header, ...more] = named(message, version, header.localName);
  if (more.length > 0) message.headers.delete({ namespace: version.namespace, name: header.localName });
  if (given === header || more.length > 0) message.headers.add(given, { mustUnderstand });
  return given;
}
