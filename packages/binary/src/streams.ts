import type { Limits } from '@soapchain/core';
import { BinaryReader } from './reader.ts';
import { tooLarge } from './refusals.ts';
import { BinaryWriter } from './writer.ts';

type Bytes = AsyncIterable<Uint8Array>;

/** Whoever holds the XML in memory holds it to `limits.messageBytes`. No bytes at all stay no bytes. */
export async function* decoded(records: Bytes | Iterable<Uint8Array>, limits: Limits): Bytes {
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
