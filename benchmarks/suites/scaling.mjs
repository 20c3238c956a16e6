// Whether ten times the input takes ten times as long, through a whole service.
import assert from 'node:assert/strict';
import { createService, defineContract, memoryTransport, xs } from 'soapchain';
import { table } from '../measure/report.mjs';
import { inTurns, median, ratios, timed } from '../measure/rounds.mjs';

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

export default async function scaling() {
  const transport = memoryTransport(
    await createService(contract, { handlers: { Echo: (input) => input }, limits: { messageBytes: Infinity } }),
  );
  const measureOf = (xml, chunkBytes = 65536) => {
    const bytes = Buffer.from(
      `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body><Echo xmlns="urn:e">${xml}</Echo></s:Body></s:Envelope>`,
    );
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
    const [small, medium, large] = await inTurns(measures, { rounds: 5, milliseconds: 300, warmUp: 500 });
    rows.push({
      input,
      'ms at 1 MB': median(small),
      '10 MB ÷ 1 MB': ratios(medium, small),
      '100 MB ÷ 10 MB': ratios(large, medium),
    });
  }
  table('Ten times the size', rows);
}
