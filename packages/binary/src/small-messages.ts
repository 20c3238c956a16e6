// A small message that arrives promptly is translated at once, into text. That saves the buffers which a stream hands over.
// Whatever does not suit is left to the stream, which meets any error in its proper place.
import type { Limits, Message } from '@soapchain/core';
import { BinaryReader } from './reader.ts';

const [MOST_RECORDS, MOST_XML, MOST_CHUNKS] = [256 * 1024, 1024 * 1024, 64];
/** In milliseconds. A slow sender must hold up neither a stream of values nor a refusal. */
const PATIENCE = 10;

/** Whether its announced length is small, with no limit in reach. */
export const seemsSmall = ({ http, call: { limits } }: Message): boolean =>
  Number(http.headers['content-length']) <= MOST_RECORDS &&
  Math.min(limits.messageBytes, limits.streamBytes) >= 2 * MOST_XML;

/** All its chunks, if they are few and come soon. The body can be read again in any case. */
export function chunksOf({ body }: Message): Promise<Uint8Array[] | undefined> {
  let isLate = false;
  const collect = async () => {
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of body) {
      size += chunk.length;
      if (isLate || size > MOST_RECORDS || chunks.push(chunk) > MOST_CHUNKS) return undefined;
    }
    return chunks;
  };
  return new Promise((resolve) => {
    const settle = (chunks?: Uint8Array[]) => {
      isLate = true;
      clearTimeout(timer);
      resolve(chunks);
    };
    const timer = setTimeout(settle, PATIENCE);
    collect().then(settle, () => settle());
  });
}

/** The XML, as a string if it is all ASCII. Undefined if it is not small, or if anything is wrong. */
export function decodedAtOnce(chunks: readonly Uint8Array[], limits: Limits): string | Uint8Array | undefined {
  const reader = new BinaryReader({ limits });
  const pieces: (string | Uint8Array)[] = [];
  let size = 0;
  try {
    for (const chunk of chunks) {
      reader.write(chunk);
      for (let piece = reader.readAscii(); piece; piece = reader.readAscii()) {
        size += piece.length;
        if (size > MOST_XML) return undefined;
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
