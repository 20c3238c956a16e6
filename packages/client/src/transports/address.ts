import type { SoapchainError } from '@soapchain/core';
import { listed, show } from '@soapchain/schema/internal';
import type { Contract, Port } from '@soapchain/wsdl';
import { isDowngrade, isRemote, onSameServer } from '@soapchain/wsdl/internal';
import { optionError } from '@soapchain/xml/internal';

/** A URL for a message: the query may hold a key. */
export const shown = (url: string): string => url.replace(/\?.*/, '');

export const schemeOf = (url: string): string => url.slice(0, url.indexOf(':')).toLowerCase();

/** `URL` gives an origin only for the schemes that it knows. */
export function originOf(url: string): string {
  const { protocol, host } = new URL(url);
  return `${protocol}//${host.toLowerCase()}`;
}

export function checkEndpoint(endpoint: string | URL, schemes: readonly string[]): string {
  const text = String(endpoint);
  if (schemes.includes(schemeOf(text)) && URL.canParse(text)) return text;
  const hint = /^[\w.+-]+:\/\//.test(text) ? '; add a transport for its scheme to transports' : '';
  throw optionError(`endpoint: expected an http or https URL, got ${show(text)}${hint}`);
}

/** The address of a port. An empty or a relative one starts from where the WSDL came from, if that was a server. */
function statedAddress(
  { address, source }: Port,
  contract: Contract,
  schemes: readonly string[] = [],
): string | undefined {
  const base = source?.url ?? contract.documents.entry.url;
  if (address === undefined) return isRemote(base) ? base.replace(/\?.*/, '') : undefined;
  const url = URL.canParse(address, base) ? new URL(address, base).href : '';
  return isRemote(url) || schemes.includes(schemeOf(url)) ? url : undefined;
}

/** Where a port is called. A contract that came over HTTPS never sends a call in the clear. */
export function addressOf(port: Port, contract: Contract, schemes?: readonly string[]): string | undefined {
  const url = statedAddress(port, contract, schemes);
  const secure = url && [port.source?.url ?? '', contract.documents.entry.url].find((from) => isDowngrade(from, url));
  return url && secure ? onSameServer(url, secure) : url;
}

export function noEndpoint(port: Port, contract: Contract): SoapchainError {
  const flaw = statedAddress(port, contract)
    ? 'is not HTTPS, though the WSDL came over HTTPS'
    : 'is no HTTP URL, and its scheme is not among transports';
  const found = port.address === undefined ? 'no address' : `the address ${show(port.address)}, which ${flaw}`;
  const others = contract.ports.filter((other) => addressOf(other, contract)).map((other) => other.name);
  const choice = others.length > 0 ? `, or choose a port that has one: ${listed(others)}` : '';
  return optionError(`the port ${port.name} has ${found}; pass endpoint${choice}`);
}
