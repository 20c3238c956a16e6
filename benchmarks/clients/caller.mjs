// One client under test. Arguments: its name, the WSDL and the endpoint. It sends back the order that it first gets.
import http from 'node:http';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';

const [name, wsdl, endpoint] = process.argv.slice(2);
const agent = new http.Agent({ keepAlive: true });

/** Each makes a function from an order to the order in the reply. */
const CLIENTS = {
  async soapchain() {
    const { call } = await (await import('soapchain')).createClient(wsdl, { endpoint });
    return async (order) => (await call.Echo({ order })).EchoResult;
  },
  async 'node-soap'() {
    const client = await (await import('soap')).createClientAsync(wsdl, {
      endpoint,
      customDeserializer: { dateTime: String },
    });
    const options = { httpAgent: agent, forever: true, maxContentLength: Infinity, maxBodyLength: Infinity };
    return async (order) => (await client.EchoAsync({ order }, options))[0].EchoResult;
  },
  async 'strong-soap'() {
    const client = await promisify((await import('strong-soap')).default.soap.createClient)(wsdl, { endpoint });
    return async (order) =>
      (await client.Orders.OrdersSoap.Echo({ order }, { agent, forever: true })).result.EchoResult;
  },
  'node:http, no XML': async () => (body) =>
    new Promise((resolve, reject) => {
      const read = (response) => {
        const chunks = [];
        response.on('data', (chunk) => chunks.push(chunk)).on('end', () => resolve(Buffer.concat(chunks)));
      };
      http.request(endpoint, { method: 'POST', agent }, read).on('error', reject).end(body);
    }),
};

const echo = await CLIENTS[name]();
const order = await echo(name.includes('no XML') ? '' : { Id: 0, Placed: '2026-01-02T03:04:05Z' });
await echo(order);
console.log('true');

for await (const line of createInterface(process.stdin)) {
  const { milliseconds, connections } = JSON.parse(line);
  const start = performance.now();
  let count = 0;
  const loop = async () => {
    for (; performance.now() - start < milliseconds; count++) await echo(order);
  };
  await Promise.all(Array.from({ length: connections }, loop));
  console.log(String((1000 * count) / (performance.now() - start)));
}
process.exit();
