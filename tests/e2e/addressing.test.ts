import { addressing } from 'soapchain/addressing';
import { createHarness } from 'soapchain/testing';
import * as assert from 'uvu/assert';
import { ADD, calculator, handlers } from '../support/calculator.ts';
import { canned, connect, envelope, post, rejection, serve, suite } from '../support/harness.ts';

const test = suite();

const WSA = 'http://www.w3.org/2005/08/addressing';
const wsa = (name, content) => `<${name} xmlns="${WSA}">${content}</${name}>`;
const ACTION = wsa('Action', calculator.operations[0].addressing.input);
const textOf = (name, xml) =>
  [...xml.matchAll(new RegExp(`<(?:\\w+:)?${name}\\b[^>]*>([^<]*)`, 'g'))].map((it) => it[1]);

for (const [version, namespace] of [
  ['1.0', WSA],
  ['2004/08', 'http://schemas.xmlsoap.org/ws/2004/08/addressing'],
]) {
  test(`${version}: a client learns the version from the WSDL, and replies and faults relate to their request`, async () => {
    const service = { handlers, extensions: [addressing({ version, required: true })] };
    const { client, wire } = await createHarness(calculator, service, { importers: [addressing()] });
    await client.call.Add({ a: 1, b: 2 });
    assert.is((await rejection(client.call.Divide({ a: 1, b: 0 }))).message, 'Division by zero');
    for (const { request, reply } of wire) {
      assert.match(request.text, namespace);
      assert.is(textOf('MessageID', request.text).length, 1);
      assert.equal(textOf('RelatesTo', reply.text), textOf('MessageID', request.text));
    }
  });
}

test('sends one copy of a header that the caller gave too', async () => {
  const service = { handlers, extensions: [addressing()] };
  const { client, wire } = await createHarness(calculator, service, { extensions: [addressing()] });
  await client.call.Add({ a: 1, b: 2 }, { headers: [{ xml: wsa('MessageID', 'urn:mine') }] });
  assert.equal(textOf('MessageID', wire[0].request.text), ['urn:mine']);
});

test('a client refuses a reply to another message, or to none', async () => {
  for (const header of [wsa('RelatesTo', 'urn:other'), '']) {
    const { url } = await canned(envelope('<AddResponse xmlns="urn:calc"><sum>3</sum></AddResponse>', { header }));
    const { call } = await connect(calculator, { endpoint: url, extensions: [addressing()] });
    assert.match((await rejection(call.Add({ a: 1, b: 2 }))).message, "expected the reply's RelatesTo to be urn:uuid:");
  }
});

test('a service refuses doubled, missing and wrong headers, and never answers at another address', async () => {
  const elsewhere = await canned('');
  const { url } = await serve(calculator, { handlers, extensions: [addressing({ required: true })] });
  for (const [header, expected] of [
    [ACTION, '<sum>3<'],
    ['', 'needs WS-Addressing headers'],
    [ACTION + ACTION, 'expected one Action'],
    [wsa('To', url), 'the Action header is missing'],
    [wsa('Action', 'urn:calc/Divide'), 'not that of Add'],
    [ACTION + wsa('ReplyTo', `<Address>${elsewhere.url}</Address>`), 'ReplyTo must be anonymous'],
    [ACTION + wsa('FaultTo', `<Address>${elsewhere.url}</Address>`), 'FaultTo must be anonymous'],
  ])
    assert.match((await post(url, envelope(ADD, { header }))).text, expected);
  assert.equal(elsewhere.requests, []);
});

test('reference parameters come back, but not as a header that the contract declares', async () => {
  const { url } = await serve(calculator, { handlers, extensions: [addressing()] });
  const parameters = '<Quota xmlns="urn:calc"><left>999</left></Quota><Mine xmlns="urn:mine">7</Mine>';
  const header =
    wsa('Action', calculator.operations[1].addressing.input) +
    wsa('ReplyTo', `<Address>${WSA}/anonymous</Address><ReferenceParameters>${parameters}</ReferenceParameters>`);
  const { text } = await post(url, envelope('<Divide xmlns="urn:calc"><a>1</a><b>1</b></Divide>', { header }));
  assert.equal([textOf('Mine', text), textOf('Quota', text)], [['7'], []]);
});

test.run();
