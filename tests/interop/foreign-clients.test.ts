// Other people's clients call our service, knowing only the WSDL that it writes.
import soap from 'soap';
import * as assert from 'uvu/assert';
import { rejection, suite } from '../support/harness.ts';
import { ENTRY, IN_ENTRY_ZONE, ledgerReport, SOAP_VERSIONS, serveLedger } from './ledger.ts';
import { buildClient } from './mono/client.ts';
import { driver, needing, type Peer, PYTHON, run } from './peers.ts';

const test = suite('foreign clients, our service');

const CLIENTS: [Peer, string, (wsdl: string, soapVersion: string) => Promise<string>][] = [
  [
    'mono',
    "a client from Mono's wsdl",
    async (wsdl, soapVersion) => {
      const client = await buildClient({ wsdl, files: ['mono/ledger/LedgerClient.cs'], env: IN_ENTRY_ZONE });
      return client.run(soapVersion);
    },
  ],
  ['zeep', 'zeep', (...args) => run(PYTHON, [driver('zeep/ledger_client.py'), ...args])],
  ['php', "PHP's SoapClient", (...args) => run('php', [driver('php/ledger-client.php'), ...args])],
];

async function nodeSoap(url: string, soapVersion: string) {
  const modern = soapVersion === '1.2';
  const client = await soap.createClientAsync(`${url}?wsdl`, {
    forceSoap12Headers: modern,
    disableCache: true,
    wsdl_options: { proxy: false },
    // Left to itself, node-soap reads these into a number or a Date, which cannot hold them.
    customDeserializer: { long: String, decimal: String, dateTime: String },
  });
  client.addSoapHeader({ Session: { Token: 'ключ' } }, '', 'ledger', 'urn:ledger');
  return client;
}

for (const soapVersion of SOAP_VERSIONS) {
  const received = [{ entry: ENTRY, token: 'ключ', soapVersion }];

  for (const [peer, name, call] of CLIENTS) {
    needing(peer, test)(`SOAP ${soapVersion}: ${name} exchanges exact values, headers and a fault`, async () => {
      const service = await serveLedger();
      assert.equal(JSON.parse(await call(`${service.url}?wsdl`, soapVersion)), ledgerReport(soapVersion));
      assert.equal(service.received, received);
      assert.equal(service.errors, []);
    });
  }

  test(`SOAP ${soapVersion}: node-soap exchanges exact values and headers`, async () => {
    const service = await serveLedger();
    const client = await nodeSoap(service.url, soapVersion);
    const { entry, receipt } = ledgerReport(soapVersion);
    const [result, , headers] = await client.EchoAsync({ entry }, { proxy: false });
    assert.equal(service.received, received);
    assert.equal(result, { EchoResult: entry });
    assert.is(headers.Receipt.Token, receipt);
  });

  test(`SOAP ${soapVersion}: node-soap reads a fault with its detail`, async () => {
    const client = await nodeSoap((await serveLedger()).url, soapVersion);
    const error = await rejection(client.RefuseAsync({ reason: 'нет денег' }, { proxy: false }));
    const fault = error.root.Envelope.Body.Fault;
    const [code, reason, detail] =
      soapVersion === '1.1'
        ? [fault.faultcode, fault.faultstring, fault.detail]
        : [fault.Code.Value, fault.Reason.Text.$value, fault.Detail];
    assert.equal({ code: code.split(':')[1], reason, limit: detail.Refusal.Limit }, ledgerReport(soapVersion).fault);
  });
}

test.run();
