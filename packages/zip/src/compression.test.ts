import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as zlib from './compression.node.ts';
import * as pako from './compression.web.ts';
import { CorruptData } from './corrupt-data.ts';

const data = Buffer.from(Array.from({ length: 30_000 }, (_, i) => `line ${(i * 7919) % 1009}`).join('\n'));

async function* cut(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function collect(stream) {
  const chunks = [];
  for await (const chunk of stream) chunks.push(chunk);
  return Buffer.concat(chunks);
}

for (const [name, writer, reader] of [
  ['pako reads zlib', zlib, pako],
  ['zlib reads pako', pako, zlib],
]) {
  for (const coding of ['gzip', 'deflate']) {
    test(`${name}: ${coding}, in any chunks, and never a cut-off stream`, async () => {
      const packed = await collect(writer.compress(cut(data, 1000), coding, 6));
      assert.ok(packed.length < data.length / 3);
      for (const size of [7, 100_000])
        assert.ok(data.equals(await collect(reader.decompress(cut(packed, size), coding))));
      assert.ok(
        data.equals(await collect(reader.decompress(cut(writer.compressAtOnce(data, coding, 1), 999), coding))),
      );
      assert.instance(
        await collect(reader.decompress(cut(packed.subarray(0, -3), 500), coding)).catch((error) => error),
        CorruptData,
      );
    });
  }
}

test('ciphertext is packed as tightly as zlib would by default, and so is other text in its place', async () => {
  const random = createHash('shake256', { outputLength: 60_000 }).digest('base64');
  for (const xml of [
    `<a><x:CipherValue>${random}</x:CipherValue></a>`,
    `<a><x:Other>${data}</x:Other></a>`,
    `<a>${data}<x:CipherValue>${random}</x:CipherValue>${data}</a>`,
  ]) {
    const bytes = Buffer.from(xml);
    const streamed = await collect(zlib.compress(cut(bytes, 1e6), 'gzip', 6, bytes));
    for (const packed of [zlib.compressAtOnce(bytes, 'gzip', 6), streamed]) {
      assert.ok(packed.length < 1.01 * gzipSync(bytes).length);
      assert.ok(bytes.equals(await collect(pako.decompress(cut(packed, 9999), 'gzip'))));
    }
  }
});

test.run();
