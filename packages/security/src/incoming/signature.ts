import { createHash, timingSafeEqual, verify } from 'node:crypto';
import { SoapchainError } from '@soapchain/core';
import { type CanonicalOptions, canonicalize, type XmlElement } from '@soapchain/xml';
import { algorithmAt, DIGESTS, quoted, refusal, SIGNATURES } from '../algorithms.ts';
import type { Trust } from '../keys/trust.ts';
import { C14N, DS, EXC_C14N, WSSE, XENC } from '../namespaces.ts';
import type { Placed } from '../outgoing/sign.ts';
import { is, only, required } from '../parts.ts';
import { bytesIn, type Inbound } from './inbound.ts';
import { namedBy } from './key-info.ts';

/** For each reference. It is canonicalised before anything is known of its sender. */
const LONGEST_SIGNED_INFO = 16 * 1024;
const ENVELOPED = `${DS}enveloped-signature`;

function canonicalOptions(method: XmlElement): CanonicalOptions {
  const uri = method.attribute('Algorithm') ?? '';
  const exclusive = uri === EXC_C14N || uri === `${EXC_C14N}WithComments`;
  if (!exclusive && uri !== C14N && uri !== `${C14N}#WithComments`)
    throw refusal(`the transform ${quoted(uri)} is not supported; only canonicalisation is`);
  const inclusivePrefixes =
    method.element(undefined, 'InclusiveNamespaces')?.attribute('PrefixList')?.match(/\S+/g) ?? [];
  return { exclusive, comments: uri.endsWith('WithComments'), inclusivePrefixes };
}

function feed(element: XmlElement, options: CanonicalOptions, inbound: Inbound, write: (text: string) => void): void {
  canonicalize(
    element,
    (text) => {
      inbound.spendText(text.length);
      write(text);
    },
    options,
  );
}

function standsInPlace(reference: XmlElement, covered: ReadonlySet<XmlElement>, inbound: Inbound): XmlElement[] {
  const { element, ancestors } = inbound.resolve(reference.attribute('URI'));
  const holders = ancestors.slice(2).filter((it) => it.localName !== 'EncryptedHeader');
  const inHeader =
    (holders.length === 0 && (ancestors.length < 3 || element.namespace === XENC)) ||
    (is(holders[0], WSSE, 'Security') &&
      (element.namespace === DS ||
        (holders.length === 1 &&
          /^http:\/\/(docs\.oasis-open\.org\/wss|www\.w3\.org\/2001\/04\/xmlenc)|^urn:oasis:names:tc:SAML/.test(
            element.namespace,
          ))));
  return inHeader || ancestors[1] === inbound.envelope.body || ancestors.some((it) => covered.has(it)) ? [element] : [];
}

/** Comments are not signed, and one inside a value would make other readers of the message see only half of it. */
function hasSplitValue({ children }: XmlElement): boolean {
  let sinceText: 'nothing' | 'text' | 'comment' = 'nothing';
  for (const child of children) {
    if (typeof child === 'string') {
      if (children.length === 1 || child.trim() === '') continue;
      if (sinceText === 'comment') return true;
      sinceText = 'text';
    } else if (child.kind === 'element') {
      if (hasSplitValue(child)) return true;
      sinceText = 'nothing';
    } else if (child.kind === 'comment' && sinceText === 'text') sinceText = 'comment';
  }
  return false;
}

