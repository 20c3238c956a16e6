// Peak memory of both ends while they stream through zip and trace.
import assert from 'node:assert/strict';
import { node, start } from '../measure/processes.mjs';
import { table } from '../measure/report.mjs';

const JOBS = {
  'a 1 GB attachment, up': ['Upload', 2 ** 30],
  'a 1 GB attachment, down': ['Download', 2 ** 30],
  '5 million records': ['List', 5e6],
};

export default async function memory() {
  const rows = [];
  for (const [what, [operation, amount]] of Object.entries(JOBS)) {
    const server = await start(node('servers/bulk.mjs'));
    const began = performance.now();
    const client = await start(
      node('clients/bulk.mjs', `http://127.0.0.1:${server.ready}/`, operation, String(amount)),
      1,
    );
    const seconds = (performance.now() - began) / 1000;
    rows.push({ what, seconds, 'server, peak MB': server.peakMegabytes(), 'client, peak MB': client.peakMegabytes() });
    for (const end of [server, client]) end.stop();
    assert.equal(client.ready, amount);
  }
  table('Streaming through zip and trace', rows);
}
