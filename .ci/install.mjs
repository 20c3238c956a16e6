// Installs the workspace with the pinned pnpm, unless the lockfile is already installed. Needs only Node and npm.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const stamp = 'node_modules/.installed-lockfile';
const lockfile = createHash('sha256').update(readFileSync('pnpm-lock.yaml')).digest('hex');

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== lockfile) {
  const { packageManager } = JSON.parse(readFileSync('package.json', 'utf8'));
  const flags = '--frozen-lockfile --ignore-scripts --config.confirmModulesPurge=false --loglevel=error';
  console.error(`Installing dependencies with ${packageManager}`);
  const { status } = spawnSync(`npm exec --yes -- ${packageManager} install ${flags}`, {
    shell: true,
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
  writeFileSync(stamp, lockfile);
}
