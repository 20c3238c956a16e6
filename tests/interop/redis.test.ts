// Two server processes on one redis-server, each through another client package.
import { sessionTicket } from 'soapchain/auth';
import { security } from 'soapchain/security';
import { createHarness } from 'soapchain/testing';
import * as assert from 'uvu/assert';
import { calculator, handlers } from '../support/calculator.ts';
import { connect, freePort, post, rejection, suite } from '../support/harness.ts';
import { driver, needing, run, scratchFolder, start } from './peers.ts';

const test = suite();

needing('redis', test)('replays, tickets and the cache hold across processes, and an outage fails safely', async () => {
  const port = String(await freePort());
  const settings = ['--bind', '127.0.0.1', '--port', port, '--save', ''];
  await start('redis-server', settings, { cwd: scratchFolder(), ready: /Ready to accept/ });
  const urls = await Promise.all(
    ['redis', 'ioredis'].map((library) =>
      start(process.execPath, ['--import', 'tsx', driver('redis/node.ts'), library, port]),
    ),
  );
  const extensions = [security({ usernameToken: { username: 'shop', password: 'secret', digest: true } })];
  const recorder = await createHarness(calculator, { handlers, extensions: [security({})] }, { extensions });
  const message = () => recorder.client.call.Add({ a: 1, b: 2 }).then(() => recorder.wire.at(-1).request.text);
  const statuses = async (text) => (await Promise.all(urls.map((url) => post(url, text)))).map(({ status }) => status);
  for (let i = 0; i < 10; i++) assert.equal((await statuses(await message())).sort(), [200, 500]);

  const login = async () => (await first.call.Echo({ text: 'login' })).text;
  // As behind a load balancer, both have one public name.
  const shared = {
    httpHeaders: { host: 'calculator' },
    operations: { Divide: { extensions: [sessionTicket({ login })] } },
  };
  const [first, second] = await Promise.all(urls.map((endpoint) => connect(calculator, { endpoint, ...shared })));
  assert.equal(await second.call.Divide({ a: 4, b: 2 }), { quotient: 2 });
  const who = async () => [(await first.call.Echo({ text: '' })).text, (await second.call.Echo({ text: '' })).text];
  assert.equal(await who(), ['redis', 'redis']);

  await run('redis-cli', ['-h', '127.0.0.1', '-p', port, 'shutdown', 'nosave']);
  assert.equal(await statuses(await message()), [500, 500]);
  assert.match((await rejection(second.call.Divide({ a: 4, b: 2 }))).message, 'error id');
  assert.equal(await who(), ['redis', 'ioredis']);
});

test.run();
