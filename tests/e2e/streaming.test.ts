import { defineContract, xs } from 'soapchain';
import { security } from 'soapchain/security';
import { lastCalls, trace } from 'soapchain/trace';
import { zip } from 'soapchain/zip';
import * as assert from 'uvu/assert';
import { hooks } from '../support/calculator.ts';
import { canned, connect, envelope, pair, rejection, sleep, suite, until } from '../support/harness.ts';
import { serverKeys } from '../support/keys.ts';

const test = suite();

const Lines = { Line: xs.array({ n: xs.int, text: xs.string }) };
const contract = defineContract({
  name: 'Report',
  namespace: 'urn:r',
  operations: { List: { output: { title: xs.optional(xs.string), Lines } } },
});
const path = ['Lines', 'Line'];
const listing = (lines) => ({ List: () => ({ title: 't', Lines: { Line: lines() } }) });

async function drain(records, seen = []) {
  for await (const { n } of records) seen.push(n);
  return seen;
}

for (const [name, extensions] of Object.entries({
  'no extension': () => [],
  'zip and trace': () => [zip(), trace({ sinks: [lastCalls(1)] })],
})) {
  const open = (lines, more = []) =>
    pair(contract, { handlers: listing(lines), extensions: extensions() }, { extensions: [...extensions(), ...more] });

  test(`with ${name}, a record arrives before the next is made`, async () => {
    const seen = [];
    const { client } = await open(async function* () {
      for (let n = 0; n < 4; n++) {
        yield { n, text: 'é' };
        await until(() => seen.length > n);
      }
    });
    assert.equal(await drain(client.stream.List({}, { path }), seen), [0, 1, 2, 3]);
  });

  test(`with ${name}, a failure in mid-stream is an error, never a short list`, async () => {
    const { client, errors } = await open(async function* () {
      for (let n = 0; n < 20_000; n++) yield { n, text: 'x' };
      await sleep(100);
      throw new Error('the cursor failed');
    });
    const seen = [];
    assert.is((await rejection(drain(client.stream.List({}, { path }), seen))).code, 'TRANSPORT');
    assert.ok(seen.length > 0);
    assert.is((await rejection(client.call.List())).code, 'TRANSPORT');
    assert.is(errors[0].message, 'the cursor failed');
  });

  test(`with ${name}, a caller that stops reading ends the handler's generator and the call`, async () => {
    const endings = [];
    const finish = hooks({ finish: ({ status }) => endings.push(status) });
    const lines = async function* () {
      try {
        for (let n = 0; ; n++) yield { n, text: 'x' };
      } finally {
        endings.push('closed');
      }
    };
    for await (const { n } of (await open(lines, [finish])).client.stream.List({}, { path })) if (n === 5) break;
    await until(() => endings.length === 2);
    assert.equal(endings.sort(), ['abort', 'closed']);
  });
}

test('gives nothing for an empty list, throws a fault, and names a wrong path', async () => {
  const { client } = await pair(contract, { handlers: listing(() => []) });
  assert.equal(await drain(client.stream.List({}, { path })), []);
  assert.match((await rejection(drain(client.stream.List({}, { path: ['Lines', 'x'] })))).message, 'expected Line');
  const failing = await pair(contract, { handlers: {} });
  assert.match((await rejection(drain(failing.client.stream.List({}, { path })))).message, 'not implemented');
});

test('a reply that ends cleanly in the middle of its envelope is an error', async () => {
  const whole = envelope('<ListResponse xmlns="urn:r"><Lines><Line><n>1</n><text/></Line></Lines></ListResponse>');
  const { url } = await canned(whole.slice(0, whole.indexOf('</Lines>')));
  const { stream } = await connect(contract, { endpoint: url });
  assert.match((await rejection(drain(stream.List({}, { path })))).code, /^XML_/);
});

test('behind a signature nothing is yielded until all is verified, and explain says so', async () => {
  let altering = false;
  const alter = hooks(
    {
      async beforeDeserialize(reply) {
        if (altering) reply.body = (await reply.body.text()).replace('>2<', '>7<');
      },
    },
    { group: 'high' },
  );
  const { client } = await pair(
    contract,
    { handlers: listing(() => [0, 1, 2].map((n) => ({ n, text: '' }))), extensions: [security({ sign: serverKeys })] },
    { extensions: [alter, security({ verify: { trust: [serverKeys.certificate] }, timestamp: true })] },
  );
  assert.equal(
    client.explain('List').map(({ buffers }) => buffers),
    [undefined, true],
  );
  assert.equal(await drain(client.stream.List({}, { path })), [0, 1, 2]);
  altering = true;
  const seen = [];
  assert.equal([(await rejection(drain(client.stream.List({}, { path }), seen))).code, seen], ['SECURITY', []]);
});

test.run();
