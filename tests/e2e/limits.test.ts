// node --max-old-space-size=384
// Each limit on both ends: a message that keeps to it passes, and one that does not is refused by name.
import net from 'node:net';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import v8 from 'node:v8';
import { gzipSync } from 'node:zlib';
import { createService, loadContract } from 'soapchain';
import { mtom } from 'soapchain/mtom';
import { security } from 'soapchain/security';
import { createHarness } from 'soapchain/testing';
import { zip } from 'soapchain/zip';
import * as assert from 'uvu/assert';
import { folder } from '../support/folder.ts';
import { canned, connect, envelope, listen, post, rejection, serve, site, sleep, suite } from '../support/harness.ts';
import { clientKeys } from '../support/keys.ts';
import { echoWsdl, wsdl, xsd } from '../support/wsdl.ts';

const test = suite();

const optional = (name, type) => `<element name="${name}" type="${type}" minOccurs="0"/>`;
const load = (text) => loadContract(`${folder({ 'a.wsdl': text })}/a.wsdl`);
const PATTERN =
  '<simpleType name="Slow"><restriction base="string"><pattern value="(a+)+(a*)*b"/></restriction></simpleType>';
const LITERAL = echoWsdl(
  optional('text', 'string') +
    optional('n', 'integer') +
    optional('d', 'decimal') +
    optional('slow', 't:Slow') +
    optional('file', 'base64Binary'),
  PATTERN,
);
const anything = ['name="v" type="x:anyType"'];
const ENCODED = wsdl({
  style: 'rpc',
  use: 'encoded',
  operations: [{ name: 'Echo', input: anything, output: anything }],
});

const message = (name, content, more) => envelope(`<${name} xmlns="urn:t">${content}</${name}>`, more);
const MULTIPART = { 'content-type': 'multipart/related; type="text/xml"; boundary=b' };
const GZIP = { 'content-encoding': 'gzip' };
const parts = (name, count, headers = '') =>
  `--b\r\nContent-Type: text/xml\r\n\r\n${message(name, '')}\r\n${`--b\r\n${headers}\r\nx\r\n`.repeat(count - 1)}--b--`;

/** What a service and a client each make of a message: `ok`, or the words of the refusal. */
async function verdicts(make, { headers = {}, contract = LITERAL, options = () => ({}) } = {}) {
  const loaded = await load(contract);
  const { url, errors } = await serve(loaded, {
    handlers: { Echo: () => (contract === LITERAL ? {} : { v: '' }) },
    ...options(),
  });
  const { status, text } = await post(url, await make('Echo'), headers);
  const client = await connect(loaded, {
    endpoint: (await canned(await make('EchoResponse'), { headers })).url,
    ...options(),
  });
  const called = client.call.Echo(contract === LITERAL ? {} : { v: '' }).then(
    () => 'ok',
    (error) => error.message,
  );
  return [status === 200 ? 'ok' : `${text} ${errors}`, await called];
}

async function refused(words, make, settings) {
  for (const verdict of await verdicts(make, settings)) assert.match(verdict, words);
}

const padded = (name, size) =>
  message(name, `<text>${'x'.repeat(size - message(name, '<text></text>').length)}</text>`);
const nested = (name, depth) => message(name, '<u>'.repeat(depth - 3) + '</u>'.repeat(depth - 3));
const limited =
  (limits, extensions = () => []) =>
  () => ({ limits, extensions: extensions() });

test('runs under a capped heap', () => assert.ok(v8.getHeapStatistics().heap_size_limit < 2 ** 30));

