import type { SoapchainError } from '@soapchain/core';
import { isRecord, show } from '@soapchain/schema/internal';
import { optionError } from '@soapchain/xml/internal';

/** The HTTP headers that the user set. Both are keyed by the name in lower case. */
export interface UserHeaders {
  readonly values: Readonly<Record<string, string>>;
  readonly names: ReadonlyMap<string, string> | undefined;
}

const NONE: UserHeaders = { values: {}, names: undefined };

export const refusedHeader = (name: string, problem: string): SoapchainError =>
  optionError(`httpHeaders: ${name} ${problem}`);

/** Lays `given` over `base`, and refuses the names that cannot be sent. A value is for the transport to judge. */
export function userHeaders(given: Readonly<Record<string, string>> | undefined, base = NONE): UserHeaders {
  if (given === undefined) return base;
  if (!isRecord(given) || Symbol.iterator in given)
    throw optionError('httpHeaders: expected a plain object of names and values');
  const values = { ...base.values };
  const names = new Map(base.names);
  for (const [name, value] of Object.entries(given)) {
    const lower = name.toLowerCase();
    if (value === undefined) {
      delete values[lower];
      names.delete(lower);
      continue;
    }
    if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) throw refusedHeader(show(name), 'is not the name of a header');
    if (lower === 'content-length' || lower === 'transfer-encoding' || lower === 'trailer')
      throw refusedHeader(name, 'follows from the message; leave it out');
    values[lower] = value;
    names.set(lower, name);
  }
  return { values, names };
}
