// Reads one alternative of a WS-SecurityPolicy. An assertion that is not known here is refused by name, never skipped.
import { SoapchainError } from '@soapchain/core';
import type { Assertion } from '@soapchain/wsdl';
import type { XmlElement } from '@soapchain/xml';
import { CIPHERS, type CipherName } from '../algorithms.ts';
import type { KeyReference } from '../options.ts';
import { isSecurityPolicy, REFERENCE_ASSERTIONS, SUITE_DETAILS } from './vocabulary.ts';

export interface Parts {
  body: boolean;
  headers: string[];
  elements: string[];
}

export interface Suite {
  readonly name: string;
  readonly cipher: CipherName;
  readonly sha1: boolean;
  readonly rsa15: boolean;
}

/** What an alternative asks of a client. A certificate's entry says how it is to be named. */
export interface Demands {
  flags: Set<string>;
  suite?: Suite;
  certificates: Partial<Record<'sign' | 'encrypt' | 'verify' | 'decrypt' | 'endorse', KeyReference>>;
  username?: 'text' | 'digest' | 'none';
  signed: Partial<Record<'input' | 'output', Parts>>;
  encrypted: Partial<Record<'input' | 'output', Parts>>;
}

export function unsupported(...path: string[]): SoapchainError {
  const hint = 'set the options of security by hand and list it in extensions, if the service takes that';
  return new SoapchainError(
    'REQUIRED_EXTENSION',
    `the policy asks for ${path.join(' > ')}, which is not supported; ${hint}`,
  );
}

function only(parent: Assertion, known: RegExp): void {
  const stray = parent.nested.find(({ name }) => !known.test(name));
  if (stray) throw unsupported(parent.name, stray.name);
}

function referenceOf(holder: Assertion, goesToRecipient: boolean): KeyReference {
  only(holder, /^X509Token$/);
  const [token] = holder.nested;
  if (token === undefined) throw unsupported(holder.name, 'no token');
  only(token, /^(WssX509(V[13]|PkiPathV1)Token1[01]|Require(IssuerSerial|Thumbprint|KeyIdentifier)Reference)$/);
  const include =
    token.element.attributes.find(({ localName }) => localName === 'IncludeToken')?.value.trim() ?? '/Always';
  const names = token.nested.map(({ name }) => name);
  if (goesToRecipient && /\/(Always|AlwaysToRecipient|Once)$/.test(include))
    return names.some((name) => name.includes('PkiPath')) ? 'pkiPath' : 'token';
  return names.map((name) => REFERENCE_ASSERTIONS.get(name)).find(Boolean) ?? 'issuerSerial';
}

function suiteOf({ nested, element }: Assertion): Suite {
  const parts = nested.map(({ name }) => /^(?:Basic(128|192|256)|TripleDes)(GCM)?(Sha256)?(Rsa15)?$/.exec(name));
  const stray = nested.find((_, index) => !parts[index]);
  if (stray || !parts[0]) throw unsupported('AlgorithmSuite', stray?.name ?? 'no suite');
  const [name, bits, gcm, sha256, rsa15] = parts[0];
  const stated = element.attribute('encryption', SUITE_DETAILS) ?? '';
  const cipher = Object.hasOwn(CIPHERS, stated) ? stated : bits ? `aes${bits}-${gcm ? 'gcm' : 'cbc'}` : 'tripledes-cbc';
  return { name, cipher: cipher as CipherName, sha1: !sha256, rsa15: Boolean(rsa15) };
}

const ROLES: Record<string, readonly (keyof Demands['certificates'])[]> = {
  InitiatorToken: ['sign', 'decrypt'],
  InitiatorSignatureToken: ['sign'],
  InitiatorEncryptionToken: ['decrypt'],
  RecipientToken: ['verify', 'encrypt'],
  RecipientSignatureToken: ['verify'],
  RecipientEncryptionToken: ['encrypt'],
};

