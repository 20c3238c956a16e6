// The auth header with Mono in both roles, and NTLM with the JDK's verifier.
import { defineContract, xs } from 'soapchain';
import { authHeader, ntlm } from 'soapchain/auth';
import * as assert from 'uvu/assert';
import { calculator, handlers } from '../support/calculator.ts';
import { connect, envelope, rejection, serve, suite } from '../support/harness.ts';
import { buildClient } from './mono/client.ts';
import { sharedSite } from './mono/site.ts';
import { driver, needing, start } from './peers.ts';

const test = suite();
const site = sharedSite(test, { files: ['mono/guarded/Guarded.cs'], services: ['Guarded'] });

needing('mono', test)('a C# client sends the header that our WSDL declares', async () => {
  const contract = defineContract({
    name: 'Calculator',
    namespace: 'urn:calc',
    operations: { Add: { input: { a: xs.int, b: xs.int }, output: { sum: xs.int } } },
  });
  const extensions = [authHeader({ verify: ({ username, password }) => username === 'shop' && password === 'pä&ss' })];
  const { url } = await serve(contract, { handlers: { Add: handlers.Add }, extensions });
  const client = await buildClient({ wsdl: `${url}?wsdl`, files: ['mono/guarded/GuardedClient.cs'] });
  assert.is(await client.run('pä&ss'), '3');
  assert.match(await client.run('wrong'), 'The caller could not be authenticated');
});

needing('mono', test)('our client logs in to an ASMX service', async () => {
  for (const soapVersion of ['1.1', '1.2']) {
    const who = async (password) => {
      const extensions = [authHeader({ credentials: { username: 'shop', password } })];
      return (await connect(`${(await site()).url('Guarded')}?wsdl`, { extensions, soapVersion })).call.Who();
    };
    assert.equal(await who('pä&ss'), { WhoResult: 'shop' });
    assert.match((await rejection(who('wrong'))).message, 'denied');
  }
});

needing('java', test)('NTLM authenticates a connection once, and each of several calls at a time its own', async () => {
  const reply = envelope('<AddResponse xmlns="urn:calc"><sum>3</sum></AddResponse>');
  const exported = '--add-exports=java.base/com.sun.security.ntlm=ALL-UNNAMED';
  const endpoint = await start('java', [exported, driver('java/NtlmGate.java'), reply]);
  const open = (password) =>
    connect(calculator, { endpoint, extensions: [ntlm({ username: 'CORP\\shop', password })] });
  const client = await open('pässword');
  const seen = async () => (await client.exchange.Add({ a: 1, b: 2 })).http.headers['x-seen'];
  assert.equal([await seen(), await seen()], ['CORP\\shop 1', 'CORP\\shop 1']);
  await Promise.all([seen(), seen(), seen()]);
  assert.is(await seen(), 'CORP\\shop 3');
  assert.is((await rejection((await open('wrong')).call.Add({ a: 1, b: 2 }))).status, 401);
});

test.run();
