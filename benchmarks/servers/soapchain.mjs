import http from 'node:http';
import { createService } from 'soapchain';
import { announce } from './announce.mjs';

const [wsdl, chain] = process.argv.slice(2);
const service = await createService(wsdl, {
  handlers: { Echo: ({ order }) => ({ EchoResult: order }) },
  extensions: chain ? (await import('../workloads/chains.mjs')).CHAINS[chain].extensions() : [],
});
await announce(http.createServer(service.listener));
