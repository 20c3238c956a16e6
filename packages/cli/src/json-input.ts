import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { parseExactJson } from '@soapchain/schema/internal';
import { decodeDocument } from '@soapchain/xml/internal';
import { usageError } from './failure.ts';

/** The parser gives an offset, or quotes the text with its line breaks; a reader wants one line, and a line number. */
function syntaxProblem({ message }: SyntaxError, text: string): string {
  const placed = message.replace(/at position (\d+).*/, (_, offset) => {
    const lines = text.slice(0, Number(offset)).split('\n');
    return `(line ${lines.length}, column ${lines[lines.length - 1].length + 1})`;
  });
  return placed.replace(/\s+/g, ' ');
}

/** Reads a JSON file, or standard input for `-`, in UTF-8 or UTF-16. Numbers keep their digits. */
export async function readJson(path: string): Promise<unknown> {
  const name = path === '-' ? 'standard input' : path;
  if (/^\s*[{[]/.test(path) && !existsSync(path))
    throw usageError('expected a file of JSON, or - for standard input; got the JSON itself');
  let text = '';
  try {
    const bytes = await (path === '-' ? buffer(process.stdin) : readFile(path));
    text = decodeDocument(bytes, { tolerant: true });
    return parseExactJson(text);
  } catch (error) {
    const problem =
      error instanceof SyntaxError
        ? syntaxProblem(error, text)
        : (error as Error).message.replace('name the real encoding, or use', 'save it as');
    throw usageError(`cannot read JSON from ${name}: ${problem}`);
  }
}
