import { type Call, SoapchainError, SoapFault } from '@soapchain/core';

export const AUTH = 'urn:soapchain:auth';

/** Inside security and addressing, and outside all that has no placement of its own. */
export const PLACEMENT = { group: 'high', priority: 300 } as const;

export const refused = (reason = 'The caller could not be authenticated', subcode = 'Unauthenticated'): SoapFault =>
  new SoapFault(reason, { code: 'Client', subcodes: [subcode] });

export const invalid = (extension: string, problem: string): SoapchainError =>
  new SoapchainError('INVALID_OPTION', `${extension}: ${problem}`);

/** An extension that lacks what its end needs must not pass for one that protects it. */
export function checkEnd(
  extension: string,
  side: 'client' | 'server',
  given: Record<'client' | 'server', [name: string, value: unknown]>,
): void {
  const [name, value] = given[side];
  if (value === undefined)
    throw invalid(extension, `a ${side === 'server' ? 'service' : 'client'} needs the option ${name}`);
}

/** Makes what `verify` returned the principal. `true` says only that the caller is who it claims to be. */
export function accept(call: Call, result: unknown, claimed: unknown): void {
  if (!result) throw refused();
  call.principal = result === true ? claimed : result;
}

/** Refuses with a 401, before any extension has seen the message: the same bytes can then come again with better credentials. */
export function challenge(call: Call, scheme: string): SoapFault {
  if (call.response) Object.assign(call.response.http, { status: 401 }).headers['www-authenticate'] = scheme;
  return refused();
}