/** The element that a reference covers, if its digest is right. */
function checkReference(
  reference: XmlElement,
  around: readonly XmlElement[],
  inbound: Inbound,
): XmlElement | undefined {
  const uri = reference.attribute('URI');
  const { element, ancestors } = inbound.resolve(uri);
  if (around.includes(element)) throw refusal(`the reference ${quoted(uri)} covers its own signature`);
  // With the signature outside the element, as it now is known to be, the enveloped transform removes nothing.
  const transforms = (only(reference, DS, 'Transforms')?.elements() ?? [])
    .filter((it) => it.attribute('Algorithm') !== ENVELOPED)
    .map(canonicalOptions);
  if (new Set(transforms.map((it) => JSON.stringify(it))).size > 1)
    throw refusal('a reference with unlike canonicalisations is not supported');
  const hash = algorithmAt(
    DIGESTS,
    required(reference, DS, 'DigestMethod').attribute('Algorithm'),
    inbound.settings.allow,
  );
  // XML Signature, section 4.4.3.3: a reference by id leaves comments out, whatever the transform.
  const digest = createHash(hash);
  feed(element, { ...transforms[0], comments: false, ancestors }, inbound, (text) => digest.update(text));
  const actual = digest.digest();
  const stated = bytesIn(required(reference, DS, 'DigestValue'));
  const name = () =>
    `the reference ${quoted(uri)} to ${[...ancestors.slice(1), element].map((it) => it.localName).join('/')}`;
  const matches = stated.length === actual.length && timingSafeEqual(stated, actual);
  if (hasSplitValue(element)) throw refusal(`${name()} covers a value that a comment splits`);
  return inbound.check(matches, (ok) =>
    ok ? `${name()} has the right ${hash} digest` : `${name()} has changed since it was signed`,
  )
    ? element
    : undefined;
}

/** Verifies a signature and the trust in its signer before any reference is followed. */
export async function processSignature([signature, ancestors]: Placed, inbound: Inbound, trust: Trust): Promise<void> {
  const signedInfo = required(signature, DS, 'SignedInfo');
  const references = signedInfo.elements(DS, 'Reference');
  inbound.spendReferences(Math.max(1, references.length));
  for (const reference of references) {
    if ((only(reference, DS, 'Transforms')?.elements().length ?? 0) > inbound.limits.signatureTransforms)
      throw inbound.overLimit('transforms', 'signatureTransforms');
  }
  const algorithm = algorithmAt(
    SIGNATURES,
    required(signedInfo, DS, 'SignatureMethod').attribute('Algorithm'),
    inbound.settings.allow,
  );
  const { hash, key } = SIGNATURES[algorithm];
  const around = [...ancestors, signature];
  let text = '';
  feed(
    signedInfo,
    { ...canonicalOptions(required(signedInfo, DS, 'CanonicalizationMethod')), ancestors: around },
    inbound,
    (piece) => {
      text += piece;
      if (text.length > LONGEST_SIGNED_INFO * references.length) throw refusal('the SignedInfo is too large');
    },
  );
  const data = Buffer.from(text);
  const value = bytesIn(required(signature, DS, 'SignatureValue'));

  const { candidates, issuers } = namedBy(only(signature, DS, 'KeyInfo'), inbound, trust.known);
  const signer = candidates.find(
    ({ publicKey }) =>
      publicKey.asymmetricKeyType === key && verify(hash, data, { key: publicKey, dsaEncoding: 'ieee-p1363' }, value),
  );
  inbound.check(signer !== undefined, () => {
    if (signer) return `the ${algorithm} signature is by ${signer.subject}`;
    return candidates.length > 0
      ? `the signature is not by the key of ${candidates[0].subject}`
      : 'the signature names a certificate that is not in verify.trust or verify.certificates';
  });
  const distrust =
    signer &&
    (await trust
      .check(signer, issuers, inbound.now)
      .catch((error) =>
        error instanceof SoapchainError && error.code === 'SECURITY' ? error : Promise.reject(error),
      ));
  if (signer) inbound.check(!distrust, () => distrust?.message ?? 'its certificate is trusted');

  const covered = new Set(references.flatMap((reference) => checkReference(reference, around, inbound) ?? []));
  if (signer === undefined) return;
  const fingerprint = createHash('sha256').update(signer.spki).update(data).digest('base64url');
  const inPlace = new Set(references.flatMap((reference) => standsInPlace(reference, covered, inbound)));
  inbound.signatures.push({
    element: signature,
    signer,
    covered,
    inPlace,
    fingerprint,
    value: value.toString('base64'),
  });
}
