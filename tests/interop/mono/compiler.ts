import { copyFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { driver, run } from '../peers.ts';

/** A file to copy, by its absolute path or its path under `tests/interop/`, or a file to write. */
export type Source = string | { name: string; text: string };

const ASSEMBLIES = ['System.Web', 'System.Web.Services', 'System.Web.Extensions', 'System.Xml', 'System.Data'];

/** Puts the sources side by side in a folder, and returns their names. */
export function place(folder: string, sources: readonly Source[]): Promise<string[]> {
  return Promise.all(
    sources.map(async (source) => {
      const name = typeof source === 'string' ? path.basename(source) : source.name;
      if (typeof source !== 'string') await writeFile(path.join(folder, name), source.text);
      else await copyFile(path.resolve(driver('.'), source), path.join(folder, name));
      return name;
    }),
  );
}

/** Compiles the C# files among `names` into a program, or into a library if `output` is a `.dll`. */
export async function compile(folder: string, output: string, names: string[], references: readonly string[] = []) {
  const libraries = [...ASSEMBLIES, ...references].map((name) => `-r:${name}`);
  const code = names.filter((name) => name.endsWith('.cs'));
  if (code.length === 0) return;
  const target = output.endsWith('.dll') ? 'library' : 'exe';
  await run('mcs', ['-codepage:utf8', `-target:${target}`, `-out:${output}`, ...libraries, ...code], { cwd: folder });
}
