import { fromResponse, toRequest } from './fetch-transport.ts';
import type { Transport } from './transport.ts';

/**
 * Joins a client to a service in the same process, with no socket. The same bytes pass through both chains.
 *
 * ```ts
 * const client = await createClient(contract, { transport: memoryTransport(service) });
 * ```
 */
export function memoryTransport(service: { fetch(request: Request): Response | Promise<Response> }): Transport {
  return {
    defaultEndpoint: 'http://localhost/',
    send: async (request) => fromResponse(await service.fetch(toRequest(request))),
  };
}
