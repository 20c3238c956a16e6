import { defineExtension, defineFormat, defineHeader, xs } from 'soapchain';
import { zip } from 'soapchain/zip';
import * as assert from 'uvu/assert';
import { yml } from '../../examples/yml.ts';
import { connect, rejection, suite } from '../support/harness.ts';
import { IN_ENTRY_ZONE, ledgerReport, serveLedger } from './ledger.ts';
import { buildClient } from './mono/client.ts';
import { sharedSite } from './mono/site.ts';
import { driver, needing, PYTHON, run } from './peers.ts';

const test = suite();

const WEB_CONFIG = `<configuration><system.web><webServices>
  <soapExtensionReflectorTypes><add type="YmlReflector, Site"/></soapExtensionReflectorTypes>
  <serviceDescriptionFormatExtensionTypes><add type="YmlAction, Site"/></serviceDescriptionFormatExtensionTypes>
</webServices></system.web></configuration>`;

const site = sharedSite(test, {
  services: ['Greeter'],
  files: [
    'mono/RewritingExtension.cs',
    'mono/twins/YmlExtension.cs',
    'mono/reflector/YmlReflector.cs',
    { name: 'web.config', text: WEB_CONFIG },
  ],
});

needing('mono', test)('our importer acts on what a C# reflector writes', async () => {
  const wsdl = `${(await site()).url('Greeter')}?wsdl`;
  const client = await connect(wsdl, { importers: [zip(), yml()] });
  assert.equal([client.explain('Backwards').map(({ name }) => name), client.explain('Plain')], [['yml'], []]);
  assert.equal(await client.call.Backwards({ name: 'мир' }), { BackwardsResult: 'Привет, мир' });
  assert.equal(await client.call.Plain({ name: 'world' }), { PlainResult: 'Hello, world' });
  assert.is((await rejection((await connect(wsdl)).call.Backwards({}))).code, 'REQUIRED_EXTENSION');
});

const Hint = defineHeader({ namespace: 'urn:hint', name: 'Hint', content: { text: xs.string } });
const formats = ['definitions', 'binding', 'bindingOperation', 'input', 'service', 'port'].map((point) =>
  defineFormat({ namespace: 'urn:optional', prefix: 'opt', name: point, points: [point] }),
);
const optional = defineExtension({
  name: 'optional',
  wsdl: {
    reflect(context) {
      for (const format of formats) context.add(format, {});
      context.declareHeader(Hint);
    },
  },
  initialize() {},
});

needing('mono', test)("Mono's wsdl takes our WSDL with optional extensions in it", async () => {
  const { url } = await serveLedger([zip(), optional()]);
  const client = await buildClient({ wsdl: `${url}?wsdl`, files: ['mono/ledger/LedgerClient.cs'], env: IN_ENTRY_ZONE });
  assert.equal(JSON.parse(await client.run('1.1')), ledgerReport('1.1'));
});

needing('zeep', test)('zeep takes it too', async () => {
  const { url } = await serveLedger([zip({ threshold: 0 }), optional()]);
  assert.equal(
    JSON.parse(await run(PYTHON, [driver('zeep/ledger_client.py'), `${url}?wsdl`, '1.2'])),
    ledgerReport('1.2'),
  );
});

test.run();
