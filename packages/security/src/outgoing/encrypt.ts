import { type CipherGCM, createCipheriv, randomBytes } from 'node:crypto';
import { writeXml, type XmlElement, type XmlNode } from '@soapchain/xml';
import { CIPHERS } from '../algorithms.ts';
import { newId, node } from '../elements.ts';
import type { Certificate } from '../keys/certificate.ts';
import { XENC } from '../namespaces.ts';
import type { EncryptOptions } from '../options.ts';
import { invalid } from '../options.ts';
import { keyFrom } from '../tokens/derived-key.ts';
import { cipherData, newWrappedKey } from '../tokens/encrypted-key.ts';
import type { KeyToken } from '../tokens/secret.ts';

/** Encrypts the parts of one message under one key: a shared one, or a new one that is wrapped for the recipient. */
export class Encryptor {
  readonly #cipher: (typeof CIPHERS)[keyof typeof CIPHERS];
  readonly #makeKey: () => KeyToken & { readonly bytes: Buffer };
  readonly #isShared: boolean;
  readonly #references: XmlElement[] = [];
  #key: (KeyToken & { readonly bytes: Buffer; readonly certificate?: XmlElement | undefined }) | undefined;

  constructor(options: EncryptOptions, recipient: Certificate | undefined, shared: KeyToken | undefined) {
    this.#cipher = CIPHERS[options.algorithm ?? 'aes256-gcm'];
    const { keyBytes } = this.#cipher;
    this.#isShared = shared !== undefined;
    this.#makeKey = shared ? () => keyFrom(shared, keyBytes) : () => newWrappedKey(keyBytes, recipient, options);
  }

  content(element: XmlElement): XmlElement {
    element.children = [this.#data(element.children, 'Content')];
    return element;
  }

  /** Returns what takes the element's place. */
  element(element: XmlElement, parent: XmlElement): XmlElement {
    return replace(parent, element, this.#data([element], 'Element'));
  }

  /** WS-Security 1.1, section 9.3: the wrapper shows the attributes by which SOAP processes the header. */
  header(element: XmlElement, parent: XmlElement): XmlElement {
    const wrapper = node('wsse11:EncryptedHeader', {}, this.#data([element], 'Element'));
    wrapper.attributes = element.attributes
      .filter(({ namespace }) => namespace === parent.namespace)
      .map((it) => ({ ...it, prefix: parent.prefix }));
    return replace(parent, element, wrapper);
  }

  /** What the Security header needs in order that the recipient can decrypt it all. */
  instructions(): { keys: XmlElement[]; steps: XmlElement[] } {
    if (this.#key === undefined) return { keys: [], steps: [] };
    const { element, certificate } = this.#key;
    const list = node('xenc:ReferenceList', {}, ...this.#references);
    if (this.#isShared) return { keys: element ? [element] : [], steps: [list] };
    element?.children.push(list);
    return { keys: [], steps: [certificate, element].filter((it) => it !== undefined) };
  }

  #data(nodes: readonly XmlNode[], type: 'Content' | 'Element'): XmlElement {
    const { uri, cipher: name, ivBytes, keyBytes } = this.#cipher;
    this.#key ??= this.#makeKey();
    if (this.#key.bytes.length !== keyBytes)
      throw invalid(`encrypt.algorithm: ${name} does not go with a shared key of ${8 * this.#key.bytes.length} bits`);
    const iv = randomBytes(ivBytes);
    const cipher = createCipheriv(name, this.#key.bytes, iv);
    const parts = [iv, cipher.update(nodes.map((it) => writeXml(it)).join(''), 'utf8'), cipher.final()];
    if (name.endsWith('gcm')) parts.push((cipher as CipherGCM).getAuthTag());
    const Id = newId();
    this.#references.push(node('xenc:DataReference', { URI: `#${Id}` }));
    return node(
      'xenc:EncryptedData',
      { Id, Type: XENC + type },
      node('xenc:EncryptionMethod', { Algorithm: uri }),
      node('ds:KeyInfo', {}, this.#key.reference()),
      cipherData(Buffer.concat(parts)),
    );
  }
}

function replace(parent: XmlElement, old: XmlElement, replacement: XmlElement): XmlElement {
  parent.children[parent.children.indexOf(old)] = replacement;
  return replacement;
}
