import { readFileSync } from 'node:fs';
import http from 'node:http';
import strongSoap from 'strong-soap';
import { announce } from './announce.mjs';

const port = { Echo: ({ order }) => ({ EchoResult: order }) };
const server = http.createServer();
await announce(server, async () => {
  strongSoap.soap.listen(
    server,
    '/orders',
    { Orders: { OrdersSoap: port, OrdersSoap12: port } },
    readFileSync(process.argv[2], 'utf8'),
  );
  while (server.listenerCount('request') === 0) await new Promise((resolve) => setTimeout(resolve, 10));
});
