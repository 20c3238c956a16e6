import type { KeyReference } from '../options.ts';

export const SP = 'http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702';
export const WSP = 'http://www.w3.org/ns/ws-policy';

/** No standard suite has GCM or names RSA-SHA256, so attributes in this namespace add that to the nearest one. */
export const SUITE_DETAILS = 'urn:soapchain:security';

export const isSecurityPolicy = (namespace: string): boolean =>
  /^http:\/\/(docs\.oasis-open\.org\/ws-sx\/ws-securitypolicy\/|schemas\.xmlsoap\.org\/ws\/\d+\/\d+\/securitypolicy)/.test(
    namespace,
  );

export const REFERENCE_ASSERTIONS = new Map<string, KeyReference>([
  ['RequireIssuerSerialReference', 'issuerSerial'],
  ['RequireThumbprintReference', 'thumbprint'],
  ['RequireKeyIdentifierReference', 'subjectKeyIdentifier'],
]);
