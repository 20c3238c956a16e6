import { encodeUtf8 } from '@soapchain/xml/internal';
import { fromResponse, toRequest } from './fetch-transport.ts';
import type { Transport } from './transport.ts';

const nextTurn: typeof setImmediate | undefined = globalThis.setImmediate;

/**
 * Joins a client to a service in the same process, with no socket. The same bytes pass through both chains.
 *
 * ```ts
 * const client = await createClient(contract, { transport: memoryTransport(service) });
 * ```
 */
export function memoryTransport(service: { fetch(request: Request): Response | Promise<Response> }): Transport {
  let sent = 0;
  return {
    defaultEndpoint: 'http://localhost/',
    async send(request) {
      // A loop of calls that never left the microtask queue would starve timers, and keep every Request from being collected.
      if (++sent % 64 === 0 && nextTurn) await new Promise((resolve) => nextTurn(resolve));
      const { method, url, headers, signal } = request;
      const body = typeof request.body === 'string' ? encodeUtf8(request.body) : request.body;
      const given = toRequest({ method, url, headers, signal, body });
      // A service is told the length, as it is over HTTP.
      if (body instanceof Uint8Array) given.headers.set('content-length', String(body.length));
      return fromResponse(await service.fetch(given));
    },
  };
}
