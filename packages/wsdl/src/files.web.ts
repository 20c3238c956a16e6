/** Without a file system, a path is relative to the page. */
export function fileUrlOf(path: string): string {
  return new URL(path, (globalThis as { location?: { href: string } }).location?.href ?? 'file:///').href;
}

export function readFile(_url: string): AsyncIterable<Uint8Array> {
  throw new Error('files can be read only on Node');
}

export function isFolder(_url: string): boolean {
  return false;
}

export async function writeFile(_url: string, _text: string): Promise<void> {
  throw new Error('files can be written only on Node');
}
