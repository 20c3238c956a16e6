import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from '../support/folder.ts';

const CORPUS = process.env.SOAPCHAIN_CORPUS ?? path.join(ROOT, '../shared/corpus');

/** The manifest of one part of the corpus. Without the corpus, it registers a skipped test and gives nothing. */
export function manifestOf(part, test) {
  const file = path.join(CORPUS, part, 'manifest.json');
  if (!existsSync(file)) {
    test.skip(`there is no corpus at ${CORPUS}; set SOAPCHAIN_CORPUS`, () => {});
    return { entries: [] };
  }
  const manifest = JSON.parse(readFileSync(file, 'utf8'));
  const entries = Array.isArray(manifest) ? manifest : Object.values(manifest).find(Array.isArray);
  return { entries, fileOf: (name) => path.join(CORPUS, part, name) };
}
