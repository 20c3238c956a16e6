import { createHash, createPrivateKey, generateKeyPairSync, randomBytes, sign, X509Certificate } from 'node:crypto';
import forge from 'node-forge';
import { childrenOf, derOf, parseDer } from './certificate.ts';

/** PEM, as `sign` and `decrypt` take it. */
export interface TestCertificate {
  readonly key: string;
  readonly certificate: string;
}

interface Options {
  /** By default it is self-signed. */
  issuer?: TestCertificate;
  /** Makes it a CA; a number is how many CAs it may have below it. */
  ca?: boolean | number;
  type?: 'rsa' | 'ec';
  /** By default, from an hour ago and for a year. */
  notBefore?: Date;
  notAfter?: Date;
}

const { asn1 } = forge;
const { Type, Class } = asn1;
type Node = forge.asn1.Asn1;

const primitive = (type: number, value: Buffer | string): Node =>
  asn1.create(Class.UNIVERSAL, type, false, value.toString('latin1'));
const sequence = (...nodes: Node[]): Node => asn1.create(Class.UNIVERSAL, Type.SEQUENCE, true, nodes);
const tagged = (tag: number, node: Node): Node => asn1.create(Class.CONTEXT_SPECIFIC, tag, true, [node]);
const oid = (text: string): Node => primitive(Type.OID, asn1.oidToDer(text).getBytes());
const extension = (id: string, value: Node): Node => sequence(oid(id), primitive(Type.OCTETSTRING, derOf(value)));
const time = (date: Date): Node =>
  date.getUTCFullYear() < 2050
    ? primitive(Type.UTCTIME, asn1.dateToUtcTime(date))
    : primitive(Type.GENERALIZEDTIME, asn1.dateToGeneralizedTime(date));

/** Makes a key and a certificate for tests. It also serves for TLS on localhost. */
export function createTestCertificate(commonName: string, options: Options = {}): TestCertificate {
  const {
    issuer,
    ca = false,
    type = 'rsa',
    notBefore = new Date(Date.now() - 3_600_000),
    notAfter = new Date(Date.now() + 365 * 86_400_000),
  } = options;
  const { publicKey, privateKey } =
    type === 'ec'
      ? generateKeyPairSync('ec', { namedCurve: 'P-256' })
      : generateKeyPairSync('rsa', { modulusLength: 2048 });
  const signingKey = issuer ? createPrivateKey(issuer.key) : privateKey;
  const algorithm =
    signingKey.asymmetricKeyType === 'ec'
      ? sequence(oid('1.2.840.10045.4.3.2'))
      : sequence(oid('1.2.840.113549.1.1.11'), primitive(Type.NULL, ''));
  const subject = sequence(
    asn1.create(Class.UNIVERSAL, Type.SET, true, [
      sequence(oid('2.5.4.3'), primitive(Type.UTF8, Buffer.from(commonName))),
    ]),
  );
  const keyInfo = publicKey.export({ type: 'spki', format: 'der' });
  const constraints = [
    ...(ca === false ? [] : [primitive(Type.BOOLEAN, '\xff')]),
    ...(typeof ca === 'number' ? [primitive(Type.INTEGER, Buffer.of(ca))] : []),
  ];
  const hosts = [
    asn1.create(Class.CONTEXT_SPECIFIC, 2, false, 'localhost'),
    asn1.create(Class.CONTEXT_SPECIFIC, 7, false, '\x7f\0\0\x01'),
  ];
  const tbs = sequence(
    tagged(0, primitive(Type.INTEGER, '\x02')),
    primitive(Type.INTEGER, Buffer.concat([Buffer.of(1), randomBytes(11)])),
    algorithm,
    issuer ? childrenOf(childrenOf(parseDer(new X509Certificate(issuer.certificate).raw))[0])[5] : subject,
    sequence(time(notBefore), time(notAfter)),
    subject,
    parseDer(keyInfo),
    tagged(
      3,
      sequence(
        extension('2.5.29.19', sequence(...constraints)),
        extension('2.5.29.14', primitive(Type.OCTETSTRING, createHash('sha1').update(keyInfo).digest())),
        extension('2.5.29.17', sequence(...hosts)),
      ),
    ),
  );
  const signature = primitive(Type.BITSTRING, Buffer.concat([Buffer.of(0), sign('sha256', derOf(tbs), signingKey)]));
  return {
    key: privateKey.export({ type: 'pkcs8', format: 'pem' }) as string,
    certificate: new X509Certificate(derOf(sequence(tbs, algorithm, signature))).toString(),
  };
}
