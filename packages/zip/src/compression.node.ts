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

/** Ciphertext has no repeats. Where it is nearly all of a message, the search for them would be most of the time. */
function strategyFor({ buffer, byteOffset, length }: Uint8Array): number {
  if (length < 8192) return zlib.constants.Z_DEFAULT_STRATEGY;
  const bytes = Buffer.from(buffer, byteOffset, length);
  const [start, end] = [bytes.lastIndexOf(0x3e, length >> 1), bytes.indexOf(0x3c, length >> 1)];
  const isCipher = end - start > 0.9 * length && bytes.toString('latin1', start - 11, start) === 'CipherValue';
  return isCipher ? zlib.constants.Z_HUFFMAN_ONLY : zlib.constants.Z_DEFAULT_STRATEGY;
}

/** @param head the start of the source */
export function compress(
  source: AsyncIterable<Uint8Array>,
  coding: Coding,
  level: number,
  head?: Uint8Array,
): AsyncIterable<Uint8Array> {
  const options = { level, chunkSize, strategy: head && strategyFor(head) };
  return through((coding === 'gzip' ? zlib.createGzip : zlib.createDeflate)(options), source, true);
}

/** For a small message, this spares the round trips to the thread pool, which would cost more than the work. */
export function compressAtOnce(bytes: Uint8Array, coding: Coding, level: number): Uint8Array {
  // Setting up tables for 32 KiB would take longer than compressing a kilobyte.
  const windowBits = Math.min(15, Math.max(10, 32 - Math.clz32(bytes.length + 262)));
  const options = {
    level,
    windowBits,
    memLevel: windowBits - 7,
    strategy: strategyFor(bytes),
    chunkSize: Math.min(chunkSize, bytes.length + 64),
  };
  return (coding === 'gzip' ? zlib.gzipSync : zlib.deflateSync)(bytes, options);
}

/** Undefined unless the bytes are sound and give at most `most`; the stream then finds out which it was. */
export function decompressAtOnce(bytes: Uint8Array, format: Format, most: number): Uint8Array | undefined {
  const inflate = { gzip: zlib.gunzipSync, deflate: zlib.inflateSync, raw: zlib.inflateRawSync }[format];
  try {
    return inflate(bytes, { maxOutputLength: most, chunkSize: Math.min(chunkSize, 8 * bytes.length + 64) });
  } catch {
    return undefined;
  }
}

export function decompress(source: AsyncIterable<Uint8Array>, format: Format): AsyncIterable<Uint8Array> {
  const create = { gzip: zlib.createGunzip, deflate: zlib.createInflate, raw: zlib.createInflateRaw }[format];
  return through(create({ chunkSize }), source);
}
