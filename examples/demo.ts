// Runs a service and a client on loopback, and shows one message's way through both chains.
import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { createClient, createService, defineContract, defineExtension, type Message, xs } from 'soapchain';
import { zip } from 'soapchain/zip';
import { transactionScope } from './transaction.ts';
import { yml } from './yml.ts';

const say = (who: string, what: string) => console.log(`  ${who.padEnd(7)}${what}`);

async function preview(message: Message): Promise<string> {
  const bytes = await message.body.bytes();
  const coding = message.http.headers['content-encoding'];
  const start = coding ? Buffer.from(bytes.subarray(0, 24)).toString('hex') : (await message.body.text()).slice(0, 64);
  return `${bytes.length} bytes, ${message.contentType.split(';')[0]}${coding ? `, ${coding}` : ''}: ${start}…`;
}

/** Prints each stage, as the application end of a chain sees it. */
const stages = defineExtension({
  name: 'stages',
  initialize(_, { side }) {
    const value = (message: Message) =>
      say(
        side,
        `${message.stage.padEnd(18)} ${message.fault ? `fault: ${message.fault.message}` : JSON.stringify(message.value)}`,
      );
    const body = async (message: Message) => say(side, `${message.stage.padEnd(18)} ${await preview(message)}`);
    return {
      beforeSerialize: value,
      afterSerialize: body,
      beforeDeserialize: body,
      afterDeserialize: value,
      finish: ({ status }) => say(side, `${'finish'.padEnd(18)} ${status}`),
    };
  },
});

/** Prints what leaves for the wire. */
const wire = defineExtension({
  name: 'wire',
  group: 'high',
  priority: -1000,
  initialize: () => ({
    afterSerialize: async (message) => say('wire', `${'═'.repeat(17)}> ${await preview(message)}`),
  }),
});

const contract = defineContract({
  name: 'Bank',
  namespace: 'urn:bank',
  operations: {
    Withdraw: {
      input: { amount: xs.int },
      output: { balance: xs.int },
      faults: { InsufficientFunds: { balance: xs.int } },
    },
  },
});

let balance = 100;
const transaction = transactionScope<{ balance: number; commit(): void; rollback(): void }>();
const begin = () => ({
  balance,
  commit() {
    balance = this.balance;
    say('server', `${'around'.padEnd(18)} commit`);
  },
  rollback: () => say('server', `${'around'.padEnd(18)} rollback`),
});

const service = await createService(contract, {
  extensions: [stages(), yml(), zip({ threshold: 0 }), wire()],
  operations: { Withdraw: { extensions: [transaction.scope({ begin })] } },
  handlers: {
    Withdraw({ amount }, call) {
      const account = call.get(transaction.current);
      if (!account || account.balance < amount) {
        throw call.fault('Not enough money', { code: 'Client', detail: { InsufficientFunds: { balance } } });
      }
      account.balance -= amount;
      return { balance: account.balance };
    },
  },
});
const server = http.createServer(service.listener).listen(0, '127.0.0.1');
await once(server, 'listening');

const wsdl = `http://127.0.0.1:${(server.address() as AddressInfo).port}/bank?wsdl`;
const client = await createClient(wsdl, { extensions: [stages(), wire()], importers: [yml(), zip({ threshold: 0 })] });

console.log(`The client learnt from ${wsdl} to run zip and yml\n\nThe chains of Withdraw, from the wire inwards`);
for (const [side, chain] of Object.entries({
  client: client.explain('Withdraw'),
  server: service.explain('Withdraw'),
})) {
  say(side, chain.map(({ name, group, priority }) => `${name} (${group} ${priority})`).join(' > '));
}
for (const amount of [30, 500]) {
  console.log(`\nclient.call.Withdraw({ amount: ${amount} })`);
  const result = await client.call
    .Withdraw({ amount })
    .then(JSON.stringify, (fault) => `${fault} ${JSON.stringify(fault.detail)}`);
  say('result', result);
}

await client.close();
await service.close();
server.close();
