import type { Body, Limits } from '@soapchain/core';
import { BinaryReader } from './reader.ts';
import { tooLarge } from './refusals.ts';
import { BinaryWriter } from './writer.ts';

type Bytes = AsyncIterable<Uint8Array>;

/** Whoever holds the XML in memory holds it to `limits.messageBytes`. No bytes at all stay no bytes. */
export async function* decoded(records: Bytes, limits: Limits): Bytes {
  const reader = new BinaryReader({ limits });
  let [read, size] = [0, 0];
  for await (const chunk of records) {
    read += chunk.length;
    reader.write(chunk);
    for (let piece = reader.read(); piece; piece = reader.read()) {
      size += piece.length;
      if (size > limits.streamBytes)
        throw tooLarge('the message is too large as XML', limits.streamBytes, 'limits.streamBytes');
      yield piece;
    }
    // Empty records give no XML, so no limit on the XML would ever stop them.
    if (read - 4 * size > limits.messageBytes)
      throw tooLarge('too many bytes of the message stand for no XML', limits.messageBytes, 'limits.messageBytes');
  }
  if (read > 0) reader.end();
}

const [SMALL_RECORDS, SMALL_XML] = [256 * 1024, 1024 * 1024];

/** Whether a message of this announced length may be read at once, with no limit in reach. */
export const isSmall = (length: number, { messageBytes, streamBytes }: Limits): boolean =>
  length <= SMALL_RECORDS && Math.min(messageBytes, streamBytes) >= 2 * SMALL_XML;

/**
 * A small message as one text, which saves the buffers that `decoded` hands over. Undefined if it is not small after all,
 * or if anything is wrong: a body can be read again, and `decoded` then meets the same error where it belongs.
 */
export async function decodedAtOnce(body: Body, limits: Limits): Promise<string | Uint8Array | undefined> {
  const reader = new BinaryReader({ limits });
  const pieces: (string | Uint8Array)[] = [];
  let [read, size] = [0, 0];
  try {
    for await (const chunk of body) {
      read += chunk.length;
      if (read > SMALL_RECORDS) return undefined;
      reader.write(chunk);
      for (let piece = reader.readAscii(); piece; piece = reader.readAscii()) {
        size += piece.length;
        if (size > SMALL_XML) return undefined;
        pieces.push(piece);
      }
    }
    reader.end();
  } catch {
    return undefined;
  }
  if (pieces.every((piece) => typeof piece === 'string')) return pieces.join('');
  const all = pieces.map((piece) => (typeof piece === 'string' ? Buffer.from(piece) : piece));
  return all.length === 1 ? all[0] : Buffer.concat(all);
}

export async function* encoded(xml: Bytes | Iterable<Uint8Array>): Bytes {
  const writer = new BinaryWriter();
  let size = 0;
  for await (const chunk of xml) {
    size += chunk.length;
    const records = writer.write(chunk);
    if (records.length > 0) yield records;
  }
  const rest = size > 0 ? writer.end() : undefined;
  if (rest?.length) yield rest;
}

/** The XML that the start of a message stands for. It stops once that is more than `most` bytes. */
export function decodedStart(records: Uint8Array, limits: Limits, most: number): Uint8Array {
  const reader = new BinaryReader({ limits });
  const pieces: Uint8Array[] = [];
  reader.write(records);
  for (let size = 0; size <= Math.min(most, limits.messageBytes); ) {
    const piece = reader.read();
    if (piece === undefined) break;
    size += piece.length;
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}
