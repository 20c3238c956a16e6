// Runs the benchmarks that are named on the command line, or all of them.
import { cpus } from 'node:os';
import chain from './chain-cost.mjs';
import load from './contract-load.mjs';
import echo from './echo.mjs';
import { pinned } from './processes.mjs';

const BENCHMARKS = { echo, chain, load };

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) {
  console.error(`There is no benchmark ${unknown}; expected ${Object.keys(BENCHMARKS).join(', ')}`);
  process.exit(2);
}

const cores = pinned ? 'server and load each on a core of its own' : 'cores not pinned';
console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model.trim()}, ${cores}`);
for (const name of names) await BENCHMARKS[name]();
