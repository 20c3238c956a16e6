import { randomBytes } from 'node:crypto';
import { deflateRawSync, gunzipSync, gzipSync, inflateRawSync } from 'node:zlib';
import { createService, defineContract, xs } from 'soapchain';
import { binary } from 'soapchain/binary';
import { mtom } from 'soapchain/mtom';
import { createTestCertificate, security } from 'soapchain/security';
import { checkExtension } from 'soapchain/testing';
import { trace } from 'soapchain/trace';
import { zip } from 'soapchain/zip';
import * as assert from 'uvu/assert';
import { ADD, calculator, handlers, hooks } from '../../../tests/support/calculator.ts';
import {
  canned,
  connect,
  envelope,
  pair,
  post,
  rejection,
  SOAP12,
  serve,
  suite,
  until,
} from '../../../tests/support/harness.ts';
import { toBinary, toText } from './internal.ts';

const test = suite();

const TYPE = 'application/soap+msbin1';
const FORMS = [
  [undefined, TYPE, (bytes) => bytes, (bytes) => bytes],
  ['gzip', `${TYPE}+gzip`, gzipSync, gunzipSync],
  ['deflate', `${TYPE}+deflate`, deflateRawSync, inflateRawSync],
];
const limits = { messageBytes: 2 ** 20, depth: 99, attributes: 99 };
const xmlOf = (bytes) => Buffer.from(toText(bytes, { limits })).toString();
const request = (body) => toBinary(envelope(body, { namespace: SOAP12 }));
const spy = (types) =>
  hooks(
    { chainStream: (stream, { contentType }) => types.push(contentType.split(';')[0]) && stream },
    { group: 'high', priority: -999 },
  );

for (const [compression, type, pack, unpack] of FORMS) {
  test(`${type}: conforms`, async () => assert.ok((await checkExtension(() => binary({ compression }))).length > 0));

  test(`${type}: a service answers in kind, faults included`, async () => {
    const { url } = await serve(calculator, { handlers, extensions: [binary()] });
    for (const [bytes, expected] of [
      [request(ADD), '<sum>3</sum>'],
      [request('<Divide xmlns="urn:calc"><a>1</a><b>0</b></Divide>'), 'Division by zero'],
      [request('<Unknown/>'), ':Sender<'],
      [request(ADD).subarray(0, -2), /:Sender<.*ends before its document does/],
    ]) {
      const reply = await post(url, pack(bytes), { 'content-type': type });
      assert.is(reply.headers['content-type'], type);
      assert.match(xmlOf(unpack(reply.bytes)), expected);
    }
    assert.match((await post(url, envelope(ADD))).text, '<sum>3</sum>');
  });

  test(`${type}: an importer follows the WSDL, in both SOAP versions`, async () => {
    for (const soapVersion of ['1.1', '1.2']) {
      const types = [];
      const extensions = [binary({ compression }), spy(types)];
      const { client } = await pair(calculator, { handlers, extensions }, { importers: [binary()], soapVersion });
      const text = 'Grüße <&> 世界\r\n'.repeat(20_000);
      assert.is((await client.call.Echo({ text })).text, text);
      assert.equal(types, [type, type]);
      await client.call.Log({ text: 'one way' });
    }
  });

  test(`${type}: a trace shows XML, and says where it is cut short`, async () => {
    const [events, tracing] = [[], trace({ maxBytes: 2000 })];
    tracing.events.subscribe((event) => events.push(event));
    const extensions = [binary({ compression }), tracing];
    const { client } = await pair(calculator, { handlers, extensions }, { extensions });
    await client.call.Add({ a: 1, b: 2 });
    await until(() => events.length === 2);
    for (const { request, reply } of events.splice(0)) {
      assert.match(request.body, '<a>1</a>');
      assert.match(reply.body, '<sum>3</sum>');
      assert.equal([reply.headers['content-type'], reply.truncated], [type, undefined]);
    }
    await client.call.Echo({ text: 'a b '.repeat(100_000) });
    await until(() => events.length === 2);
    for (const { reply } of events)
      assert.ok(reply.truncated && reply.body.includes('Envelope') && reply.body.length < 2100);
  });

  test(`${type}: a reply with no body is none`, async () => {
    const { url } = await canned('', { status: 202, headers: { 'content-type': type } });
    assert.is(
      await (await connect(calculator, { endpoint: url, extensions: [binary()] })).call.Log({ text: '' }),
      undefined,
    );
  });
}

test('publishes BinaryEncoding as optional, and an importer leaves other services alone', async () => {
  const { url, client } = await pair(calculator, { handlers, extensions: [binary()] }, { soapVersion: '1.2' });
  assert.is((await (await fetch(`${url}?wsdl`)).text()).match(/<msb:BinaryEncoding[^>]*Optional="true"/g).length, 1);
  assert.is((await client.call.Add({ a: 1, b: 2 })).sum, 3);
  const plain = await pair(calculator, { handlers }, { importers: [binary()] });
  assert.is((await plain.client.call.Add({ a: 1, b: 2 })).sum, 3);
});

const files = defineContract({
  name: 'Files',
  namespace: 'urn:f',
  operations: { Put: { input: { data: xs.base64Binary }, output: { data: xs.base64Binary } } },
});

