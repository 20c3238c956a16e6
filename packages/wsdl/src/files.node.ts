import { createReadStream } from 'node:fs';
import { pathToFileURL } from 'node:url';

export function fileUrlOf(path: string): string {
  return pathToFileURL(path).href;
}

export function readFile(url: string): AsyncIterable<Uint8Array> {
  return createReadStream(new URL(url), { highWaterMark: 1 << 20 });
}
