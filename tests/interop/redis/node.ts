// One of several processes that serve the calculator on one Redis. Arguments: the client package, and Redis's port.
import http from 'node:http';
import { Redis } from 'ioredis';
import { createClient } from 'redis';
import { createService } from 'soapchain';
import { sessionTicket } from 'soapchain/auth';
import { cache } from 'soapchain/cache';
import { redisStore } from 'soapchain/redis';
import { security } from 'soapchain/security';
import { calculator, handlers } from '../../support/calculator.ts';

const [library, port] = process.argv.slice(2);
const url = `redis://127.0.0.1:${port}`;
const client = (library === 'redis' ? createClient({ url }) : new Redis(url, { lazyConnect: true })).on(
  'error',
  () => {},
);
await client.connect();
const store = redisStore(client);
const tickets = sessionTicket({ store });

const service = await createService(calculator, {
  handlers: {
    ...handlers,
    Echo: async ({ text }) => ({ text: text === 'login' ? await tickets.issue('shop') : library }),
  },
  operations: {
    Add: { extensions: [security({ usernameToken: { passwordOf: () => 'secret' }, store })] },
    Divide: { extensions: [tickets] },
    Echo: { extensions: [cache({ duration: 60_000, store })] },
  },
  onError() {},
});
const server = http.createServer(service.listener).listen(0, '127.0.0.1', () => {
  console.log(`http://127.0.0.1:${server.address().port}`);
});
