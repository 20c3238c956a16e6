import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { TraceEvent } from '@soapchain/trace';
import { decodeText } from '@soapchain/xml';
import { warn } from '../output.ts';

const INTERVAL = 200;

function parse(line: Buffer): TraceEvent | undefined {
  try {
    const event = JSON.parse(decodeText(line));
    return event.format === 1 && Array.isArray(event.timings) ? event : undefined;
  } catch {
    return undefined;
  }
}

/** Gives the events of a trace file, and those that are added to it, also after it has been rotated. It never ends. */
export async function followFile(path: string, emit: (event: TraceEvent) => void): Promise<never> {
  let [inode, offset] = [0, 0];
  let rest: Buffer = Buffer.alloc(0);
  for (; ; await sleep(INTERVAL)) {
    const now = await stat(path).catch(() => undefined);
    if (now === undefined) continue;
    if (now.ino !== inode || now.size < offset) [inode, offset, rest] = [now.ino, 0, Buffer.alloc(0)];
    try {
      for await (const chunk of now.size > offset ? createReadStream(path, { start: offset }) : []) {
        offset += chunk.length;
        rest = Buffer.concat([rest, chunk]);
        for (let end = rest.indexOf(10); end >= 0; rest = rest.subarray(end + 1), end = rest.indexOf(10)) {
          const event = parse(rest.subarray(0, end));
          if (event) emit(event);
          else if (end > 1) warn(`soapchain: a line of ${path} is no trace event of the format 1`);
        }
      }
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    }
    // The last line may lack its line break.
    const last = rest.length > 0 ? parse(rest) : undefined;
    if (last) emit(last);
    if (last) rest = Buffer.alloc(0);
  }
}
