import { createHash, type KeyObject, X509Certificate } from 'node:crypto';
import forge from 'node-forge';

type Node = forge.asn1.Asn1;

/** What Node's certificate does not tell. */
interface Fields {
  readonly keyIdentifier: Buffer;
  readonly pathLength: number;
  /** The first byte of keyUsage; all bits set if there is no such extension. */
  readonly keyUsage: number;
  readonly signatureAlgorithm: string;
  /** The OIDs of extensions that restrict it in ways that are not checked here. */
  readonly unchecked: readonly string[];
}

const NAME_CONSTRAINTS = '2.5.29.30';
// Subject key identifier, key usage, alternative names, basic constraints, policies, authority key identifier, extended key usage.
const UNDERSTOOD = /^2\.5\.29\.(14|15|17|18|19|32|35|37)$/;

export const childrenOf = (node: Node): Node[] => node.value as Node[];
export const bytesOf = (binary: string): Buffer => Buffer.from(binary, 'latin1');
export const derOf = (node: Node): Buffer => bytesOf(forge.asn1.toDer(node).getBytes());

export function parseDer(bytes: Uint8Array | string): Node {
  const binary = typeof bytes === 'string' ? bytes : Buffer.from(bytes).toString('latin1');
  return forge.asn1.fromDer(binary, { decodeBitStrings: false } as unknown as boolean);
}

function readFields(raw: Buffer): Fields {
  const [tbs, algorithm] = childrenOf(parseDer(raw));
  const oidOf = (node: Node) => forge.asn1.derToOid(forge.util.createBuffer(childrenOf(node)[0].value as string));
  const holder = childrenOf(tbs).find((node) => node.tagClass === forge.asn1.Class.CONTEXT_SPECIFIC && node.type === 3);
  const extensions = (holder ? childrenOf(childrenOf(holder)[0]) : []).map((node) => {
    const parts = childrenOf(node);
    return {
      oid: oidOf(node),
      critical: parts.length === 3 && parts[1].value !== '\0',
      value: parts.at(-1)?.value as string,
    };
  });
  const extension = (oid: string) => {
    const found = extensions.find((it) => it.oid === oid);
    return found && parseDer(found.value);
  };
  const publicKey = childrenOf(tbs).filter((node) => node.tagClass === forge.asn1.Class.UNIVERSAL)[5];
  const identifier = extension('2.5.29.14')?.value as string | undefined;
  const constraints = extension('2.5.29.19');
  const pathLength = constraints && childrenOf(constraints).find((node) => node.type === forge.asn1.Type.INTEGER);
  return {
    // RFC 5280, section 4.2.1.2, for a certificate that does not state it.
    keyIdentifier: identifier
      ? bytesOf(identifier)
      : createHash('sha1')
          .update(bytesOf(childrenOf(publicKey)[1].value as string).subarray(1))
          .digest(),
    pathLength: pathLength ? Number.parseInt(bytesOf(pathLength.value as string).toString('hex'), 16) : Infinity,
    keyUsage: (extension('2.5.29.15')?.value as string | undefined)?.charCodeAt(1) ?? 0xff,
    signatureAlgorithm: oidOf(algorithm),
    unchecked: extensions
      .filter(({ oid, critical }) => oid === NAME_CONSTRAINTS || (critical && !UNDERSTOOD.test(oid)))
      .map(({ oid }) => oid),
  };
}

/** Node gives a name one part a line, root first; XML Signature wants RFC 4514's order. */
const distinguished = (name = ''): string => name.split('\n').reverse().join(',');

/** A certificate with all that messages name it by, each worked out once. */
export class Certificate {
  readonly x509: X509Certificate;
  readonly publicKey: KeyObject;
  readonly base64: string;
  readonly subject: string;
  readonly issuer: string;
  /** In decimal. */
  readonly serialNumber: string;
  readonly thumbprint: Buffer;
  readonly notBefore: number;
  readonly notAfter: number;
  /** The size of an RSA key. */
  readonly bits: number | undefined;
  #fields: Fields | undefined;
  #spki: Buffer | undefined;

  constructor(source: Uint8Array | X509Certificate) {
    const x509 = source instanceof X509Certificate ? source : new X509Certificate(source);
    const serial = x509.serialNumber;
    this.x509 = x509;
    this.publicKey = x509.publicKey;
    this.base64 = x509.raw.toString('base64');
    this.subject = distinguished(x509.subject);
    this.issuer = distinguished(x509.issuer);
    this.serialNumber = `${serial.startsWith('-') ? '-' : ''}${BigInt(`0x${serial.replace('-', '')}`)}`;
    this.thumbprint = createHash('sha1').update(x509.raw).digest();
    this.notBefore = Date.parse(x509.validFrom);
    this.notAfter = Date.parse(x509.validTo);
    if (Number.isNaN(this.notBefore + this.notAfter))
      throw new RangeError('the dates of the certificate cannot be read');
    this.bits = this.publicKey.asymmetricKeyDetails?.modulusLength;
  }

  /** The public key as DER. Exporting it costs several times as much as verifying a signature. */
  get spki(): Buffer {
    this.#spki ??= this.publicKey.export({ type: 'spki', format: 'der' });
    return this.#spki;
  }

  get fields(): Fields {
    this.#fields ??= readFields(this.x509.raw);
    return this.#fields;
  }
}
