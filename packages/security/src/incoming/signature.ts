import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import { type CanonicalOptions, canonicalize, type XmlElement } from '@soapchain/xml';
import { algorithmAt, DIGESTS, HMACS, quoted, refusal, SIGNATURES } from '../algorithms.ts';
import type { Certificate } from '../keys/certificate.ts';
import { isSignatureValue } from '../keys/signature-value.ts';
import type { Trust } from '../keys/trust.ts';
import { C14N, DS, EXC_C14N, STR_TRANSFORM, WSSE, XENC } from '../namespaces.ts';
import { canonicalToken, type Placed } from '../outgoing/sign.ts';
import { bytesIn, childrenIf, is, only, required } from '../parts.ts';
import type { HolderKey, Inbound, Verified } from './inbound.ts';
import { namedBy } from './key-info.ts';
import { keysNamedBy } from './secrets.ts';
import { dereference } from './str-transform.ts';

/** For each reference. It is canonicalised before anything is known of its sender. */
const LONGEST_SIGNED_INFO = 16 * 1024;
export const ENVELOPED = `${DS}enveloped-signature`;

export function canonicalOptions(method: XmlElement): CanonicalOptions {
  const uri = method.attribute('Algorithm') ?? '';
  const exclusive = uri === EXC_C14N || uri === `${EXC_C14N}WithComments`;
  if (!exclusive && uri !== C14N && uri !== `${C14N}#WithComments`)
    throw refusal(`the transform ${quoted(uri)} is not supported; only canonicalisation and the STR-Transform are`);
  const inclusivePrefixes =
    method.element(undefined, 'InclusiveNamespaces')?.attribute('PrefixList')?.match(/\S+/g) ?? [];
  return { exclusive, comments: uri.endsWith('WithComments'), inclusivePrefixes };
}

const metered = (inbound: Inbound, write: (text: string) => void) => (text: string) => {
  inbound.spendText(text.length);
  write(text);
};

export function meteredForm(
  element: XmlElement,
  write: (text: string) => void,
  options: CanonicalOptions,
  inbound: Inbound,
): void {
  canonicalize(element, metered(inbound, write), options);
}

/** The bytes that a signature's value is over. */
export function signedData(signedInfo: XmlElement, ancestors: readonly XmlElement[], inbound: Inbound): Buffer {
  const longest = LONGEST_SIGNED_INFO * signedInfo.elements(DS, 'Reference').length;
  let text = '';
  const write = (piece: string) => {
    text += piece;
    if (text.length > longest) throw refusal('the SignedInfo is too large');
  };
  const options = canonicalOptions(required(signedInfo, DS, 'CanonicalizationMethod'));
  meteredForm(signedInfo, write, { ...options, ancestors }, inbound);
  return Buffer.from(text);
}

function standsInPlace([element, ancestors]: Placed, covered: ReadonlySet<XmlElement>, inbound: Inbound): boolean {
  const holders = ancestors.slice(2).filter((it) => it.localName !== 'EncryptedHeader');
  // Anything else, such as a Timestamp, would go unchecked there.
  const isEmbedded =
    is(holders.at(-1), WSSE, 'Embedded') && /^(Assertion|BinarySecurityToken)$/.test(element.localName);
  const inHeader =
    (holders.length === 0 && (ancestors.length < 3 || element.namespace === XENC)) ||
    (is(holders[0], WSSE, 'Security') &&
      (element.namespace === DS ||
        is(element, WSSE, 'SecurityTokenReference') ||
        ((holders.length === 1 || isEmbedded) &&
          /^http:\/\/(docs\.oasis-open\.org\/(wss|ws-sx)|www\.w3\.org\/2001\/04\/xmlenc|schemas\.xmlsoap\.org\/ws\/2005\/02\/sc)|^urn:oasis:names:tc:SAML/.test(
            element.namespace,
          ))));
  return inHeader || ancestors[1] === inbound.envelope.body || ancestors.some((it) => covered.has(it));
}

const mayHoldComment = (xml: string): boolean => xml.includes('!--');