test('sends bytes as bytes, and a stream before it has ended', async () => {
  const data = randomBytes(300_000);
  let arrived = 0;
  const count = hooks(
    {
      transformChunk(chunk, { direction }) {
        if (direction === 'in') arrived += chunk.length;
      },
    },
    { group: 'high', priority: -999 },
  );
  const service = { handlers: { Put: (input) => input }, extensions: [binary(), count] };
  const { client } = await pair(files, service, { extensions: [binary()] });
  async function* slowly() {
    yield data.subarray(0, 200_000);
    await until(() => arrived > 100_000);
    yield data.subarray(200_000);
  }
  assert.ok(data.equals((await client.call.Put({ data: slowly() })).data));
  assert.ok(arrived < data.length + 1000, String(arrived));
});

test('a message of a known length is the same whether it is read at once or as a stream', async () => {
  const extensions = [binary()];
  const { client } = await pair(calculator, { handlers, extensions }, { extensions });
  const [ascii, growing] = ['a b'.repeat(40_000), '&'.repeat(240_000)];
  for (const text of ['é', ascii, `${ascii}世`, `世${ascii}`, ascii.repeat(3), growing])
    assert.ok((await client.call.Echo({ text })).text === text, text.slice(0, 9));
});

test('an extension that refuses a request is heard before what is wrong with its records', async () => {
  const beforeDeserialize = ({ call }) => {
    throw call.fault('Go away');
  };
  const extensions = [binary(), hooks({ beforeDeserialize })];
  const { url } = await serve(calculator, { handlers, extensions });
  for (const framing of [{ 'transfer-encoding': 'chunked' }, {}]) {
    const headers = { 'content-type': `${TYPE}; action="urn:calc/Add"`, ...framing };
    assert.match(xmlOf((await post(url, request(ADD).subarray(0, -2), headers)).bytes), 'Go away');
  }
});

test('a sender that stalls holds up no refusal, and one that trickles is understood', async () => {
  let begun = 0;
  const beforeDeserialize = ({ call, http }) => {
    begun++;
    if (http.headers.from) throw call.fault('Go away');
  };
  const service = await createService(calculator, { handlers, extensions: [binary(), hooks({ beforeDeserialize })] });
  const bytes = request(ADD);
  const send = async (chunks, more) => {
    const type = `${TYPE}; action="urn:calc/Add"`;
    const headers = { 'content-type': type, 'content-length': bytes.length, ...more };
    const init = { method: 'POST', headers, body: chunks, duplex: 'half' };
    return xmlOf(new Uint8Array(await (await service.fetch(new Request('http://localhost/', init))).arrayBuffer()));
  };
  async function* stalling(count) {
    yield bytes.subarray(0, -5);
    await until(() => begun === count);
    yield bytes.subarray(-5);
  }
  async function* trickling() {
    for (const byte of bytes) yield Uint8Array.of(byte);
  }
  assert.match(await send(stalling(1), { from: 'stranger' }), 'Go away');
  assert.match(await send(stalling(2)), '<sum>3</sum>');
  assert.match(await send(trickling()), '<sum>3</sum>');
});

test('works under security, and beside zip and mtom', async () => {
  const keys = createTestCertificate('both');
  const secured = security({
    sign: keys,
    verify: { trust: [keys.certificate] },
    encrypt: { certificate: keys.certificate },
    decrypt: keys,
  });
  for (const other of [secured, zip({ threshold: 0 }), mtom()]) {
    const types = [];
    const extensions = [other, binary()];
    const { client } = await pair(
      files,
      { handlers: { Put: (it) => it }, extensions: [...extensions, spy(types)] },
      { extensions },
    );
    for (const data of [randomBytes(50), randomBytes(50_000)])
      assert.ok(data.equals((await client.call.Put({ data })).data));
    assert.equal(types.slice(0, 2), [TYPE, TYPE]);
  }
});

test('refuses what grows past the limit, and what cannot be inflated', async () => {
  const { url } = await serve(calculator, { handlers, extensions: [binary()], limits: { messageBytes: 100_000 } });
  const send = async (bytes) => {
    const reply = await post(url, bytes, { 'content-type': `${TYPE}+gzip` });
    return `${reply.status} ${xmlOf(gunzipSync(reply.bytes))}`;
  };
  const long = request(`<Echo xmlns="urn:calc"><text>${' '.repeat(200_000)}</text></Echo>`);
  assert.match(await send(gzipSync(long)), /^413 .*limits.messageBytes/);
  const empties = Buffer.concat([Buffer.from('400161', 'hex'), Buffer.alloc(1e6, 0xa8)]);
  assert.match(await send(gzipSync(empties)), /^413 .*stand for no XML/);
  assert.match(await send(gzipSync(request(ADD)).subarray(0, -20)), /^400 .*ends before/);
  assert.match(await send(request(ADD)), /^400 .*cannot be inflated/);
});

test('refuses wrong options', async () => {
  assert.throws(() => binary({ compression: 'br' }), /expected 'gzip' or 'deflate', got br/);
  assert.throws(() => binary({ gzip: true }), /gzip/);
  const { client } = await pair(calculator, { handlers }, { extensions: [binary()], charset: 'utf-16' });
  assert.match((await rejection(client.call.Add({ a: 1, b: 2 }))).message, 'leave out charset');
});

test.run();
