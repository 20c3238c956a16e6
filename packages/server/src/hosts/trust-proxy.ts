// Which peers are reverse proxies whose word on the public address counts.

import type { SoapchainError } from '@soapchain/core';
import { show } from '@soapchain/schema/internal';
import { optionError } from '@soapchain/xml/internal';

/** A host that does not tell the peer's address gives undefined. */
export type ProxyTrust = (peer: string | undefined) => boolean;

/** The names that Express has for these networks. */
const NAMED = new Map([
  ['loopback', ['127.0.0.0/8', '::1']],
  ['linklocal', ['169.254.0.0/16', 'fe80::/10']],
  ['uniquelocal', ['10.0.0.0/8', '172.16.0.0/12', '192.168.0.0/16', 'fc00::/7']],
]);

/** The 128 bits of an address. IPv4 is mapped into IPv6, as a socket that takes both reports it. */
function bitsOf(address: string): string | undefined {
  const url = `http://[${address.includes(':') ? '' : '::ffff:'}${address}]`;
  if (!/^[\da-f:.]+$/i.test(address) || !URL.canParse(url)) return undefined;
  const halves = new URL(url).hostname.slice(1, -1).split('::');
  const [head, tail = ''] = halves.map((half) =>
    (half.match(/\w+/g) ?? []).map((group) => Number.parseInt(group, 16).toString(2).padStart(16, '0')).join(''),
  );
  return head.padEnd(128 - tail.length, '0') + tail;
}

function invalid(found: unknown): SoapchainError {
  const expected = `true, false or a list of IP addresses, networks such as 10.0.0.0/8, ${[...NAMED.keys()].join(', ')}`;
  return optionError(`trustProxy: expected ${expected}, got ${show(found)}`);
}

/** The bits with which every address of a network starts. */
function prefixOf(network: unknown): string {
  const [, address = '', length] = (typeof network === 'string' && /^([^/]+)(?:\/(\d+))?$/.exec(network)) || [];
  const bits = bitsOf(address);
  const size = length === undefined ? 128 : Number(length) + (address.includes(':') ? 0 : 96);
  if (bits === undefined || size > 128) throw invalid(network);
  return bits.slice(0, size);
}

export function proxyTrustOf(option: unknown): ProxyTrust | false | undefined {
  if (option === undefined || option === false) return option;
  if (option === true) return () => true;
  if (!Array.isArray(option)) throw invalid(option);
  const prefixes = option.flatMap((entry) => NAMED.get(entry) ?? [entry]).map(prefixOf);
  return (peer = '') => {
    const bits = bitsOf(peer.replace(/%.*/, ''));
    return prefixes.some((prefix) => bits?.startsWith(prefix));
  };
}
