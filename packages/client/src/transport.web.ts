import { fromResponse, toRequest } from './fetch-transport.ts';
import type { Transport } from './transport.ts';

/** HTTP through the platform's `fetch`. */
export function defaultTransport(): Transport & { close(): Promise<void> } {
  return {
    async close() {},
    async send(request) {
      const response = fromResponse(await fetch(toRequest(request)));
      // `fetch` has already taken off any content coding, though it leaves the headers that speak of it.
      const { 'content-encoding': _coding, 'content-length': _length, ...headers } = response.headers;
      return { ...response, headers };
    },
  };
}
