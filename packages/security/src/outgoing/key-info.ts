import type { XmlElement } from '@soapchain/xml';
import forge from 'node-forge';
import { type Certificate, derOf, parseDer } from '../keys/certificate.ts';
import { BASE64, PKI_PATH, SUBJECT_KEY_IDENTIFIER, THUMBPRINT, X509_V3 } from '../namespaces.ts';
import type { KeyReference } from '../options.ts';
import { idOf, node } from './elements.ts';

/** A PkiPath lists the issuers first. */
function pathOf(chain: readonly Certificate[]): string {
  const certificates = chain.map(({ x509 }) => parseDer(x509.raw)).reverse();
  return derOf(forge.asn1.create(forge.asn1.Class.UNIVERSAL, forge.asn1.Type.SEQUENCE, true, certificates)).toString(
    'base64',
  );
}

/** Names the first certificate of a chain as the X.509 Token Profile has it. A `token` goes in the Security header. */
export function keyInfoFor(
  chain: readonly Certificate[],
  how: KeyReference,
): { keyInfo: XmlElement; token?: XmlElement } {
  const [certificate] = chain;
  const referring = (content: XmlElement, type?: string) =>
    node('ds:KeyInfo', {}, node('wsse:SecurityTokenReference', { 'wsse11:TokenType': type }, content));
  const identified = (ValueType: string, bytes: Buffer) =>
    referring(node('wsse:KeyIdentifier', { EncodingType: BASE64, ValueType }, bytes.toString('base64')));
  switch (how) {
    case 'thumbprint':
      return { keyInfo: identified(THUMBPRINT, certificate.thumbprint) };
    case 'subjectKeyIdentifier':
      return { keyInfo: identified(SUBJECT_KEY_IDENTIFIER, certificate.fields.keyIdentifier) };
    case 'x509Data':
      return {
        keyInfo: node('ds:KeyInfo', {}, node('ds:X509Data', {}, node('ds:X509Certificate', {}, certificate.base64))),
      };
    case 'issuerSerial': {
      const parts = [
        node('ds:X509IssuerName', {}, certificate.issuer),
        node('ds:X509SerialNumber', {}, certificate.serialNumber),
      ];
      return { keyInfo: referring(node('ds:X509Data', {}, node('ds:X509IssuerSerial', {}, ...parts))) };
    }
    default: {
      const ValueType = how === 'token' ? X509_V3 : PKI_PATH;
      const token = node(
        'wsse:BinarySecurityToken',
        { EncodingType: BASE64, ValueType },
        how === 'token' ? certificate.base64 : pathOf(chain),
      );
      return {
        token,
        keyInfo: referring(
          node('wsse:Reference', { URI: `#${idOf(token)}`, ValueType }),
          how === 'token' ? undefined : PKI_PATH,
        ),
      };
    }
  }
}
