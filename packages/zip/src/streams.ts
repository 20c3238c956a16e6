import { SoapchainError } from '@soapchain/core';
import { compress, compressAtOnce, decompress, decompressAtOnce } from '#compression';
import { type Coding, formatOf } from './coding.ts';
import { CorruptData } from './corrupt-data.ts';

type Bytes = AsyncIterable<Uint8Array>;

/** The start of a stream, and the stream as it was. */
export interface Peeked {
  readonly head: Uint8Array;
  /** Whether `head` is all there is. */
  readonly complete: boolean;
  readonly stream: Bytes;
}

/** The most inflated bytes, with the option that says so. */
export interface Cap {
  readonly bytes: number;
  readonly option: string;
}

/** The size up to which a message is compressed in one go. */
export const SMALL = 128 * 1024;

function join(chunks: Uint8Array[], size: number): Uint8Array {
  if (chunks.length === 1) return chunks[0];
  const joined = new Uint8Array(size);
  let at = 0;
  for (const chunk of chunks) {
    joined.set(chunk, at);
    at += chunk.length;
  }
  return joined;
}

/** Reads at least `wanted` bytes, unless the stream is shorter or, after its first two bytes, takes longer than `patience`. */
export async function peek(source: Bytes, wanted: number, patience?: number): Promise<Peeked> {
  const iterator = source[Symbol.asyncIterator]();
  const chunks: Uint8Array[] = [];
  let size = 0;
  let complete = false;
  let pending: Promise<IteratorResult<Uint8Array>> | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let late: Promise<undefined> | undefined;
  try {
    while (!complete && size < wanted) {
      pending = iterator.next();
      // A source that is in memory has answered already, and needs no timer.
      let next = await (size > 1 && patience !== undefined ? Promise.race([pending, undefined]) : pending);
      if (next === undefined) {
        late ??= new Promise((resolve) => (timer = setTimeout(() => resolve(undefined), patience)));
        next = await Promise.race([pending, late]);
      }
      if (next === undefined) break;
      pending = undefined;
      if (next.done) complete = true;
      else size += chunks[chunks.push(next.value) - 1].length;
    }
  } finally {
    clearTimeout(timer);
  }
  const head = join(chunks, size);
  return { head, complete, stream: replayed(head, complete ? undefined : iterator, pending) };
}

async function* replayed(
  head: Uint8Array,
  rest: AsyncIterator<Uint8Array> | undefined,
  pending: Promise<IteratorResult<Uint8Array>> | undefined,
): Bytes {
  try {
    if (head.length > 0) yield head;
    if (rest === undefined) return;
    for (let next = await (pending ?? rest.next()); !next.done; next = await rest.next()) yield next.value;
  } finally {
    await rest?.return?.();
  }
}

export async function* streamOf(bytes: Uint8Array): Bytes {
  yield bytes;
}

export async function* deflated({ head, complete, stream }: Peeked, coding: Coding, level: number): Bytes {
  if (complete && head.length <= SMALL) yield compressAtOnce(head, coding, level);
  else yield* compress(stream, coding, level, head);
}

/**
 * Inflates gzip or deflate, whichever the bytes are, and stops as soon as the cap is passed.
 * @param announced their length, if the sender gave it. A sender that knows it is not still making them.
 */
export async function* inflated(source: Bytes, cap: Cap, announced = Infinity): Bytes {
  const { head, complete, stream } = await peek(source, SMALL + 1, announced <= SMALL ? undefined : 1);
  if (head.length === 0) return;
  const whole = complete
    ? decompressAtOnce(head, formatOf(head), Math.min(Math.floor(cap.bytes), 4 * SMALL))
    : undefined;
  if (whole !== undefined) return yield whole;
  let size = 0;
  try {
    for await (const chunk of decompress(stream, formatOf(head))) {
      size += chunk.length;
      if (size > cap.bytes) {
        const message = `the message inflates to too many bytes: the most allowed is ${cap.bytes}, set by ${cap.option}`;
        throw new SoapchainError('LIMIT_EXCEEDED', message, { limit: cap.option });
      }
      yield chunk;
    }
  } catch (error) {
    if (!(error instanceof CorruptData)) throw error;
    throw new SoapchainError(
      'INVALID_MESSAGE',
      `expected gzip or deflate data, but it cannot be inflated: ${error.message}`,
    );
  }
}
