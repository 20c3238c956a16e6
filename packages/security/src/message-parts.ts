import type { Message } from '@soapchain/core';
import { SoapchainError } from '@soapchain/core';
import { parseXml, type XmlElement } from '@soapchain/xml';
import { refusal } from './algorithms.ts';
import type { Settings } from './settings.ts';

/** From the text, so that what is signed is exactly what a reader of the message will see. */
export async function freshTree(message: Message): Promise<XmlElement> {
  const limits = { depth: Infinity, attributes: Infinity };
  const document = parseXml(await message.body.text(), { limits, lazyDepth: 2 });
  message.body = document;
  return document.root;
}

/** A MIME part that no value stands for is covered by nothing, so it may not travel with what is signed or encrypted. */
export function checkOtherParts(
  { direction, otherParts }: Message,
  { sign, encrypt, verify, decrypt }: Settings['options'],
) {
  if (otherParts.length === 0 || !(direction === 'out' ? sign || encrypt : verify || decrypt)) return;
  throw direction === 'out'
    ? refusal('only the XML is signed or encrypted, which would leave attachments unprotected')
    : new SoapchainError(
        'INVALID_MESSAGE',
        'the message has an attachment outside the XML that is signed or encrypted',
      );
}
