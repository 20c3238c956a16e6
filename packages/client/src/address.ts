import { SoapchainError } from '@soapchain/core';
import { listed, show } from '@soapchain/schema/internal';
import type { Contract, Port } from '@soapchain/wsdl';
import { isRemote } from '@soapchain/wsdl/internal';

export function checkEndpoint(endpoint: string | URL): string {
  const text = String(endpoint);
  if (isRemote(text) && URL.canParse(text)) return text;
  throw new SoapchainError('INVALID_OPTION', `endpoint: expected an http or https URL, got ${show(text)}`);
}

/** The address of a port. An empty or a relative one starts from where the WSDL came from, if that was a server. */
export function addressOf({ address, source }: Port, contract: Contract): string | undefined {
  const base = source?.url ?? contract.documents.entry.url;
  if (address === undefined) return isRemote(base) ? base.replace(/\?.*/, '') : undefined;
  const url = URL.canParse(address, base) ? new URL(address, base).href : '';
  return isRemote(url) ? url : undefined;
}

export function noEndpoint(port: Port, contract: Contract): SoapchainError {
  const found = port.address === undefined ? 'no address' : `the address ${show(port.address)}, which is no HTTP URL`;
  const others = contract.ports.filter((other) => addressOf(other, contract)).map((other) => other.name);
  const choice = others.length > 0 ? `, or choose a port that has one: ${listed(others)}` : '';
  return new SoapchainError('INVALID_OPTION', `the port ${port.name} has ${found}; pass endpoint${choice}`);
}