for (const [limit, most, make, settings] of [
  ['messageBytes', 1e6, padded, { options: limited({ messageBytes: 1e6 }) }],
  [
    'messageBytes',
    1e6,
    (name, size) => gzipSync(padded(name, size)),
    { headers: GZIP, options: limited({ messageBytes: 1e6 }, () => [zip({ compress: false })]) },
  ],
  ['streamBytes', 1e6, padded, { options: limited({ streamBytes: 1e6 }) }],
  ['depth', 256, nested],
  [
    'attributes',
    512,
    (name, count) => message(name, `<u${Array.from({ length: count }, (_, i) => ` a${i}=""`).join('')}/>`),
  ],
  ['treeNodes', 1000, (name, count) => message(name, '<u/>'.repeat(count)), { options: limited({ treeNodes: 1000 }) }],
  ['mimeParts', 1000, parts, { headers: MULTIPART, options: limited({}, () => [mtom()]) }],
]) {
  test(`${limit}: ${most} pass, and one more is refused${settings?.headers === GZIP ? ', after inflating' : ''}`, async () => {
    assert.equal(await verdicts((name) => make(name, most), settings), ['ok', 'ok']);
    await refused(`limits.${limit}`, (name) => make(name, most + 1), settings);
  });
}

test('by default a service takes 64 MiB, and a client knows that over 256 MiB is too much before reading it', async () => {
  const contract = await load(LITERAL);
  const { url } = await serve(contract, { handlers: { Echo: ({ text }) => ({ n: text.length }) } });
  const [head, tail] = message('Echo', '<text>|</text>').split('|');
  const of = (size) =>
    Buffer.concat([Buffer.from(head), Buffer.alloc(size - head.length - tail.length, 'x'), Buffer.from(tail)]);
  assert.is((await post(url, of(2 ** 26))).status, 200);
  assert.is((await post(url, of(2 ** 26 + 1))).status, 413);
  const endpoint = await listen((_, response) => response.writeHead(200, { 'content-length': 2 ** 28 + 1 }).write(' '));
  assert.is((await rejection((await connect(contract, { endpoint })).call.Echo({}))).limit, 'limits.messageBytes');
});

test('an attachment may pass messageBytes as a stream, but not streamBytes', async () => {
  const options = { extensions: [mtom()], scalars: { base64Binary: 'stream' } };
  const limits = { messageBytes: 3e6, streamBytes: 8e6 };
  const bytes = (count) => Readable.from(Array.from({ length: count / 5e4 }, () => Buffer.alloc(5e4)));
  const contract = await load(LITERAL);
  const Echo = async ({ file, n }) => (file ? { n: (await buffer(file)).length } : { file: bytes(Number(n)) });
  const strict = await serve(contract, { handlers: { Echo }, ...options, limits });
  const sender = await connect(contract, { endpoint: strict.url, ...options });
  assert.is((await sender.call.Echo({ file: bytes(7.95e6) })).n, 7_950_000n);
  await rejection(sender.call.Echo({ file: bytes(8e6) }));
  assert.is(strict.errors[0].limit, 'limits.streamBytes');
  const reader = await connect(contract, {
    endpoint: (await serve(contract, { handlers: { Echo }, ...options })).url,
    ...options,
    limits,
  });
  assert.is((await buffer((await reader.call.Echo({ n: 7.95e6 })).file)).length, 7.95e6);
  assert.is((await rejection(buffer((await reader.call.Echo({ n: 8e6 })).file))).limit, 'limits.streamBytes');
});

test('data that inflates to gigabytes is refused in both zip modes, and with no zip at all', async () => {
  const bomb = Buffer.concat(Array(400).fill(gzipSync(Buffer.alloc(2 ** 24, ' '))));
  await refused('limits.messageBytes', () => bomb, {
    headers: GZIP,
    options: limited({}, () => [zip({ compress: false })]),
  });
  await refused('limits.messageBytes', (name) => message(name, bomb.toString('base64')), {
    options: limited({}, () => [zip({ mode: 'body' })]),
  });
  // The standard DecompressionStream, which a client falls back on, takes only one gzip member.
  const single = gzipSync(Buffer.alloc(2 ** 29), { level: 1 });
  await refused(/not accepted|limits.messageBytes/, () => single, { headers: GZIP });
});

