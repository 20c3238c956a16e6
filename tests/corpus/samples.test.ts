import { isDeepStrictEqual } from 'node:util';
import { parseXml } from 'soapchain/xml';
import * as assert from 'uvu/assert';
import { needing } from '../interop/peers.ts';
import { suite } from '../support/harness.ts';
import { describeContract, loadContract, Transcoder } from '../support/internals.ts';
import { validate } from '../support/xmllint.ts';
import { manifestOf } from './corpus.ts';

const test = suite();
const { entries, fileOf } = manifestOf('wsdl', test);

const ANY = (prefix) => `<${prefix}:any processContents="skip" minOccurs="0" maxOccurs="unbounded"/>`;

/**
 * The contracts whose schemas xmllint rejects, with what it says. Where one spot is the cause, `mend` loosens that spot
 * in xmllint's copy, so that all the rest is still judged.
 */
const REJECTED = {
  'exchange-ews': {
    cause: /content model is not determinist/,
    mend: (xsd) =>
      xsd.replace(/(name="ArrayOfTransitionsType">\s*<xs:sequence>).*?(?=<\/xs:sequence>)/s, `$1${ANY('xs')}`),
  },
  // ASMX refers to the schema for schemas without importing it.
  'cbr-dailyinfo': {
    cause: /XMLSchema\}schema' does not resolve/,
    mend: (xsd) => xsd.replace(/<s:element ref="s:schema"\/>\s*<s:any\/>/g, ANY('s')),
  },
  // libxml2 holds 24 digits of a decimal.
  'sap-bydesign': {
    cause: /not a valid value of the atomic type 'xs:decimal'/,
    mend: (xsd) => xsd.replace(/<\w+:m..Inclusive value="-?[9.]{25,}"\/>/g, ''),
  },
  // rpc/encoded messages are not instances of their schema.
  jira: { cause: /encoding\/\}Array' does not resolve/ },
};

/** Whether all that a sample has is in the value that was read, which may add defaults and empty arrays. */
const holds = (read, sample) =>
  typeof sample !== 'object' || sample === null || ArrayBuffer.isView(sample)
    ? isDeepStrictEqual(read, sample)
    : Object.entries(sample).every(([key, value]) => holds(read?.[key], value));

for (const { name, entry, operations, bindings } of entries) {
  test(`${name}: loads offline with its operations and bindings, and describes them without a flaw`, async () => {
    const contract = await loadContract(fileOf(entry), { get: () => assert.unreachable('a download') });
    assert.is(contract.operations.length, operations);
    const count = (version) =>
      new Set(contract.ports.filter((it) => it.soapVersion === version).map((it) => it.binding)).size;
    assert.equal([count('1.1'), count('1.2')], [bindings.soap11 ?? 0, bindings.soap12 ?? 0]);
    assert.not.match(JSON.stringify(describeContract(contract)), '"flaw"');
  });

  needing('xmllint', test)(`${name}: every sample is valid, and survives decoding and encoding`, async () => {
    const contract = await loadContract(fileOf(entry));
    const transcoder = new Transcoder(contract, { validate: 'full' });
    const elements = [];
    for (const operation of contract.operations) {
      for (const direction of operation.oneWay ? ['input'] : ['input', 'output']) {
        for (const depth of [0, 60]) {
          const label = `${operation.name} ${direction} ${depth}`;
          const write = (values) => transcoder.write(operation, direction, '1.1', values);
          const read = (xml) => {
            const { value, headers } = transcoder.read(operation, direction, xml);
            return { value, headers: headers.values() };
          };
          const sample = transcoder.sample(operation, direction, depth);
          const first = write(sample);
          const second = write(read(first));
          assert.ok(holds(read(first), sample), label);
          assert.ok(isDeepStrictEqual(read(second), read(first)), label);
          for (const xml of new Set([first, second])) {
            for (const element of parseXml(xml)
              .root.elements()
              .flatMap((it) => it.elements()))
              elements.push([label, element]);
          }
        }
      }
    }
    const { cause, mend } = REJECTED[name] ?? { mend: String };
    if (cause) assert.match(validate(contract, elements.slice(0, 1)).rejected, cause);
    if (!mend) return;
    const { rejected, complaints } = validate(contract, elements, mend);
    assert.is(rejected ?? complaints.slice(0, 6).join('\n'), '');
  });
}

test.run();
