import { execFile } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { folder, ROOT } from './folder.ts';

/** Runs a program as a user would, with nothing of the test's own npm or tsx in its environment. */
export function asUser(cwd, command, ...args) {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(package|lifecycle|config_(local_prefix|loglevel))|TSX_|NODE_TEST)/i.test(name),
    ),
  );
  return new Promise((resolve, reject) =>
    execFile(command, args, { cwd, env, timeout: 500_000 }, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    ),
  );
}

export const npm = (cwd, ...args) => asUser(cwd, 'npm', '--no-audit', '--no-fund', '--prefer-offline', ...args);

export async function pack(cwd) {
  return path.join(cwd, (await npm(cwd, 'pack')).trim().split('\n').at(-1));
}

/** Packs a copy of what is built: packing the checkout would build it again under the tests that are running. */
export function packSoapchain() {
  const at = folder();
  for (const name of ['dist', 'README.md', 'LICENSE'])
    cpSync(path.join(ROOT, name), path.join(at, name), { recursive: true });
  const { scripts: _, ...manifest } = JSON.parse(readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
  writeFileSync(path.join(at, 'package.json'), JSON.stringify(manifest));
  return pack(at);
}
