// Writers reuse their buffers, so no message may show the bytes of another.
import { defineContract, xs } from 'soapchain';
import { binary } from 'soapchain/binary';
import * as assert from 'uvu/assert';
import { pair, suite } from '../support/harness.ts';

const test = suite();

const content = { row: xs.array({ id: xs.int, text: xs.string }) };
const contract = defineContract({
  name: 'T',
  namespace: 'urn:t',
  operations: { Echo: { input: content, output: content } },
});

/** Short texts, and among them some that fill a third of a buffer, or more than one. */
const rowsOf = (letter, rows) => ({
  row: Array.from({ length: rows }, (_, id) => ({
    id,
    text: letter.repeat([9000, 40_000][id % 700] ?? 1 + (id % 40)),
  })),
});

for (const [name, extensions] of Object.entries({ text: [], binary: [binary()] })) {
  test(`calls at once keep their own values, in ${name}`, async () => {
    const { client } = await pair(contract, { handlers: { Echo: (input) => input }, extensions }, { extensions });
    const values = [...'abcdé世&x'].map((letter, i) => rowsOf(letter, [3000, 400, 25_000, 1200][i % 4]));
    for (let round = 0; round < 2; round++) {
      const replies = await Promise.all(values.map((value) => client.call.Echo(value)));
      for (const [i, reply] of replies.entries())
        assert.ok(JSON.stringify(reply) === JSON.stringify(values[i]), `${i}`);
    }
  });
}

test.run();