test('endless nesting, headers, parts and elements are refused early', async () => {
  await refused('limits.depth', (name) => message(name, '<u>'.repeat(3e6)));
  const options = limited({}, () => [mtom()]);
  await refused('limits.mimeParts', (name) => parts(name, 1e6), { headers: MULTIPART, options });
  await refused('bytes of headers', (name) => parts(name, 2, 'X: y\r\n'.repeat(1e6)), { headers: MULTIPART, options });
  const { url } = await serve(await load(LITERAL), { handlers: {} });
  assert.match(
    (await post(url, message('Echo', '', { header: `<h>${'<u/>'.repeat(1e7)}</h>` }))).text,
    'limits.treeNodes',
  );
});

test('entity declarations are refused, and nothing is fetched for one', async () => {
  const elsewhere = await canned('secret');
  const doctype = `<!DOCTYPE e [<!ENTITY a SYSTEM "${elsewhere.url}"><!ENTITY b "&a;&a;">]>`;
  await refused('DOCTYPE', (name) => doctype + message(name, '<text>&b;</text>'));
  assert.match((await rejection(load(doctype + LITERAL.replace('<w:types>', '$&&b;')))).message, 'found "&b;"');
  assert.equal(elsewhere.requests, []);
});

test('references that multiply stay shared or are refused, and a declared size allocates nothing', async () => {
  const ENC = 'xmlns:e="http://schemas.xmlsoap.org/soap/encoding/" xmlns:x="http://www.w3.org/2001/XMLSchema"';
  const rpc =
    (value, rest = '') =>
    (name) =>
      envelope(`<t:${name} xmlns:t="urn:t" ${ENC}>${value}</t:${name}>${rest}`);
  const settings = { contract: ENCODED, options: limited({ messageBytes: 1e7 }) };
  const doubling = Array.from(
    { length: 100 },
    (_, i) => `<r id="r${i}"><a href="#r${i + 1}"/><b href="#r${i + 1}"/></r>`,
  ).join('');
  assert.equal(await verdicts(rpc('<v href="#r0"/>', `${doubling}<r id="r100">x</r>`), settings), ['ok', 'ok']);
  await refused(
    'limits.messageBytes',
    rpc(`<v>${'<a href="#r"/>'.repeat(1e4)}</v>`, `<r id="r">${'x'.repeat(1e6)}</r>`),
    settings,
  );
  assert.equal(await verdicts(rpc('<v e:arrayType="x:int[2000000000,2000000000]"><i>1</i></v>'), settings), [
    'ok',
    'ok',
  ]);
  await refused(
    'limits.messageBytes',
    rpc('<v e:arrayType="x:int[9]"><i e:position="[2000000000]">1</i></v>'),
    settings,
  );
});

test('long digit strings and patterns that would backtrack take no time', async () => {
  const number = (tag, digits) => (name) => message(name, `<${tag}>${'9'.repeat(digits)}</${tag}>`);
  const options = () => ({ validate: 'full' });
  assert.equal(
    [...(await verdicts(number('n', 4096))), ...(await verdicts(number('d', 1e7), { options }))],
    Array(4).fill('ok'),
  );
  for (const digits of [4097, 1e7]) await refused('xs:integer', number('n', digits));
  await refused('xs:decimal', (name) => message(name, `<d>${'9'.repeat(1e7)}x</d>`));
  await refused('a match of', (name) => message(name, `<slow>${'a'.repeat(1e5)}</slow>`), { options });
});

