// Reads keys and certificates from PEM, DER and PKCS#12.
import { createPrivateKey, KeyObject, X509Certificate } from 'node:crypto';
import { decodeText } from '@soapchain/xml';
import forge from 'node-forge';
import { type CertificateSource, invalid, type KeyOptions } from '../options.ts';
import { Certificate, childrenOf, derOf, parseDer } from './certificate.ts';

interface Contents {
  readonly keys: KeyObject[];
  readonly certificates: Certificate[];
}

/** A certificate with its issuers after it, and its private key unless something else signs. */
export interface Identity {
  readonly key: KeyObject | undefined;
  readonly chain: readonly Certificate[];
}

function fromPem(given: string, passphrase: string | undefined): Contents {
  // In an environment variable, line breaks often stand as \n.
  const text = given.replace(/\\r|\r/g, '').replaceAll('\\n', '\n');
  const blocks = [...text.matchAll(/-----BEGIN ([A-Z\d ]+)-----(.*?)-----END \1-----/gs)];
  if (blocks.length === 0) throw new Error('expected PEM text or the bytes of a file; a path must be read first');
  const tidy = ([, label, content]: string[]) =>
    `-----BEGIN ${label}-----\n${content.trim().replace(/^[ \t]+|[ \t]+$/gm, '')}\n-----END ${label}-----\n`;
  return {
    keys: blocks
      .filter(([, label]) => label.endsWith('PRIVATE KEY'))
      .map((block) => createPrivateKey({ key: tidy(block), passphrase: passphrase ?? '' })),
    certificates: blocks
      .filter(([, label]) => label.endsWith('CERTIFICATE'))
      .map(([, , content]) => new Certificate(Buffer.from(content, 'base64'))),
  };
}

const bagsOf = (container: forge.asn1.Asn1, password: string): forge.pkcs12.Bag[] =>
  forge.pkcs12.pkcs12FromAsn1(container, false, password).safeContents.flatMap(({ safeBags }) => safeBags);

/**
 * PBES2 takes a password as UTF-8, while the MAC and the older ciphers take it as UTF-16, and node-forge gives all the
 * same. One file may mix them, so each of its safes is opened alone. The MAC is left out: it has been checked before.
 */
function bagsSafeBySafe(bytes: Uint8Array, passphrase: string): forge.pkcs12.Bag[] {
  const { Class, Type, create } = forge.asn1;
  const sequence = (...children: forge.asn1.Asn1[]) => create(Class.UNIVERSAL, Type.SEQUENCE, true, children);
  const [version, content] = childrenOf(parseDer(bytes));
  const [, holder] = childrenOf(content);
  const [{ value }] = childrenOf(holder);
  const safes = parseDer(typeof value === 'string' ? value : value.map((piece) => piece.value).join(''));
  return childrenOf(safes).flatMap((safe) => {
    holder.value = [create(Class.UNIVERSAL, Type.OCTETSTRING, false, forge.asn1.toDer(sequence(safe)).getBytes())];
    try {
      return bagsOf(sequence(version, content), forge.util.encodeUtf8(passphrase));
    } catch {
      return bagsOf(sequence(version, content), passphrase);
    }
  });
}

/** node-forge writes the outer signature algorithm anew. RFC 5280, section 4.1.1.2, has it equal to the signed one. */
function asIssued(certificate: forge.pki.Certificate): forge.asn1.Asn1 {
  const written = forge.pki.certificateToAsn1(certificate);
  const [signed, , signature] = childrenOf(written);
  const [, algorithm] = childrenOf(signed).filter(({ tagClass }) => tagClass === forge.asn1.Class.UNIVERSAL);
  written.value = [signed, algorithm, signature];
  return written;
}

