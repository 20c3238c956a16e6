// Which proxy serves a URL: the option, or else the environment as curl reads it.

import { BlockList, isIP } from 'node:net';
import { splitCredentials } from '@soapchain/wsdl/internal';
import { optionError } from '@soapchain/xml/internal';

export interface ProxyServer {
  readonly secure: boolean;
  readonly host: string;
  readonly port: number;
  readonly authorization: string | undefined;
  /** For messages, so without credentials. */
  readonly name: string;
}

export const hostOf = ({ hostname }: URL): string => hostname.replace(/^\[|\]$/g, '');

export const portOf = ({ port, protocol }: URL): number => Number(port || (protocol === 'https:' ? 443 : 80));

export function proxyAt(address: string, port?: number): ProxyServer {
  const url = new URL(address);
  const chosen = port ?? portOf(url);
  return {
    secure: url.protocol === 'https:',
    host: hostOf(url),
    port: chosen,
    authorization: splitCredentials(address).headers.authorization,
    name: `the proxy ${url.hostname}:${chosen}`,
  };
}

function isInSubnet(address: string, entry: string): boolean {
  const [, network = '', length] = /^([^/]+)(?:\/(\d+))?$/.exec(entry) ?? [];
  const [family, most] = isIP(address) === 4 ? (['ipv4', 32] as const) : (['ipv6', 128] as const);
  // To curl, a length of 0 is no length.
  const bits = Number(length) || most;
  if (isIP(network) !== isIP(address) || bits > most) return false;
  const subnet = new BlockList();
  subnet.addSubnet(network, bits, family);
  return subnet.check(address, family);
}

/** Besides curl's forms, an entry may have a port, brackets or a leading `*`, with which it would match nothing there. */
function isExempt(target: URL, entry: string): boolean {
  const [, bracketed, plain, port] = /^(?:\[(.*)\]|([^:]*))(?::(\d+))?$/.exec(entry) ?? [];
  if (port !== undefined && Number(port) !== portOf(target)) return false;
  const pattern = (bracketed ?? plain ?? entry).replace(/\.$/, '');
  const host = hostOf(target).replace(/\.$/, '');
  if (pattern.startsWith('*')) return host.endsWith(pattern.slice(1));
  return isIP(host) ? isInSubnet(host, pattern) : `.${host}`.endsWith(`.${pattern.replace(/^\./, '')}`);
}

export function proxyFromEnvironment(target: URL, env = process.env): ProxyServer | undefined {
  // Under CGI, a request's header named Proxy becomes HTTP_PROXY.
  const http = env.REQUEST_METHOD ? ['http_proxy'] : ['http_proxy', 'HTTP_PROXY'];
  const names = target.protocol === 'https:' ? ['https_proxy', 'HTTPS_PROXY'] : http;
  const name = [...names, 'all_proxy', 'ALL_PROXY'].find((it) => env[it]);
  const exempt = (env.no_proxy || env.NO_PROXY || '').toLowerCase().match(/[^\s,]+/g) ?? [];
  if (name === undefined || exempt.some((entry) => isExempt(target, entry))) return undefined;
  const [, scheme = 'http', rest] = /^(?:([a-z][\w+.-]*):\/{1,3})?(.*)$/is.exec(String(env[name]).trim()) as string[];
  const address = `${scheme}://${rest}`;
  // An @ in the path shows a password that was cut short, whose start would be taken for the port.
  if (!/^https?$/i.test(scheme) || !URL.canParse(address) || /[/?#\\].*@/.test(rest)) {
    const problem = /^https?$/i.test(scheme)
      ? 'expected [http://][user:password@]host[:port], with any special character in the password percent-encoded'
      : `a ${scheme} proxy is not supported; name an http or https proxy`;
    throw optionError(`${name}: ${problem}, or pass proxy: false`);
  }
  const hasPort = /^[^/?#]*:\d+([/?#]|$)/.test(rest);
  return proxyAt(address, hasPort || /^https$/i.test(scheme) ? undefined : 1080);
}
