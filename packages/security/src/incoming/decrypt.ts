import { createDecipheriv, type DecipherGCM } from 'node:crypto';
import { parseContent, type XmlElement, type XmlNode } from '@soapchain/xml';
import { algorithmAt, CIPHERS, type CipherName, refusal } from '../algorithms.ts';
import { DS, WSSE11, XENC } from '../namespaces.ts';
import { envelopeOf, is, required } from '../parts.ts';
import { cipherValue } from '../tokens/encrypted-key.ts';
import type { Secret } from '../tokens/secret.ts';
import type { Inbound } from './inbound.ts';
import type { Candidate } from './secrets.ts';
import { keysNamedBy } from './secrets.ts';

const TAG_BYTES = 16;
const utf8 = new TextDecoder('utf-8', { fatal: true });

function decipher(name: CipherName, secret: Buffer, bytes: Buffer): Buffer {
  const { cipher, ivBytes } = CIPHERS[name];
  const gcm = name.endsWith('gcm');
  const stream = createDecipheriv(
    cipher,
    secret,
    bytes.subarray(0, ivBytes),
    gcm ? ({ authTagLength: TAG_BYTES } as object) : undefined,
  ).setAutoPadding(false);
  if (gcm) (stream as DecipherGCM).setAuthTag(bytes.subarray(-TAG_BYTES));
  const plain = stream.update(bytes.subarray(ivBytes, gcm ? -TAG_BYTES : undefined));
  stream.final();
  if (gcm) return plain;
  // XML Encryption, section 5.2: only the last byte of the padding is fixed.
  const padding = plain[plain.length - 1];
  if (!(padding >= 1 && padding <= ivBytes)) throw new Error('bad padding');
  return plain.subarray(0, -padding);
}

/** Decrypts the parts of one message. A key is unwrapped only when something needs it. */
export class Decryptor {
  readonly #inbound: Inbound;

  constructor(inbound: Inbound) {
    this.#inbound = inbound;
  }

  /** @param key the EncryptedKey that holds the list, if one does */
  async list(list: XmlElement, key: XmlElement | undefined): Promise<void> {
    const references = list.elements(XENC, 'DataReference');
    this.#inbound.spendReferences(references.length);
    for (const reference of references) {
      const { element, ancestors } = this.#inbound.resolve(reference.attribute('URI'));
      if (is(element, WSSE11, 'EncryptedHeader'))
        await this.data(required(element, XENC, 'EncryptedData'), [...ancestors, element], key);
      else await this.data(element, ancestors, key);
    }
  }

  /** Decrypts, and leaves the message as it is. `place` is where the plaintext would stand. */
  async read(
    data: XmlElement,
    place: readonly XmlElement[],
    given: XmlElement | undefined,
  ): Promise<{ nodes: XmlNode[]; secret: Secret; cipher: CipherName }> {
    const inbound = this.#inbound;
    const { settings, limits } = inbound;
    const name = algorithmAt(CIPHERS, required(data, XENC, 'EncryptionMethod').attribute('Algorithm'), settings.allow);
    if (settings.options.decrypt?.algorithms?.includes(name) === false)
      throw refusal(`${name} is not in decrypt.algorithms`);
    const bytes = cipherValue(data);
    const parent = place[place.length - 1];
    const keys = await keysNamedBy(given ?? required(data, DS, 'KeyInfo'), inbound, CIPHERS[name].keyBytes);
    inbound.hasDecrypted = true;
    inbound.usedCbc ||= name.endsWith('cbc');
    const read = ({ secret, key }: Candidate) => {
      try {
        const nodes = parseContent(utf8.decode(decipher(name, key, bytes)), parent, {
          limits: { ...limits, depth: limits.depth - place.length + 1 },
          lazyDepth: 1,
        });
        return { nodes, secret, cipher: name };
      } catch (error) {
        if ((error as { code?: string }).code === 'LIMIT_EXCEEDED') throw error;
        return undefined;
      }
    };
    const plain = keys.reduce<ReturnType<typeof read>>((found, key) => found ?? read(key), undefined);
    if (plain === undefined)
      throw refusal(`the data in ${parent.localName} cannot be decrypted: it was changed, or encrypted to another key`);
    inbound.check(true, () => `the data in ${parent.localName} was decrypted with ${name}`);
    return plain;
  }

  async data(data: XmlElement, ancestors: readonly XmlElement[], given: XmlElement | undefined): Promise<void> {
    const inbound = this.#inbound;
    const { envelope } = inbound;
    const wrapped = is(ancestors.at(-1), WSSE11, 'EncryptedHeader');
    const place = wrapped ? ancestors.slice(0, -1) : ancestors;
    if (!is(data, XENC, 'EncryptedData') || place.length < 2)
      throw refusal(`expected EncryptedData in the Header or the Body, found ${data.localName}`);
    const parent = place[place.length - 1];
    const { nodes, secret, cipher } = await this.read(data, place, given);
    inbound.cipher = cipher;
    inbound.decryptedUnder.add(secret);

    const replaced = wrapped ? ancestors[ancestors.length - 1] : data;
    const at = parent.children.indexOf(replaced);
    const isBlank = (node: XmlNode) => typeof node === 'string' && node.trim() === '';
    if (parent.children.every((node) => node === replaced || isBlank(node))) inbound.decryptedContent.add(parent);
    parent.children = [...parent.children.slice(0, at), ...nodes, ...parent.children.slice(at + 1)];
    for (const node of nodes) {
      if (typeof node === 'string' || node.kind !== 'element') continue;
      inbound.decrypted.add(node);
      // A signature over the ciphertext vouches for what comes out of it.
      for (const { covered, inPlace } of inbound.signatures) {
        if (!covered.has(replaced) && !covered.has(data)) continue;
        covered.add(node);
        if (inPlace.has(replaced) || inPlace.has(data)) inPlace.add(node);
      }
    }
    inbound.forgetIds();
    envelopeOf(envelope.root);
  }
}