function fromPkcs12(bytes: Uint8Array, passphrase = ''): Contents {
  let bags: forge.pkcs12.Bag[];
  try {
    bags = bagsOf(parseDer(bytes), passphrase);
  } catch (error) {
    if (/^[\x20-\x7e]*$/.test(passphrase) || /MAC/.test(String(error))) throw error;
    bags = bagsSafeBySafe(bytes, passphrase);
  }
  const isCertificate = (bag: forge.pkcs12.Bag) => bag.type === forge.pki.oids.certBag;
  return {
    keys: bags
      .filter((bag) => !isCertificate(bag) && (bag.key || bag.asn1))
      .map(({ key, asn1 }) =>
        createPrivateKey(key ? forge.pki.privateKeyToPem(key) : { key: derOf(asn1), format: 'der', type: 'pkcs8' }),
      ),
    certificates: bags
      .filter(isCertificate)
      .map(({ cert, asn1 }) => new Certificate(derOf(cert ? asIssued(cert) : asn1))),
  };
}

function fromDer(bytes: Uint8Array, passphrase: string | undefined): Contents {
  const key = Buffer.from(bytes);
  const [first] = childrenOf(parseDer(bytes));
  if (first.value === '\x03') return fromPkcs12(bytes, passphrase);
  try {
    return { keys: [], certificates: [new Certificate(key)] };
  } catch {
    const type = first.value === '\x01' ? 'sec1' : childrenOf(parseDer(bytes)).length >= 9 ? 'pkcs1' : 'pkcs8';
    return { keys: [createPrivateKey({ key, format: 'der', type, passphrase: passphrase ?? '' })], certificates: [] };
  }
}

function contentsOf(
  source: CertificateSource | KeyObject | undefined,
  passphrase: string | undefined,
  option: string,
): Contents {
  if (source === undefined) return { keys: [], certificates: [] };
  if (source instanceof KeyObject) return { keys: [source], certificates: [] };
  try {
    if (source instanceof X509Certificate) return { keys: [], certificates: [new Certificate(source)] };
    if (typeof source === 'string') return fromPem(source, passphrase);
    if (source[0] === 0x30 && source[1] >= 0x70) return fromDer(source, passphrase);
    // What stands around the blocks, such as a friendly name, may be in any code page.
    return fromPem(
      source[0] >= 0xfe || source[1] === 0 ? decodeText(source) : Buffer.from(source).toString('latin1'),
      passphrase,
    );
  } catch (cause) {
    const { message } = cause as Error;
    const hint = /decrypt|password|passphrase|MAC/i.test(message) ? '; is the passphrase right?' : '';
    throw invalid(`${option} cannot be read: ${message}${hint}`, cause);
  }
}

export function certificatesIn(
  sources: CertificateSource | readonly CertificateSource[],
  option: string,
  passphrase?: string,
): Certificate[] {
  return [sources].flat().flatMap((source) => {
    const { certificates } = contentsOf(source, passphrase, option);
    if (certificates.length === 0) throw invalid(`${option} holds no certificate`);
    return certificates;
  });
}

/** Of a chain in any order, the certificate that has issued none of the others. */
export function leafOf(certificates: readonly Certificate[]): Certificate {
  return (
    certificates.find((it) => !certificates.some((other) => other !== it && other.issuer === it.subject)) ??
    certificates[0]
  );
}

/** With `needs`, says what has to be there: decrypting can do without a certificate, and a signer without a key. */
export function identityOf(
  { key: source, certificate, passphrase }: KeyOptions,
  option: string,
  needs: { key: boolean; certificate: boolean },
): Identity {
  const contents = contentsOf(source, passphrase, `${option}.key`);
  const all = [
    ...(certificate === undefined ? [] : certificatesIn(certificate, `${option}.certificate`, passphrase)),
    ...contents.certificates,
  ];
  const [key]: (KeyObject | undefined)[] = contents.keys;
  if (needs.key && key?.type !== 'private') throw invalid(`${option}.key: expected a private key`);
  if (all.length === 0 && needs.certificate) throw invalid(`${option}.certificate is missing`);
  if (all.length === 0) return { key, chain: [] };
  const leaf = key ? all.find(({ x509 }) => x509.checkPrivateKey(key)) : leafOf(all);
  if (leaf === undefined) throw invalid(`${option}.certificate is not the certificate of ${option}.key`);
  const chain = new Map([[leaf.base64, leaf]]);
  for (const { issuer } of chain.values()) {
    const parent = all.find(({ subject }) => subject === issuer);
    if (parent && !chain.has(parent.base64)) chain.set(parent.base64, parent);
  }
  return { key, chain: [...chain.values()] };
}
