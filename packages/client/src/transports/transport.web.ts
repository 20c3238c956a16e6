import { codingLeftOn } from '@soapchain/wsdl/internal';
import { optionError } from '@soapchain/xml/internal';
import { fromResponse, toRequest } from './fetch-transport.ts';
import type { ConnectionOptions, Transport } from './transport.ts';

/** HTTP through the platform's `fetch`. */
export function defaultTransport({ tls, proxy, proxyTls }: ConnectionOptions): Transport & { close(): void } {
  if (tls || proxy || proxyTls) throw optionError('tls and proxy work only on Node; here the platform decides');
  return {
    close() {},
    async send(request) {
      const fetched = await fetch(toRequest(request));
      const response = fromResponse(fetched);
      const { 'content-encoding': _coding, 'content-length': _length, ...headers } = response.headers;
      const coding = codingLeftOn(fetched);
      return { ...response, headers: coding ? { ...headers, 'content-encoding': coding } : headers };
    },
  };
}
