// Both ends of the secured chain, with trace. For each count that it is sent, makes that many calls and prints its heap.
import { createInterface } from 'node:readline';
import { createClient, createService, memoryTransport } from 'soapchain';
import { createTestCertificate } from 'soapchain/security';
import { lastCalls, trace } from 'soapchain/trace';
import { WSDLS } from '../workloads/echo.mjs';
import { order } from '../workloads/orders.mjs';
import { securedChain } from '../workloads/secured.mjs';

const [shop, bank] = [createTestCertificate('shop'), createTestCertificate('bank')];
// The replay cache holds each message for its lifetime, and a short one lets it reach its full size while warming up.
const chain = (own, other) => [
  ...securedChain(own, other, { timestamp: { lifetime: 5, skew: 1 } }),
  trace({ sinks: [lastCalls(10)] }),
];
const handlers = { Echo: ({ order }) => ({ EchoResult: order }) };
const service = await createService(WSDLS.orders, { handlers, extensions: chain(bank, shop) });
const { call } = await createClient(WSDLS.orders, {
  transport: memoryTransport(service),
  extensions: chain(shop, bank),
});
const input = { order: order(6) };
console.log('true');

for await (const line of createInterface(process.stdin)) {
  for (let i = 0; i < Number(line); i++) await call.Echo(input);
  gc();
  console.log(String(process.memoryUsage().heapUsed / 2 ** 20));
}
