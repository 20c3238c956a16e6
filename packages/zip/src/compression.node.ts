import type { Transform } from 'node:stream';
import zlib from 'node:zlib';
import type { Coding, Format } from './coding.ts';
import { CorruptData } from './corrupt-data.ts';

const chunkSize = 64 * 1024;

/** Feeds a zlib stream while its output is read, each at the pace of the other. */
async function* through(
  transform: Transform & zlib.Zlib,
  source: AsyncIterable<Uint8Array>,
  flushes = false,
): AsyncIterable<Uint8Array> {
  let failure: { error: unknown } | undefined;
  let wake = () => {};
  transform.on('drain', () => wake()).on('close', () => wake());
  // When the source stalls, what the compressor holds back goes out, so that a slow stream is not silent.
  let stalled: ReturnType<typeof setTimeout> | undefined;
  const flush = () => transform.writable && transform.flush(zlib.constants.Z_SYNC_FLUSH);
  const feed = async () => {
    for await (const chunk of source) {
      if (transform.destroyed) return;
      clearTimeout(stalled);
      if (!transform.write(chunk)) await new Promise<void>((resolve) => (wake = resolve));
      if (flushes) stalled = setTimeout(flush, 10);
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
    clearTimeout(stalled);
    transform.destroy();
  }
}

export function compress(source: AsyncIterable<Uint8Array>, coding: Coding, level: number): AsyncIterable<Uint8Array> {
  return through((coding === 'gzip' ? zlib.createGzip : zlib.createDeflate)({ level, chunkSize }), source, true);
}

/** For a small message, this spares the round trips to the thread pool, which would cost more than the work. */
export function compressAtOnce(bytes: Uint8Array, coding: Coding, level: number): Uint8Array {
  return (coding === 'gzip' ? zlib.gzipSync : zlib.deflateSync)(bytes, { level });
}

export function decompress(source: AsyncIterable<Uint8Array>, format: Format): AsyncIterable<Uint8Array> {
  const create = { gzip: zlib.createGunzip, deflate: zlib.createInflate, raw: zlib.createInflateRaw }[format];
  return through(create({ chunkSize }), source);
}
