// What the options demand of a message, checked against the very nodes that were verified and decrypted.
import { XmlElement } from '@soapchain/xml';
import { DS, WSSE11, WSU, XENC } from '../namespaces.ts';
import { type DecryptOptions, samlOverTls, type VerifyOptions } from '../options.ts';
import {
  childrenIf,
  encryptsBody,
  headersNamed,
  is,
  isToken,
  matches,
  placedInBody,
  withAddressing,
} from '../parts.ts';
import { type Inbound, isByHolder, type Verified } from './inbound.ts';

/** What `verify` demands of this message's signature; undefined if it needs none. */
export function signedDemands({ settings: { options }, signatures, envelope }: Inbound): VerifyOptions | undefined {
  const { verify } = options;
  if (!verify || !samlOverTls(options)) return verify;
  const own = signatures.filter(isByHolder);
  // A sender that signs a Body is held to it, or that Body could be put aside for another.
  const signsBody = own.some(({ covered }) => [...covered].some((it) => is(it, envelope.root.namespace, 'Body')));
  if (signsBody || (own.length > 0 && options.timestamp === false)) return { ...verify, body: true };
  const needsOne =
    own.length > 0 ||
    verify.headers?.length ||
    verify.elements?.length ||
    verify.addressing ||
    verify.tokens ||
    verify.endorsed;
  return needsOne ? { ...verify, body: false, addressing: verify.addressing ?? false } : undefined;
}

/** The signature that covers all that must be signed. One must cover it all, or parts of two messages could be joined. */
export function checkSigned(
  inbound: Inbound,
  security: XmlElement | undefined,
  verify: VerifyOptions,
): Verified | undefined {
  const { envelope, sharing } = inbound;
  const signatures = inbound.signatures.filter((it) =>
    sharing?.signs ? it.secret && sharing.signs(it.secret) : it.signer || isByHolder(it),
  );
  if (!inbound.check(signatures.length > 0, (ok) => `the message has ${ok ? 'a' : 'no'} valid signature`))
    return undefined;
  const parts = [
    ...(verify.body === false ? [] : [envelope.body]),
    ...headersNamed(envelope, verify.addressing === false ? verify.headers : withAddressing(verify.headers)),
    ...(security?.elements(WSU, 'Timestamp') ?? []),
    ...(security?.elements(WSSE11, 'SignatureConfirmation') ?? []),
    ...(verify.tokens ? (security?.elements().filter(isToken) ?? []) : []),
  ];
  const main = signatures.find(({ covered }) => parts.every((part) => covered.has(part))) ?? signatures[0];
  for (const part of parts)
    inbound.check(main.covered.has(part), (ok) => `the ${part.localName} is ${ok ? '' : 'not '}signed`);
  for (const [part, ancestors] of verify.body === false ? placedInBody(envelope, verify.elements) : []) {
    const isSigned = [part, ...ancestors].some((it) => main.covered.has(it));
    inbound.check(isSigned, (ok) => `the ${part.localName} is ${ok ? '' : 'not '}signed`);
  }
  for (const element of main.covered) {
    if (!main.inPlace.has(element))
      inbound.check(false, () => `the signed ${element.localName} has been moved out of its place`);
  }
  // Or a caller could send another's encrypted password along with a key, a signature and a Body of its own.
  if (main.secret && [...inbound.decryptedUnder].some((it) => it !== main.secret))
    inbound.check(false, () => 'the message is encrypted under another key than it is signed with');
  if (!verify.endorsed && !sharing?.needsCertificate) return main;
  const mainKey = (main.signer ?? main.holder)?.publicKey;
  const endorser = inbound.signatures.find(
    ({ covered, signer }) => covered.has(main.element) && signer && !(mainKey && signer.hasKey(mainKey)),
  );
  inbound.check(endorser !== undefined, (ok) => `the signature is ${ok ? '' : 'not '}endorsed by a second key`);
  return { ...main, signer: main.signer ?? endorser?.signer };
}

/** The list that names encrypted data is not signed. Were an entry taken from it, that data would vanish unnoticed. */
export function checkAllDecrypted(inbound: Inbound): void {
  const { header, body, root } = inbound.envelope;
  const holdsData = (element: XmlElement): boolean =>
    !inbound.decrypted.has(element) &&
    (is(element, XENC, 'EncryptedData') ||
      childrenIf(element, (xml) => xml.includes('EncryptedData')).some(
        (it) => it instanceof XmlElement && holdsData(it),
      ));
  const isForOthers = (it: XmlElement) =>
    it.attributes.some(({ namespace, localName }) => namespace === root.namespace && /^(actor|role)$/.test(localName));
  const left = [
    body,
    ...(header?.elements().filter((it) => !isForOthers(it) && it.localName !== 'Security') ?? []),
  ].find(holdsData);
  if (left) inbound.check(false, () => `the ${left.localName} holds encrypted data that no reference names`);
}

export function checkEncrypted(inbound: Inbound, security: XmlElement | undefined, decrypt: DecryptOptions): void {
  const { envelope, decrypted, decryptedContent } = inbound;
  const inClear = (parent: XmlElement): XmlElement[] =>
    parent
      .elements()
      .flatMap((child) =>
        decrypted.has(child) ? [] : decrypt.elements?.some((name) => matches(child, name)) ? [child] : inClear(child),
      );
  const check = (part: XmlElement, hidden: boolean) =>
    inbound.check(hidden, (ok) => `the ${part.localName} is ${ok ? '' : 'not '}encrypted`);
  // The Body's content includes the tags of its children.
  for (const part of encryptsBody(decrypt) ? envelope.body.elements() : []) check(part, decrypted.has(part));
  const parts = [
    ...(decrypt.elements && !encryptsBody(decrypt) ? inClear(envelope.body) : []),
    ...headersNamed(envelope, decrypt.headers),
    ...(decrypt.tokens ? (security?.elements().filter(isToken) ?? []) : []),
    ...(decrypt.signature ? (security?.elements(DS, 'Signature') ?? []) : []),
  ];
  for (const part of parts) check(part, decrypted.has(part) || decryptedContent.has(part));
}
