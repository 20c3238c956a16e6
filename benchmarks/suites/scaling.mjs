// Whether ten times the input takes ten times as long, through a whole service.
import assert from 'node:assert/strict';
import { createClient, createService, defineContract, memoryTransport, parseContract, xs } from 'soapchain';
import { table } from '../measure/report.mjs';
import { median, ratios, takeTurns, timed } from '../measure/rounds.mjs';

const content = { item: xs.array({ n: xs.optional(xs.int), text: xs.string }) };
const contract = defineContract({
  name: 'Echo',
  namespace: 'urn:e',
  operations: { Echo: { input: content, output: content } },
});
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join('');
const elements = (count) => times(count, (i) => `<item><n>${i}</n><text>no ${i}</text></item>`);

const SHAPES = {
  'many elements': { make: (size) => elements(size / 45) },
  'one long text': { make: (size) => `<item><text>${'a long text &amp; more, '.repeat(size / 24)}</text></item>` },
  'many namespaces': {
    make: (size) =>
      times(size / 90, (i) => `<p${i}:item xmlns:p${i}="urn:e" xmlns:q="urn:${i}"><text>x</text></p${i}:item>`),
  },
  'chunks of 16 bytes': { make: (size) => elements(size / 45), chunkBytes: 16 },
};

const KEYED = `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/" xmlns:e="urn:e" targetNamespace="urn:e">
<types><schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:e"><element name="Rows">
  <complexType><sequence><element name="row" maxOccurs="unbounded">
    <complexType><attribute name="id" type="ID"/><attribute name="to" type="IDREF"/></complexType>
  </element></sequence></complexType>
  <key name="Key"><selector xpath="row"/><field xpath="@id"/></key>
  <keyref name="Reference" refer="e:Key"><selector xpath=".//row"/><field xpath="@to"/></keyref>
</element></schema></types>
<message name="In"/><message name="Out"><part name="rows" element="e:Rows"/></message>
<portType name="P"><operation name="Get"><input message="e:In"/><output message="e:Out"/></operation></portType>
<binding name="B" type="e:P"><soap:binding transport="http://schemas.xmlsoap.org/soap/http"/><operation name="Get"/></binding>
</definitions>`;

const envelopeOf = (xml) =>
  Buffer.from(`<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>${xml}</s:Body></s:Envelope>`);

/** One run of the largest message takes seconds, which is warm-up enough. */
const afterOneTurn = async (measures) => (await takeTurns(measures, 6, 300)).map((times) => times.slice(1));

/** A client with `validate: 'full'` reads rows that each have a key, an ID and a reference to another. */
async function keys() {
  const measureOf = async (count) => {
    const rows = times(count, (i) => `<row id="r${i}" to="r${count - 1 - i}"/>`);
    const body = new Blob([envelopeOf(`<e:Rows xmlns:e="urn:e">${rows}</e:Rows>`)]);
    const transport = { send: async () => ({ status: 200, headers: {}, body: body.stream() }) };
    const options = { endpoint: 'http://localhost/', transport, validate: 'full' };
    const { call } = await createClient(parseContract(KEYED), options);
    return timed(async () => assert.equal((await call.Get()).row.length, count));
  };
  const measures = await Promise.all([1e3, 1e4, 1e5].map(measureOf));
  const [small, medium, large] = await afterOneTurn(measures);
  table('Ten times the keys', [
    {
      'ms at 1,000 rows': median(small),
      '10,000 ÷ 1,000': ratios(medium, small),
      '100,000 ÷ 10,000': ratios(large, medium),
    },
  ]);
}

export default async function scaling() {
  const transport = memoryTransport(
    await createService(contract, { handlers: { Echo: (input) => input }, limits: { messageBytes: Infinity } }),
  );
  const measureOf = (xml, chunkBytes = 65536) => {
    const bytes = envelopeOf(`<Echo xmlns="urn:e">${xml}</Echo>`);
    async function* chunks() {
      for (let at = 0; at < bytes.length; at += chunkBytes) yield bytes.subarray(at, at + chunkBytes);
    }
    return timed(async () => {
      const request = {
        method: 'POST',
        url: 'http://localhost/',
        headers: { 'content-type': 'text/xml' },
        body: chunks(),
      };
      const { status, body } = await transport.send({ ...request, signal: new AbortController().signal });
      for await (const _ of body);
      assert.equal(status, 200);
    });
  };
  const rows = [];
  for (const [input, { make, chunkBytes }] of Object.entries(SHAPES)) {
    const measures = [1e6, 1e7, 1e8].map((size) => measureOf(make(size), chunkBytes));
    const [small, medium, large] = await afterOneTurn(measures);
    rows.push({
      input,
      'ms at 1 MB': median(small),
      '10 MB ÷ 1 MB': ratios(medium, small),
      '100 MB ÷ 10 MB': ratios(large, medium),
    });
  }
  table('Ten times the size', rows);
  await keys();
}
