// Whether the heap stays flat through many calls with the secured chain: a million with --full.
import { createTestCertificate } from 'soapchain/security';
import { fileOf, start } from '../measure/processes.mjs';
import { table } from '../measure/report.mjs';

export default async function heap({ full }) {
  const step = full ? 100_000 : 5000;
  const [shop, bank] = [createTestCertificate('shop'), createTestCertificate('bank')];
  const end = (keys, ...rest) => [
    process.execPath,
    '--expose-gc',
    fileOf('clients/endurance.mjs'),
    JSON.stringify(keys),
    ...rest,
  ];
  const server = await start(end([bank, shop]));
  const client = await start(end([shop, bank], `http://127.0.0.1:${server.ready}/`), 1);
  const rows = [];
  for (let calls = step; calls <= 10 * step; calls += step) {
    rows.push({ calls, 'client, MB': await client.ask(step), 'server, MB': await server.ask(0) });
    console.error(rows.at(-1));
  }
  for (const it of [client, server]) it.stop();
  table('The heap after a collection', rows);
}
