import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { parseExactJson } from '@soapchain/schema/internal';
import { decodeDocument } from '@soapchain/xml/internal';
import { usageError } from './failure.ts';

/** Reads a JSON file, or standard input for `-`, in UTF-8 or UTF-16. Numbers keep their digits. */
export async function readJson(path: string): Promise<unknown> {
  const name = path === '-' ? 'standard input' : path;
  try {
    const bytes = await (path === '-' ? buffer(process.stdin) : readFile(path));
    return parseExactJson(decodeDocument(bytes, { tolerant: true }));
  } catch (error) {
    const problem = (error as Error).message.replace('name the real encoding, or use', 'save it as');
    throw usageError(`cannot read JSON from ${name}: ${problem}`);
  }
}
