// What a user or a sender gives as text never becomes markup, a header, a log line or a prototype's property.
import { defineContract, loadContract, xs } from 'soapchain';
import { bearer } from 'soapchain/auth';
import { cache } from 'soapchain/cache';
import { mtom } from 'soapchain/mtom';
import { createHarness } from 'soapchain/testing';
import { consoleSink, trace } from 'soapchain/trace';
import * as assert from 'uvu/assert';
import { ADD, calculator, handlers } from '../support/calculator.ts';
import { folder } from '../support/folder.ts';
import { canned, connect, envelope, pair, post, rejection, serve, suite } from '../support/harness.ts';
import { echoWsdl } from '../support/wsdl.ts';

const test = suite();

const NASTY = `"'/></a><b>]]>&amp;<!--\r\nX-Injected: 1\r\n\r\n`;
const load = (text) => loadContract(`${folder({ 'a.wsdl': text })}/a.wsdl`);

test('in elements, attributes, headers and faults', async () => {
  const content = { text: xs.string, tag: xs.attribute(xs.string) };
  const Echo = { input: content, output: content, headers: { input: { H: content } } };
  const contract = defineContract({ name: 'T', namespace: 'urn:t', operations: { Echo } });
  const handler = (input, call) => {
    if (call.headers.H) throw call.fault(call.headers.H.tag);
    return input;
  };
  const { client } = await pair(contract, { handlers: { Echo: handler } });
  const value = { text: NASTY, tag: NASTY };
  assert.equal(await client.call.Echo(value), value);
  assert.is((await rejection(client.call.Echo(value, { headers: { H: value } }))).message.trim(), NASTY.trim());
});

test('in HTTP headers, on both ends', async () => {
  const { url, requests } = await canned('');
  for (const options of [{ httpHeaders: { a: NASTY } }, { extensions: [bearer({ token: NASTY })] }])
    await rejection((await connect(calculator, { endpoint: url, ...options })).call.Add({ a: 1, b: 2 }));
  assert.equal(requests, []);
  const contract = await load(
    echoWsdl('', '', { operations: [{ name: 'Echo', action: 'a&quot;&#13;&#10;X-Injected: 1' }] }),
  );
  await rejection((await connect(contract, { endpoint: url })).call.Echo());
  assert.is(requests[0].headers.soapaction, '"a%22%0D%0AX-Injected: 1"');

  const Add = (input, call) => Object.assign(call.response.http.headers, { a: NASTY }) && handlers.Add(input);
  const reply = await post((await serve(calculator, { handlers: { Add } })).url, envelope(ADD));
  assert.equal([reply.status, reply.headers['x-injected']], [500, undefined]);
});

test('in the headers of a MIME part', async () => {
  const file = `<element name="file"><complexType><simpleContent><extension base="base64Binary">
    <attribute name="contentType" type="string"/></extension></simpleContent></complexType></element>`;
  const extensions = [mtom({ threshold: 0 })];
  const { client, wire } = await createHarness(
    await load(echoWsdl(file)),
    { handlers: { Echo: (it) => it }, extensions },
    { extensions },
  );
  const value = { file: { contentType: `text/plain; a=${NASTY}`, $value: Uint8Array.of(1) } };
  assert.equal(await client.call.Echo(value), value);
  assert.not.match(wire[0].request.text, /^X-Injected/m);
});

test('in a log', async () => {
  const [lines, original] = [[], console.log];
  const t = trace({ sinks: [consoleSink()] });
  const { client } = await createHarness(calculator, { handlers, extensions: [t] });
  console.log = (text) => lines.push(...text.split('\n'));
  await client.call.Echo({ text: `${NASTY}\u009b2J` }).finally(() => t.flush());
  console.log = original;
  assert.equal([lines.length, /\p{Cc}/u.test(lines.join())], [3, false]);
});

test('no name in a contract, a message, JSON or a query reaches a prototype', async () => {
  const before = [Object, Array, Function].map(({ prototype }) => Object.getOwnPropertyNames(prototype));
  const inner = '<complexType><sequence><element name="polluted" type="string"/></sequence></complexType>';
  const contract = await load(echoWsdl(`<element name="__proto__" minOccurs="0">${inner}</element>`));
  const seen = [];
  const Echo = (input) => seen[seen.push(input) - 1];
  const { url } = await serve(contract, {
    handlers: { Echo },
    protocols: ['json', 'httpGet'],
    extensions: [cache({ duration: 1e4 })],
  });
  const proto = '<__proto__><polluted>1</polluted></__proto__>';
  const loose = `<u __proto__="1">${proto}<constructor><prototype><polluted>1</polluted></prototype></constructor></u>`;
  for (const content of [proto, proto, proto, proto, proto, proto + loose])
    assert.match((await post(url, envelope(`<Echo xmlns="urn:t">${content}</Echo>`, { header: proto }))).text, proto);
  await post(`${url}/Echo`, '{"__proto__":{"polluted":"2"}}', { 'content-type': 'application/json' });
  await fetch(`${url}/Echo?__proto__.polluted=1&constructor=1`);
  assert.equal(
    seen.map((input) => [input.polluted, Object.hasOwn(input, '__proto__')]).slice(0, 3),
    Array(3).fill([undefined, true]),
  );
  assert.equal(
    [Object, Array, Function].map(({ prototype }) => Object.getOwnPropertyNames(prototype)),
    before,
  );
});

test.run();
