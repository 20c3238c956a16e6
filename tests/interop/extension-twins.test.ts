// Our extensions talk to SoapExtensions that speak the same format, in both roles.
import { gunzipSync } from 'node:zlib';
import { defineExtension, type Message, SoapFault } from 'soapchain';
import { zip } from 'soapchain/zip';
import * as assert from 'uvu/assert';
import { yml } from '../../examples/yml.ts';
import { connect, rejection, suite } from '../support/harness.ts';
import { ENTRY, IN_ENTRY_ZONE, ledgerReport, SOAP_VERSIONS, serveLedger } from './ledger.ts';
import { buildClient } from './mono/client.ts';
import { sharedSite } from './mono/site.ts';
import { needing } from './peers.ts';

const test = suite('extensions and their C# twins');
const withMono = needing('mono', test);

/** Keeps each message as it is on the wire: without this, two ends that both did nothing would pass. */
const wiretap = defineExtension({
  name: 'wiretap',
  group: 'high',
  priority: -1000,
  initialize(wire: string[]) {
    const keep = async (message: Message) => wire.push(await message.body.text());
    return { afterSerialize: keep, beforeDeserialize: keep };
  },
});

function isReversed(text: string): void {
  assert.match(text, '>dI/<3990474529917009>dI<');
  assert.match(text, '𝄞 界世 ,тевирП');
}

function isZipped(text: string): void {
  const packed = /<(?:\w+:)?Echo(?:Response)?\b[^>]*>([\w+/=]+)<\//.exec(text);
  assert.ok(packed, `expected only base64 in the operation's element: ${text}`);
  const content = gunzipSync(Buffer.from(packed[1], 'base64'));
  assert.match(content.toString(content[1] === 0 ? 'utf16le' : 'utf8'), '>9007199254740993<');
}

const bodyZip = () => zip({ mode: 'body' });
const TWINS = [
  { name: 'yml', ours: yml, type: 'YmlExtension', check: isReversed },
  { name: 'body zip', ours: bodyZip, type: 'ZipExtension', check: isZipped },
  { name: 'body zip, UTF-16 from C#', ours: bodyZip, type: 'WideZipExtension', check: isZipped },
];
const TWIN_FILES = ['mono/RewritingExtension.cs', 'mono/twins/YmlExtension.cs', 'mono/twins/ZipExtension.cs'];

for (const { name, ours, type, check } of TWINS) {
  const mono = { extensions: [{ type, group: 'high' as const, priority: 1 }], env: IN_ENTRY_ZONE };
  const site = sharedSite(test, { ...mono, files: [...TWIN_FILES, 'mono/ledger/Ledger.cs'], services: ['Ledger'] });

  for (const soapVersion of SOAP_VERSIONS) {
    const title = `${name}, SOAP ${soapVersion}`;
    const open = async (wire: string[] = []) =>
      connect(`${(await site()).url('Ledger')}?wsdl`, { soapVersion, extensions: [ours(), wiretap(wire)] });

    withMono(`${title}: our client exchanges exact values with their service`, async () => {
      const wire: string[] = [];
      const client = await open(wire);
      assert.equal(await client.call.Echo({ entry: ENTRY }), { EchoResult: ENTRY });
      assert.is(wire.length, 2);
      for (const text of wire) check(text);
    });

    withMono(`${title}: our client reads a fault from their service`, async () => {
      const fault = await rejection((await open()).call.Refuse({ reason: 'нет денег' }));
      assert.instance(fault, SoapFault, String(fault));
      assert.equal([fault.code, fault.detail], ['Client', { Refusal: { Limit: '0.10' } }], fault.message);
    });

    withMono(`${title}: their client exchanges exact values, headers and a fault with our service`, async () => {
      const wire: string[] = [];
      const { url, received } = await serveLedger([ours(), wiretap(wire)]);
      const files = [...TWIN_FILES, 'mono/ledger/LedgerClient.cs'];
      const client = await buildClient({ ...mono, wsdl: `${url}?wsdl`, files });
      assert.equal(JSON.parse(await client.run(soapVersion)), ledgerReport(soapVersion));
      assert.equal(received, [{ entry: ENTRY, token: 'ключ', soapVersion }]);
      assert.is(wire.length, 4);
      for (const text of wire.slice(0, 2)) check(text);
    });
  }
}

test.run();
