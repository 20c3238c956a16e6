import http from 'node:http';
import { createService } from 'soapchain';
import { CHAINS } from '../chains.mjs';
import { ordersWsdl } from '../workload.mjs';
import { announce } from './announce.mjs';

const service = await createService(ordersWsdl, {
  handlers: { Echo: ({ order }) => ({ EchoResult: order }) },
  extensions: CHAINS[process.argv[2] ?? 'none'].extensions(),
});
await announce(http.createServer(service.listener));