/** Comments are not signed, and one inside a value would make other readers of the message see only half of it. */
export function hasSplitValue(element: XmlElement): boolean {
  const children = childrenIf(element, mayHoldComment);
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
function checkReference(reference: XmlElement, around: readonly XmlElement[], inbound: Inbound): Placed | undefined {
  const uri = reference.attribute('URI');
  const { element, ancestors } = inbound.resolve(uri);
  if (around.includes(element)) throw refusal(`the reference ${quoted(uri)} covers its own signature`);
  // With the signature outside the element, as it now is known to be, the enveloped transform removes nothing.
  const listed = (only(reference, DS, 'Transforms')?.elements() ?? []).filter(
    (it) => it.attribute('Algorithm') !== ENVELOPED,
  );
  const ofToken = listed.length === 1 && listed[0].attribute('Algorithm') === STR_TRANSFORM;
  const transforms = (
    ofToken ? [required(required(listed[0], WSSE, 'TransformationParameters'), DS, 'CanonicalizationMethod')] : listed
  ).map(canonicalOptions);
  if (new Set(transforms.map((it) => JSON.stringify(it))).size > 1)
    throw refusal('a reference with unlike canonicalisations is not supported');
  const hash = algorithmAt(
    DIGESTS,
    required(reference, DS, 'DigestMethod').attribute('Algorithm'),
    inbound.settings.allow,
  );
  const stated = bytesIn(required(reference, DS, 'DigestValue'));
  const meant: Placed[] = ofToken ? dereference([element, ancestors], inbound) : [[element, ancestors]];
  const match = meant.find(([part, above]) => {
    // XML Signature, section 4.4.3.3: a reference by id leaves comments out, whatever the transform.
    const options = { ...transforms[0], comments: false, ancestors: above };
    const digest = createHash(hash);
    const write = metered(inbound, (text) => digest.update(text));
    (ofToken ? canonicalToken : canonicalize)(part, write, options);
    const actual = digest.digest();
    return stated.length === actual.length && timingSafeEqual(stated, actual);
  });
  const [part, above] = match ?? meant[0];
  const name = () => `the reference ${quoted(uri)} to ${[...above.slice(1), part].map((it) => it.localName).join('/')}`;
  if (hasSplitValue(part)) throw refusal(`${name()} covers a value that a comment splits`);
  inbound.check(match !== undefined, (ok) =>
    ok ? `${name()} has the right ${hash} digest` : `${name()} has changed since it was signed`,
  );
  return match;
}

/** A renewed certificate may keep its key, so each that fits the signature gets its turn. */
async function firstTrusted(
  signers: readonly Certificate[],
  issuers: readonly Certificate[],
  trust: Trust,
  now: number,
): Promise<{ signer: Certificate | undefined; objection: string | undefined }> {
  let first: string | undefined;
  for (const signer of signers) {
    const objection = await trust.objectionTo(signer, issuers, now);
    if (objection === undefined) return { signer, objection };
    first ??= objection;
  }
  return { signer: signers[0], objection: first };
}

type Author = Pick<Verified, 'signer' | 'holder' | 'secret' | 'derived' | 'hash'>;

async function byCertificate(
  signature: XmlElement,
  method: XmlElement,
  data: Buffer,
  value: Buffer,
  inbound: Inbound,
): Promise<Author | undefined> {
  const { trust } = inbound.settings;
  const algorithm = algorithmAt(SIGNATURES, method.attribute('Algorithm'), inbound.settings.allow);
  const { hash, key } = SIGNATURES[algorithm];
  const fits = ({ publicKey }: HolderKey) =>
    publicKey.asymmetricKeyType === key && isSignatureValue(hash, data, publicKey, value);
  const holder = inbound.saml?.publicKeys.find(fits);
  if (holder) {
    const { certificate } = holder;
    const isTrusted = certificate && trust && (await trust.objectionTo(certificate, [], inbound.now)) === undefined;
    return { holder, signer: isTrusted ? certificate : undefined, hash };
  }
  if (trust === undefined) throw refusal('the signature is not by the key that the assertion names');
  const { candidates, issuers } = namedBy(only(signature, DS, 'KeyInfo'), inbound, trust.known);
  const signers = candidates.filter(fits);
  const { signer, objection } = await firstTrusted(signers, issuers, trust, inbound.now);
  inbound.check(signer !== undefined, () => {
    if (signer) return `the ${algorithm} signature is by ${signer.subject}`;
    return candidates.length > 0
      ? `the signature is not by the key of ${candidates[0].subject}`
      : 'the signature names a certificate that is not in verify.trust or verify.certificates';
  });
  if (signer) inbound.check(objection === undefined, () => objection ?? 'its certificate is trusted');
  return signer && { signer, hash };
}

/** A key comes only from a token that holds a shared one, so a public key can never serve. */
async function bySharedKey(
  signature: XmlElement,
  method: XmlElement,
  data: Buffer,
  value: Buffer,
  inbound: Inbound,
): Promise<Author> {
  const hash = algorithmAt(HMACS, method.attribute('Algorithm'), inbound.settings.allow);
  if (method.element()) throw refusal('an HMAC must have its whole length');
  const match = (await keysNamedBy(required(signature, DS, 'KeyInfo'), inbound)).find(({ key }) => {
    const expected = createHmac(hash, key).update(data).digest();
    return expected.length === value.length && timingSafeEqual(expected, value);
  });
  if (match === undefined) throw refusal('the signature is not by the shared key that it names');
  return { secret: match.secret, derived: match.derived, hash };
}

/** Verifies a signature and the trust in its signer before any reference is followed. One of a kind that nothing asks for is passed over. */
export async function processSignature([signature, ancestors]: Placed, inbound: Inbound): Promise<void> {
  const { sharing, settings, saml } = inbound;
  const takesShared = Boolean(sharing || saml?.hasSecret);
  const takesPublic = Boolean(settings.trust || saml?.publicKeys.length);
  if (!takesShared && !takesPublic) return;
  const signedInfo = required(signature, DS, 'SignedInfo');
  const method = required(signedInfo, DS, 'SignatureMethod');
  const isShared = takesShared && /#hmac-/.test(method.attribute('Algorithm') ?? '');
  if (!isShared && !takesPublic) return;
  const references = signedInfo.elements(DS, 'Reference');
  inbound.spendReferences(Math.max(1, references.length));
  for (const reference of references) {
    if ((only(reference, DS, 'Transforms')?.elements().length ?? 0) > inbound.limits.signatureTransforms)
      throw inbound.overLimit('transforms', 'signatureTransforms');
  }
  const around = [...ancestors, signature];
  const data = signedData(signedInfo, around, inbound);
  const value = bytesIn(required(signature, DS, 'SignatureValue'));
  const author = await (isShared ? bySharedKey : byCertificate)(signature, method, data, value, inbound);

  const parts = references.map((it) => checkReference(it, around, inbound)).filter((it) => it !== undefined);
  const covered = new Set(parts.map(([element]) => element));
  if (author === undefined) return;
  const fingerprint = createHash('sha256')
    .update(author.signer?.spki ?? author.holder?.publicKey.export({ type: 'spki', format: 'der' }) ?? value)
    .update(data)
    .digest('base64url');
  const inPlace = new Set(parts.filter((it) => standsInPlace(it, covered, inbound)).map(([element]) => element));
  inbound.signatures.push({
    element: signature,
    ...author,
    covered,
    inPlace,
    fingerprint,
    value: value.toString('base64'),
  });
}