function readBinding(binding: Assertion, demands: Demands): void {
  demands.flags.add(binding.name);
  for (const assertion of binding.nested) {
    const { name } = assertion;
    if (Object.hasOwn(ROLES, name))
      for (const role of ROLES[name]) demands.certificates[role] = referenceOf(assertion, role === 'sign');
    else if (name === 'AlgorithmSuite') demands.suite = suiteOf(assertion);
    else if (name === 'Layout') only(assertion, /^(Strict|Lax|LaxTsFirst|LaxTimestampFirst)$/);
    else if (name === 'TransportToken') {
      only(assertion, /^HttpsToken$/);
      // The client's transport and its other extensions see to these.
      for (const token of assertion.nested) only(token, /^(HttpBasicAuthentication|RequireClientCertificate)$/);
      demands.flags.add('https');
    } else if (
      /^(IncludeTimestamp|EncryptBeforeSigning|SignBeforeEncrypting|EncryptSignature|ProtectTokens|OnlySignEntireHeadersAndBody)$/.test(
        name,
      )
    )
      demands.flags.add(name);
    else throw unsupported(binding.name, name);
  }
}

function readSupporting(holder: Assertion, demands: Demands): void {
  const endorsing = holder.name.includes('Endorsing');
  only(holder, endorsing ? /^X509Token$/ : /^(UsernameToken|SamlToken)$/);
  if (holder.name.includes('Encrypted')) demands.flags.add('encryptTokens');
  if (endorsing) demands.certificates.endorse = referenceOf(holder, true);
  for (const token of endorsing ? [] : holder.nested) {
    only(token, /^(WssUsernameToken1[01]|HashPassword|NoPassword|Created|Nonce|WssSamlV\d+Token1[01])$/);
    const has = (wanted: string) => token.nested.some(({ name }) => name === wanted);
    if (token.name === 'SamlToken') demands.flags.add('saml');
    else demands.username = has('HashPassword') ? 'digest' : has('NoPassword') ? 'none' : 'text';
  }
}

function readParts({ name, element }: Assertion, parts: Parts): void {
  const nameOf = (it: XmlElement) =>
    `${it.attribute('Namespace') === undefined ? '' : `{${it.attribute('Namespace')}}`}${it.attribute('Name') ?? '*'}`;
  // WS-SecurityPolicy 1.2, sections 4.1.1 and 4.2.1: with no children, the Body is meant; for signing, every header too.
  if (element.elements().length === 0) parts.body = true;
  if (element.elements().length === 0 && name === 'SignedParts') parts.headers.push('*');
  for (const child of element.elements()) {
    const path = /^\/\/\*\[local-name\(\)='([^']+)'(?: and namespace-uri\(\)='([^']*)')?\]$/.exec(child.text.trim());
    if (child.localName === 'Body') parts.body = true;
    else if (child.localName === 'Header') parts.headers.push(nameOf(child));
    else if (name === 'EncryptedElements' && path)
      parts.elements.push(path[2] === undefined ? path[1] : `{${path[2]}}${path[1]}`);
    else throw unsupported(name, child.localName);
  }
}

/** Undefined if the alternative says nothing of security. */
export function demandsOf(
  alternative: Record<'operation' | 'input' | 'output', readonly Assertion[]>,
): Demands | undefined {
  const demands: Demands = { flags: new Set(), certificates: {}, signed: {}, encrypted: {} };
  const relevant = Object.entries(alternative).flatMap(([subject, all]) =>
    all.filter(({ namespace }) => isSecurityPolicy(namespace)).map((it) => [subject, it] as const),
  );
  for (const [subject, assertion] of relevant) {
    const { name } = assertion;
    if (name === 'TransportBinding' || name === 'AsymmetricBinding') readBinding(assertion, demands);
    else if (name.endsWith('SupportingTokens') && subject !== 'output') readSupporting(assertion, demands);
    else if (/^(SignedParts|EncryptedParts|EncryptedElements)$/.test(name)) {
      const table = name === 'SignedParts' ? demands.signed : demands.encrypted;
      for (const direction of (['input', 'output'] as const).filter(
        (it) => subject === it || subject === 'operation',
      )) {
        table[direction] ??= { body: false, headers: [], elements: [] };
        readParts(assertion, table[direction]);
      }
    } else if (name === 'Wss10' || name === 'Wss11') {
      only(assertion, /^(MustSupportRef\w+|RequireSignatureConfirmation)$/);
      for (const { name } of assertion.nested) demands.flags.add(name);
    } else if (!/^Trust1[03]$/.test(name)) throw unsupported(name);
  }
  return relevant.length > 0 ? demands : undefined;
}
