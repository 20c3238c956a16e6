// Whether the heap stays flat through many calls with the secured chain: a million with --full.
import { fileOf, start } from '../measure/processes.mjs';
import { table } from '../measure/report.mjs';

export default async function heap({ full }) {
  const step = full ? 100_000 : 3000;
  const ends = await start([process.execPath, '--expose-gc', fileOf('clients/endurance.mjs')]);
  const rows = [];
  for (let done = step; done <= 10 * step; done += step) rows.push({ calls: done, 'heap MB': await ends.ask(step) });
  ends.stop();
  table('The heap of both ends, after a collection', rows);
}
