import { Deflate, deflate, gzip, Inflate } from 'pako';
import type { Coding, Format } from './coding.ts';
import { CorruptData } from './corrupt-data.ts';

/** pako inflates all that it is given at once. Deflate expands at most 1,032 times, so a slice gives at most 4 MiB. */
const SLICE = 4096;
const SYNC_FLUSH = 2;

export async function* compress(
  source: AsyncIterable<Uint8Array>,
  coding: Coding,
  level: number,
): AsyncIterable<Uint8Array> {
  const output: Uint8Array[] = [];
  const deflater = new Deflate({ level, gzip: coding === 'gzip' });
  deflater.onData = (chunk) => output.push(chunk);
  for await (const chunk of source) {
    deflater.push(chunk, SYNC_FLUSH);
    yield* output.splice(0);
  }
  deflater.push(new Uint8Array(0), true);
  yield* output;
}

export function compressAtOnce(bytes: Uint8Array, coding: Coding, level: number): Uint8Array {
  return (coding === 'gzip' ? gzip : deflate)(bytes, { level });
}

export async function* decompress(source: AsyncIterable<Uint8Array>, format: Format): AsyncIterable<Uint8Array> {
  const output: Uint8Array[] = [];
  const inflater = new Inflate({ raw: format === 'raw' });
  inflater.onData = (chunk) => output.push(chunk);
  for await (const chunk of source) {
    for (let at = 0; at < chunk.length && !inflater.ended; at += SLICE) {
      inflater.push(chunk.subarray(at, at + SLICE), false);
      if (inflater.err) throw new CorruptData(inflater.msg);
      yield* output.splice(0);
    }
  }
  if (!inflater.ended) throw new CorruptData('unexpected end of file');
}

/** pako is synchronous anyway, so there is nothing to be spared. */
export const decompressAtOnce = (_bytes: Uint8Array, _format: Format, _most: number): Uint8Array | undefined =>
  undefined;
