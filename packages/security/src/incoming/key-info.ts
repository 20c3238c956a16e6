// Finds the certificate that a KeyInfo names. Whether to believe it is not decided here.
import type { XmlElement } from '@soapchain/xml';
import { quoted, refusal } from '../algorithms.ts';
import { Certificate, childrenOf, derOf, parseDer } from '../keys/certificate.ts';
import { leafOf } from '../keys/containers.ts';
import { DS, PKI_PATH, SUBJECT_KEY_IDENTIFIER, THUMBPRINT, WSSE } from '../namespaces.ts';
import { is, only, required } from '../parts.ts';
import { bytesIn, type Inbound } from './inbound.ts';

const LONGEST_TOKEN = 64 * 1024;
const MOST_CERTIFICATES = 8;
const MOST_REMEMBERED = 256;

/** Parsing a certificate costs more than verifying a signature, and the same few come again and again. */
const remembered = new Map<string, Certificate[]>();

function certificatesIn(element: XmlElement, isPath: boolean): Certificate[] {
  if (element.text.length > LONGEST_TOKEN) throw refusal(`the ${element.localName} is too large`);
  const bytes = bytesIn(element);
  const key = `${isPath} ${bytes.toString('base64')}`;
  let certificates = remembered.get(key);
  if (certificates !== undefined) return certificates;
  try {
    certificates = (isPath ? childrenOf(parseDer(bytes)).slice(-MOST_CERTIFICATES).map(derOf) : [bytes]).map(
      (der) => new Certificate(der),
    );
  } catch {
    throw refusal(`the ${element.localName} holds no certificate`);
  }
  if (remembered.size >= MOST_REMEMBERED) remembered.clear();
  remembered.set(key, certificates);
  return certificates;
}

/** Toolkits write an issuer's name in many ways, so the serial number alone picks the candidates; the key then decides. */
function bySerial(issuerSerial: XmlElement, known: readonly Certificate[]): Certificate[] {
  const serial = required(issuerSerial, DS, 'X509SerialNumber')
    .text.trim()
    .replace(/^\+?0+(?=\d)/, '');
  return known.filter(({ serialNumber }) => serialNumber === serial);
}

/** The certificates that may be meant, of those sent along or `known`, and the issuers that came with them. */
export function namedBy(
  keyInfo: XmlElement | undefined,
  inbound: Inbound,
  known: readonly Certificate[],
): { candidates: readonly Certificate[]; issuers: readonly Certificate[] } {
  const sent = (chain: Certificate[]) => ({ candidates: chain.length > 0 ? [leafOf(chain)] : [], issuers: chain });
  const among = (candidates: readonly Certificate[]) => ({ candidates, issuers: [] });
  const holder = only(keyInfo, WSSE, 'SecurityTokenReference') ?? keyInfo;
  const reference = only(holder, WSSE, 'Reference');
  if (reference) {
    const { element } = inbound.resolve(reference.attribute('URI'));
    if (!is(element, WSSE, 'BinarySecurityToken')) throw refusal(`a key from a ${element.localName} is not supported`);
    return sent(certificatesIn(element, element.attribute('ValueType') === PKI_PATH));
  }
  const identifier = only(holder, WSSE, 'KeyIdentifier');
  if (identifier) {
    const type = identifier.attribute('ValueType');
    if (type === THUMBPRINT) return among(known.filter(({ thumbprint }) => thumbprint.equals(bytesIn(identifier))));
    if (type === SUBJECT_KEY_IDENTIFIER)
      return among(known.filter(({ fields }) => fields.keyIdentifier.equals(bytesIn(identifier))));
    if (/#X509(v3)?$/.test(type ?? '')) return sent(certificatesIn(identifier, false));
    throw refusal(`the key identifier ${quoted(type)} is not supported`);
  }
  const data = holder?.element(DS, 'X509Data');
  const inline = data?.elements(DS, 'X509Certificate').slice(0, MOST_CERTIFICATES) ?? [];
  if (inline.length > 0) return sent(inline.flatMap((element) => certificatesIn(element, false)));
  const issuerSerial = (data ?? holder)?.element(DS, 'X509IssuerSerial');
  const keyIdentifier = data?.element(DS, 'X509SKI');
  if (keyIdentifier) return among(known.filter(({ fields }) => fields.keyIdentifier.equals(bytesIn(keyIdentifier))));
  // A bare key or a key's name says nothing that can be believed, so the known certificates are tried.
  return among(issuerSerial ? bySerial(issuerSerial, known) : known);
}
