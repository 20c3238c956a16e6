// One end of the secured chain, with trace. Arguments: the keys as JSON, and for the client the endpoint. For each count
// that it is sent, it makes that many calls and prints its heap.
import http from 'node:http';
import { createInterface } from 'node:readline';
import { createClient, createService } from 'soapchain';
import { lastCalls, trace } from 'soapchain/trace';
import { announce } from '../servers/announce.mjs';
import { WSDLS } from '../workloads/echo.mjs';
import { order } from '../workloads/orders.mjs';
import { securedChain } from '../workloads/secured.mjs';

const [keys, endpoint] = process.argv.slice(2);
// The replay cache holds each message for its lifetime, and a short one lets it reach its full size while warming up.
const timestamp = { lifetime: 30, skew: 1 };
const extensions = [...securedChain(...JSON.parse(keys), { timestamp }), trace({ sinks: [lastCalls(10)] })];
const client = endpoint && (await createClient(WSDLS.orders, { endpoint, extensions }));
if (client) console.log('true');
else {
  const handlers = { Echo: ({ order }) => ({ EchoResult: order }) };
  await announce(http.createServer((await createService(WSDLS.orders, { handlers, extensions })).listener));
}

const input = { order: order(6) };
for await (const line of createInterface(process.stdin)) {
  let left = Number(line);
  const loop = async () => {
    while (left-- > 0) await client.call.Echo(input);
  };
  await Promise.all(Array.from({ length: 16 }, loop));
  gc();
  console.log(String(process.memoryUsage().heapUsed / 2 ** 20));
}
