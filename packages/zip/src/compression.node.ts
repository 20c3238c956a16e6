import type { Transform } from 'node:stream';
import zlib from 'node:zlib';
import type { Coding, Format } from './coding.ts';
import { CorruptData } from './corrupt-data.ts';

const chunkSize = 64 * 1024;

/** Feeds a zlib stream while its output is read, each at the pace of the other. */
async function* through(transform: Transform, source: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  let failure: { error: unknown } | undefined;
  let wake = () => {};
  transform.on('drain', () => wake()).on('close', () => wake());
  const feed = async () => {
    for await (const chunk of source) {
      if (transform.destroyed) return;
      if (transform.write(chunk)) continue;
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    }
    transform.end();
  };
  feed().catch((error) => {
    failure = { error };
    transform.destroy();
  });
  try {
    yield* transform;
  } catch (error) {
    throw failure ? failure.error : new CorruptData((error as Error).message);
  } finally {
    transform.destroy();
  }
}

export function compress(source: AsyncIterable<Uint8Array>, coding: Coding, level: number): AsyncIterable<Uint8Array> {
  return through((coding === 'gzip' ? zlib.createGzip : zlib.createDeflate)({ level, chunkSize }), source);
}

/** For a small message, this spares the round trips to the thread pool, which would cost more than the work. */
export function compressAtOnce(bytes: Uint8Array, coding: Coding, level: number): Uint8Array {
  return (coding === 'gzip' ? zlib.gzipSync : zlib.deflateSync)(bytes, { level });
}

export function decompress(source: AsyncIterable<Uint8Array>, format: Format): AsyncIterable<Uint8Array> {
  const create = { gzip: zlib.createGunzip, deflate: zlib.createInflate, raw: zlib.createInflateRaw }[format];
  return through(create({ chunkSize }), source);
}
