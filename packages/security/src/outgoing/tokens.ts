import { createHash, randomBytes } from 'node:crypto';
import { parseXml, type XmlElement } from '@soapchain/xml';
import { BASE64, PASSWORD_DIGEST, PASSWORD_TEXT } from '../namespaces.ts';
import { invalid, type UsernameTokenOptions } from '../options.ts';
import { isToken } from '../parts.ts';
import { node } from './elements.ts';

const instant = (time: number): string => new Date(time).toISOString();

export function timestamp(lifetime: number): XmlElement {
  const now = Date.now();
  return node(
    'wsu:Timestamp',
    {},
    node('wsu:Created', {}, instant(now)),
    node('wsu:Expires', {}, instant(now + lifetime)),
  );
}

/** Username Token Profile 1.0, section 3.1. */
export function passwordDigest(nonce: Uint8Array | undefined, created: string | undefined, password: string): string {
  return createHash('sha1')
    .update(nonce ?? '')
    .update(`${created ?? ''}${password}`)
    .digest('base64');
}

export function usernameToken({ username = '', password, digest, ...include }: UsernameTokenOptions): XmlElement {
  const nonce = include.nonce === false || password === undefined ? undefined : randomBytes(16);
  const created = include.created === false || password === undefined ? undefined : instant(Date.now());
  return node(
    'wsse:UsernameToken',
    {},
    node('wsse:Username', {}, username),
    password !== undefined &&
      node(
        'wsse:Password',
        { Type: digest ? PASSWORD_DIGEST : PASSWORD_TEXT },
        digest ? passwordDigest(nonce, created, password) : password,
      ),
    nonce && node('wsse:Nonce', { EncodingType: BASE64 }, nonce.toString('base64')),
    created !== undefined && node('wsu:Created', {}, created),
  );
}

/** Nothing is added to an assertion, since that would break its own signature. */
export function samlAssertion(given: string | XmlElement): XmlElement {
  const assertion = typeof given === 'string' ? parseXml(given, { tolerant: true }).root : given.clone();
  if (!isToken(assertion) || assertion.localName !== 'Assertion')
    throw invalid(`saml: expected a SAML Assertion, got ${assertion.localName}`);
  return assertion;
}