test('a signature may have 64 references, and 4 transforms on each', async () => {
  const signed = async (count) => {
    const contract = await load(LITERAL);
    const signing = { extensions: [security({ sign: { ...clientKeys, headers: ['*'] } })] };
    const headers = Array.from({ length: count - 2 }, () => ({ xml: '<h xmlns="urn:h"/>' }));
    const Echo = (_, call) => void headers.map(({ xml }) => call.response.headers.add(xml));
    const { client, wire } = await createHarness(contract, { handlers: { Echo }, ...signing }, signing);
    await client.call.Echo({}, { headers });
    return (name) => wire[0][name === 'Echo' ? 'request' : 'reply'].text;
  };
  const options = limited({}, () => [security({ verify: { trust: [clientKeys.certificate] } })]);
  assert.equal(await verdicts(await signed(64), { options }), ['ok', 'ok']);
  await refused('limits.signatureReferences', await signed(65), { options });
  const plain = await signed(2);
  const transformed = (count) => (name) => plain(name).replace(/<ds:Transform [^>]*\/>/, (it) => it.repeat(count));
  await refused('limits.signatureTransforms', transformed(5), { options });
  for (const verdict of await verdicts(transformed(4), { options })) assert.not.match(verdict, 'limits.');
});

test('a contract may have so many documents and bytes, for a client and a service alike', async () => {
  const link = (n) => `<include schemaLocation="/${n}.xsd"/>`;
  const documents = Object.fromEntries(
    Array.from({ length: 1000 }, (_, n) => [`/${n}.xsd`, xsd(n < 999 ? link(n + 1) : '')]),
  );
  const { origin } = await site({
    ...documents,
    '/1000': echoWsdl('', link(1)),
    '/1001': echoWsdl('', link(0)),
    '/one': LITERAL,
  });
  for (const open of [connect, (url, more) => createService(url, { handlers: {}, ...more })]) {
    await open(`${origin}/1000`);
    assert.is((await rejection(open(`${origin}/1001`))).limit, 'limits.contractDocuments');
    await open(`${origin}/one`, { limits: { contractBytes: LITERAL.length } });
    assert.is(
      (await rejection(open(`${origin}/one`, { limits: { contractBytes: LITERAL.length - 1 } }))).limit,
      'limits.contractBytes',
    );
  }
});

test('a sender that drips bytes gets through while it keeps to both time limits, and no longer', async () => {
  const contract = await load(LITERAL);
  const limits = { idleTimeout: 1000, timeout: 2500 };
  const drip = async (write, text, pause, count) => {
    for (let i = 0; i < count && write(' '); i++) await sleep(pause);
    write(text);
  };
  const { url, errors } = await serve(contract, { handlers: { Echo: () => ({}) }, limits });
  const toService = async (pause, count) => {
    const socket = net.connect(Number(new URL(url).port), '127.0.0.1').on('error', () => {});
    const text = message('Echo', '');
    socket.write(
      `POST / HTTP/1.1\r\nHost: a\r\nConnection: close\r\nContent-Type: text/xml\r\nContent-Length: ${count + text.length}\r\n\r\n`,
    );
    drip((it) => socket.writable && socket.write(it), text, pause, count);
    return String((await socket.take(1).toArray())[0]).slice(9, 12);
  };
  const toClient = async (pause, count) => {
    const endpoint = await listen(async (_, response) => {
      await drip((it) => !response.destroyed && response.write(it), message('EchoResponse', ''), pause, count);
      response.end();
    });
    return (await connect(contract, { endpoint, limits })).call.Echo({}).then(
      () => 'ok',
      (error) => error.limit,
    );
  };
  const paces = [
    [100, 12],
    [2000, 1],
    [100, 1000],
  ];
  const results = await Promise.all([toService, toClient].flatMap((send) => paces.map((pace) => send(...pace))));
  assert.equal(results, ['200', '408', '500', 'ok', 'limits.idleTimeout', 'limits.timeout']);
  assert.equal(
    errors.map(({ limit }) => limit),
    ['limits.timeout'],
  );
});

test('a message in millions of one-byte chunks is held in about its own size', async () => {
  const { client } = await createHarness(
    await load(LITERAL),
    { handlers: { Echo: ({ text }) => ({ n: text.length }) } },
    { chunkBytes: 1 },
  );
  assert.is((await client.call.Echo({ text: 'x'.repeat(4e6) })).n, 4_000_000n);
});

test.run();
