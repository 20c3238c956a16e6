import assert from 'node:assert/strict';
import { once } from 'node:events';
import http from 'node:http';
import { createClient, createService, memoryTransport } from 'soapchain';
import { timed } from '../measure/rounds.mjs';
import { WSDLS } from './echo.mjs';
import { order } from './orders.mjs';

/** The ways from a client to a service, as options of the client. */
export const WAYS = {
  'in memory': (service) => ({ transport: memoryTransport(service) }),
  async 'over HTTP'(service) {
    const server = http.createServer({ keepAliveTimeout: 0 }, service.listener);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    return { endpoint: `http://127.0.0.1:${server.address().port}/` };
  },
};

/** The measure of an echo call with both ends in this process. */
export async function caller(onClient, onService, { lines }, way = 'in memory') {
  const handlers = { Echo: ({ order }) => ({ EchoResult: order }) };
  const service = await createService(WSDLS.orders, { handlers, extensions: onService });
  const { call } = await createClient(WSDLS.orders, { ...(await WAYS[way](service)), extensions: onClient });
  const input = { order: order(lines) };
  assert.deepEqual((await call.Echo(input)).EchoResult, input.order);
  return timed(() => call.Echo(input));
}
