import { createHash, createHmac, type KeyObject, verify } from 'node:crypto';
import { type CanonicalOptions, canonicalize, type XmlElement } from '@soapchain/xml';
import type { DigestName } from '../algorithms.ts';
import { DIGESTS, HMACS, SIGNATURES } from '../algorithms.ts';
import { idOf, newId, node } from '../elements.ts';
import type { Certificate } from '../keys/certificate.ts';
import { childrenOf, readDer } from '../keys/der.ts';
import { isSignatureValue, signatureValueOf } from '../keys/signature-value.ts';
import { C14N, EXC_C14N, STR_TRANSFORM, WSSE, XSI } from '../namespaces.ts';
import type { SignOptions } from '../options.ts';
import { invalid } from '../options.ts';
import { childrenIf } from '../parts.ts';
import type { Signing } from '../settings.ts';
import { keyFrom } from '../tokens/derived-key.ts';
import type { KeyToken } from '../tokens/secret.ts';
import { impliedToken, keyInfoFor } from '../tokens/x509.ts';

/** An element with its ancestors, root first. */
export type Placed = readonly [element: XmlElement, ancestors: readonly XmlElement[]];

export function digestOf(element: XmlElement, hash: string, options: CanonicalOptions): Buffer {
  const digest = createHash(hash);
  canonicalize(element, (text) => digest.update(text), options);
  return digest.digest();
}

export function canonicalBytes(element: XmlElement, options: CanonicalOptions): Buffer {
  let text = '';
  canonicalize(element, (piece) => (text += piece), options);
  return Buffer.from(text);
}

/** WS-Security 1.1, section 8.3: a token's canonical form states the default namespace at its top, even an empty one. */
export function canonicalToken(token: XmlElement, write: (text: string) => void, options: CanonicalOptions): void {
  let atTop = true;
  canonicalize(
    token,
    (text) => {
      write(atTop ? text.replace(/^<[^ >]+(?=>| (?!xmlns=))/, '$& xmlns=""') : text);
      atTop = false;
    },
    { ...options, inclusivePrefixes: ['#default', ...(options.inclusivePrefixes ?? [])] },
  );
}

/** The exclusive form leaves out a prefix that only a value uses, as in `xsi:type`. Listing it gets its meaning signed. */
function prefixesInValues(element: XmlElement, found = new Set<string>()): Set<string> {
  for (const { namespace, localName, value } of element.attributes) {
    notePrefix(value, element, found);
    // An element with no prefix uses the default namespace itself.
    if (element.prefix !== '' && namespace === XSI && localName === 'type' && !value.includes(':'))
      found.add('#default');
  }
  for (const child of childrenIf(element, (xml) => mayUsePrefixes(xml, element))) {
    if (typeof child === 'string') notePrefix(child, element, found);
    else if (child.kind === 'element') prefixesInValues(child, found);
  }
  return found;
}

