// Our client calls ASMX services under Mono, knowing only their ?wsdl.
import { SoapFault } from 'soapchain';
import * as assert from 'uvu/assert';
import { connect, rejection, suite } from '../support/harness.ts';
import { ENTRY, IN_ENTRY_ZONE, SOAP_VERSIONS } from './ledger.ts';
import { sharedSite } from './mono/site.ts';
import { needing } from './peers.ts';

const test = suite('our client, an ASMX service');
const withMono = needing('mono', test);
const site = sharedSite(test, {
  files: ['mono/RewritingExtension.cs', 'mono/ledger/Ledger.cs'],
  services: ['Ledger', 'RpcLedger'],
  env: IN_ENTRY_ZONE,
});

withMono('the site points from ?disco to its own ?wsdl', async () => {
  const url = (await site()).url('Ledger');
  assert.match(await (await fetch(`${url}?disco`)).text(), `ref="${url}?wsdl"`);
});

for (const soapVersion of SOAP_VERSIONS) {
  const open = async (service = 'Ledger') => connect(`${(await site()).url(service)}?wsdl`, { soapVersion });
  const it = (name, body) => withMono(`SOAP ${soapVersion}: ${name}`, async () => body(await open()));

  it('a long, a decimal, an offset and non-Latin text come back unchanged', async (client) => {
    const { value, http } = await client.exchange.Echo({ entry: ENTRY });
    assert.equal(value, { EchoResult: ENTRY });
    assert.match(http.headers['content-type'], soapVersion === '1.1' ? 'text/xml' : 'application/soap+xml');
  });

  it('.NET reads those values as they were meant', async (client) => {
    assert.equal(await client.call.Describe({ entry: ENTRY }), {
      DescribeResult: `9007199254740994|0.30|2024-02-29T18:29:58|${ENTRY.Memo.length}`,
    });
  });

  it('sends a header and reads the one in the reply', async (client) => {
    const { value, headers } = await client.exchange.Greet({}, { headers: { Session: { Token: 'ключ' } } });
    assert.equal(value, { GreetResult: 'hello ключ' });
    assert.equal(headers, { Receipt: { Token: 'for ключ', WasMandatory: false } });
  });

  it('marks a header mustUnderstand in a way that .NET sees', async (client) => {
    const headers = [{ name: 'Session', value: { Token: 'a' }, mustUnderstand: true }];
    assert.is((await client.exchange.Greet({}, { headers })).headers.Receipt.WasMandatory, true);
  });

  it('gets a MustUnderstand fault for a mandatory header that the service does not know', async (client) => {
    const headers = [{ xml: '<Stranger xmlns="urn:other"/>', mustUnderstand: true }];
    const fault = await rejection(client.call.Echo({ entry: ENTRY }, { headers }));
    assert.instance(fault, SoapFault);
    assert.is(fault.code, 'MustUnderstand');
  });

  it('reads the code, reason, actor and detail of a fault', async (client) => {
    const fault = await rejection(client.call.Refuse({ reason: 'нет денег' }));
    assert.instance(fault, SoapFault);
    assert.is(fault.code, 'Client');
    assert.match(fault.message, 'нет денег');
    // .NET's Actor is the Node of SOAP 1.2.
    assert.is(soapVersion === '1.1' ? fault.role : fault.node, 'urn:ledger:clerk');
    assert.equal(fault.detail, { Refusal: { Limit: '0.10' } });
  });

  it('reads an unhandled exception as a Server fault', async (client) => {
    const fault = await rejection(client.call.Crash());
    assert.instance(fault, SoapFault);
    assert.equal([fault.code, fault.http.status], ['Server', 500]);
    assert.match(fault.message, 'the books do not balance');
  });

  it('gets a one-way message to the chain of its operation, and takes the empty reply', async (client) => {
    const text = `通知 ${soapVersion}`;
    assert.is(await client.call.Notify({ text }), undefined);
    assert.equal(await client.call.TakeNotice(), { TakeNoticeResult: text });
  });

  it('gets an array for none, one or many items', async (client) => {
    for (const int of [[], [7], [1, -2, 3]]) {
      assert.equal(await client.call.Double({ numbers: { int } }), { DoubleResult: { int: int.map((n) => n * 2) } });
    }
  });

  it('keeps nil and empty items of an array in their places', async (client) => {
    const names = { string: ['a', null, '', 'б'] };
    assert.equal(await client.call.EchoNames({ names }), { EchoNamesResult: names });
  });

  it('keeps nil, absent and empty apart', async (client) => {
    const gaps = { Count: null, Nil: null, Empty: '' };
    assert.equal(await client.call.EchoGaps({ gaps }), { EchoGapsResult: gaps });
  });

  it('carries every byte value as base64', async (client) => {
    const data = Uint8Array.from({ length: 100_001 }, (_, index) => index % 256);
    const { ReverseResult } = await client.call.Reverse({ data });
    assert.instance(ReverseResult, Uint8Array);
    assert.is(Buffer.compare(ReverseResult, data.toReversed()), 0);
  });

  it('calls a bare operation with the content of its one element', async (client) => {
    assert.equal(await client.call.Next(ENTRY), { ...ENTRY, Id: 9007199254740995n });
  });

  withMono(`SOAP ${soapVersion}: calls an rpc/literal operation with its parts`, async () => {
    const client = await open('RpcLedger');
    assert.equal(await client.call.Advance({ entry: ENTRY, step: 4 }), {
      AdvanceResult: { ...ENTRY, Id: 9007199254740997n },
    });
  });
}

test.run();
