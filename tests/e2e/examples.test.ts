import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import * as assert from 'uvu/assert';
import { transactionScope } from '../../examples/transaction.ts';
import { yml } from '../../examples/yml.ts';
import { ADD, calculator, handlers } from '../support/calculator.ts';
import { envelope, pair, post, rejection, serve, suite } from '../support/harness.ts';

const test = suite();

const reversed = (text) => [...text].reverse().join('');

test('the demo prints the chains, the stages and the wire, and exits', async () => {
  const { stdout } = await promisify(execFile)(process.execPath, ['--import', 'tsx', 'examples/demo.ts'], {
    timeout: 60_000,
  });
  assert.match(stdout, /client +wire \(high -1000\) > zip \(high -100\) > yml \(high 0\) > stages/);
  assert.match(
    stdout,
    /client beforeSerialize[\s\S]*wire .*gzip: 1f8b[\s\S]*commit[\s\S]*result \{"balance":70\}[\s\S]*rollback/,
  );
});

test('yml reverses each line on the wire', async () => {
  const { url } = await serve(calculator, { handlers, extensions: [yml()] });
  const lines = envelope(`\n${ADD}\n`).split('\n');
  const { headers, text } = await post(url, lines.map(reversed).join('\r\n'), { 'content-type': 'text/yml' });
  assert.is(headers['content-type'], 'text/yml');
  assert.match(reversed(text), '<sum>3</sum>');
});

test('a transaction commits on success, rolls back on a fault, and fails the call if it cannot commit', async () => {
  const log = [];
  const begin = () => ({
    commit: () => (log.push('commit') > 2 ? Promise.reject(new Error('conflict')) : undefined),
    rollback: () => log.push('rollback'),
  });
  const { client, errors } = await pair(calculator, { handlers, extensions: [transactionScope().scope({ begin })] });
  await client.call.Divide({ a: 1, b: 1 });
  await rejection(client.call.Divide({ a: 1, b: 0 }));
  await rejection(client.call.Divide({ a: 1, b: 1 }));
  assert.equal([log, errors[0].message], [['commit', 'rollback', 'commit'], 'conflict']);
});

test.run();
