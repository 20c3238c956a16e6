import { createReadStream, promises, statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';

export function fileUrlOf(path: string): string {
  return pathToFileURL(path).href;
}

export function readFile(url: string): AsyncIterable<Uint8Array> {
  return createReadStream(new URL(url), { highWaterMark: 1 << 20 });
}

export function isFolder(url: string): boolean {
  return statSync(new URL(url), { throwIfNoEntry: false })?.isDirectory() === true;
}

export async function writeFile(url: string, text: string): Promise<void> {
  await promises.mkdir(new URL('.', url), { recursive: true });
  await promises.writeFile(new URL(url), text);
}
