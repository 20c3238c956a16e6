import { existsSync, readFileSync } from 'node:fs';

// The manifest is one level up in @soapchain/cli, and two in soapchain.
const manifest = ['../package.json', '../../package.json']
  .map((path) => new URL(path, import.meta.url))
  .find(existsSync);

export const VERSION: string = JSON.parse(readFileSync(manifest as URL, 'utf8')).version;