/** Whether a value in some content may begin with a prefix that is declared. It errs toward yes. */
function mayUsePrefixes(xml: string, element: XmlElement): boolean {
  if (xml.includes('&#') || xml.includes('![') || (xml.includes('=') && /type\s*=/.test(xml))) return true;
  const declared = new Set(Array.from(xml.matchAll(/xmlns:([^\s=]+)/g), ([, prefix]) => prefix));
  for (const [, prefix] of xml.includes(':') ? xml.matchAll(/[>"']\s*([^\s<>"':]+)\s*:/g) : [])
    if (declared.has(prefix) || element.resolve(prefix) !== undefined) return true;
  return false;
}

function notePrefix(value: string, element: XmlElement, found: Set<string>): void {
  const colon = value.length < 256 ? value.indexOf(':') : -1;
  const prefix = colon > 0 ? value.slice(0, colon).trim() : '';
  if (prefix !== '' && element.resolve(prefix) !== undefined) found.add(prefix);
}

/** XML Signature wants the two numbers of ECDSA side by side, where a KMS tends to give DER. */
function rawOf(der: Buffer, key: KeyObject): Buffer {
  const size = Buffer.from(key.export({ format: 'jwk' }).x as string, 'base64url').length;
  return Buffer.concat(
    childrenOf(readDer(der)).map(({ content }) => Buffer.concat([Buffer.alloc(size), content]).subarray(-size)),
  );
}

async function signatureOf(data: Buffer, { key, chain, algorithm, options }: Signing): Promise<Buffer> {
  const { hash, key: type } = SIGNATURES[algorithm];
  if (options.signer === undefined) return signatureValueOf(hash, data, key as KeyObject);
  const given = Buffer.from(await options.signer(data, algorithm));
  const [{ publicKey }] = chain;
  if (verify(hash, data, publicKey, given)) return type === 'ec' ? rawOf(given, publicKey) : given;
  if (isSignatureValue(hash, data, publicKey, given)) return given;
  throw invalid(`what signer returned is not an ${algorithm} signature by the key of its certificate`);
}

/** A key as one signature uses it. */
export interface SigningKey {
  readonly method: string;
  readonly digest: DigestName;
  readonly exclusive: boolean;
  readonly keyInfo: XmlElement;
  /** The token that it is, or comes from, if the message holds that. */
  readonly token: XmlElement | undefined;
  /** What must stand before the signature, and is not in the header yet. */
  readonly before: readonly XmlElement[];
  readonly certificate?: Certificate;
  sign(data: Buffer): Promise<Buffer> | Buffer;
}

/** @param named a token that stands for the certificate's key, such as a SAML assertion */
export function certificateKey(signing: Signing, named?: KeyToken): SigningKey {
  const { chain, algorithm, options } = signing;
  const { keyInfo, token } = named
    ? { keyInfo: node('ds:KeyInfo', {}, named.reference()), token: named.element }
    : keyInfoFor(chain, options.keyReference ?? 'token');
  return {
    method: SIGNATURES[algorithm].uri,
    digest: options.digest ?? SIGNATURES[algorithm].hash,
    exclusive: options.canonicalization !== 'inclusive',
    keyInfo,
    token,
    before: token && !named ? [token] : [],
    certificate: chain[0],
    sign: (data) => signatureOf(data, signing),
  };
}

/** The HMAC has the hash of the algorithm that a certificate would sign with. */
export function sharedKey(token: KeyToken, { algorithm, digest, canonicalization }: SignOptions = {}): SigningKey {
  const hash = token.hash ?? (algorithm ? SIGNATURES[algorithm].hash : (digest ?? 'sha256'));
  // WS-SecurityPolicy, section 6.1: 192 bits in all but the Basic128 suites.
  const key = keyFrom(token, Math.min(24, token.bytes?.length ?? 0));
  return {
    method: HMACS[hash].uri,
    digest: token.hash ?? digest ?? hash,
    exclusive: canonicalization !== 'inclusive',
    keyInfo: node('ds:KeyInfo', {}, key.reference()),
    token: token.element,
    before: key.element ? [key.element] : [],
    sign: (data) => createHmac(hash, key.bytes).update(data).digest(),
  };
}

/** Appends a signature over some parts to the Security header, after the token that it needs, and returns it. */
export async function appendSignature(
  [security, around]: Placed,
  parts: readonly Placed[],
  key: SigningKey,
  withToken = false,
  /** A token that is covered through this SecurityTokenReference. */
  [indirect, through]: readonly [token?: XmlElement, reference?: XmlElement] = [],
): Promise<XmlElement> {
  const { exclusive, digest, keyInfo, token, certificate } = key;
  const method = { Algorithm: exclusive ? EXC_C14N : C14N };
  const inside = [...around, security];
  security.children.push(...key.before);

  const signature = node('ds:Signature', { Id: newId() });
  const reference = (URI: string, transform: XmlElement, value: Buffer) =>
    node(
      'ds:Reference',
      { URI },
      node('ds:Transforms', {}, transform),
      node('ds:DigestMethod', { Algorithm: DIGESTS[digest].uri }),
      node('ds:DigestValue', {}, value.toString('base64')),
    );
  const transformed = (named: XmlElement, [meant, ancestors]: Placed) => {
    const hash = createHash(digest);
    canonicalToken(meant, (text) => hash.update(text), { exclusive: true, ancestors });
    const parameters = node(
      'wsse:TransformationParameters',
      {},
      node('ds:CanonicalizationMethod', { Algorithm: EXC_C14N }),
    );
    return reference(`#${idOf(named)}`, node('ds:Transform', { Algorithm: STR_TRANSFORM }, parameters), hash.digest());
  };
  const direct = ([element, ancestors]: Placed) => {
    if (through && element === indirect) return transformed(through, [element, ancestors]);
    const URI = `#${idOf(element)}`;
    const inclusivePrefixes = exclusive ? [...prefixesInValues(element)] : [];
    const list =
      inclusivePrefixes.length > 0 && node('ec:InclusiveNamespaces', { PrefixList: inclusivePrefixes.join(' ') });
    const value = digestOf(element, digest, { exclusive, inclusivePrefixes, ancestors });
    return reference(URI, node('ds:Transform', method, list), value);
  };
  const toCertificate = () => {
    const named = keyInfo.element(WSSE, 'SecurityTokenReference');
    if (token || !named) return direct(token ? [token, inside] : [keyInfo, [...inside, signature]]);
    return transformed(named, [impliedToken(certificate as Certificate, named.prefix), []]);
  };
  const addsToken = withToken && (token ?? certificate) && !parts.some(([element]) => element === token);
  const references = [...parts.map(direct), ...(addsToken ? [toCertificate()] : [])];
  const signedInfo = node(
    'ds:SignedInfo',
    {},
    node('ds:CanonicalizationMethod', method),
    node('ds:SignatureMethod', { Algorithm: key.method }),
    ...references,
  );
  signature.children.push(signedInfo);
  const value = await key.sign(canonicalBytes(signedInfo, { exclusive, ancestors: [...inside, signature] }));
  signature.children.push(node('ds:SignatureValue', {}, value.toString('base64')), keyInfo);
  security.children.push(signature);
  return signature;
}
