import { requestsPerSecond } from './load.mjs';
import { startServer } from './processes.mjs';
import { checkEcho, echoRequest, SIZES } from './workload.mjs';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * Runs the echo workload against several servers. They take turns within each round, so that a noisy machine slows
 * them all alike. Returns, for each size and server, the rate in every round and whether the echo was exact.
 */
export async function compare(contenders, { rounds, milliseconds, warmUp }) {
  const servers = await Promise.all(contenders.map(({ command }) => startServer(...command)));
  try {
    const results = {};
    for (const [size, lineCount] of Object.entries(SIZES)) {
      const runs = [];
      for (const [index, { name, pack = (it) => it, unpack = (it) => it }] of contenders.entries()) {
        const { port } = servers[index];
        const request = pack(echoRequest(lineCount));
        const reply = await fetch(`http://127.0.0.1:${port}/orders`, { method: 'POST', ...request });
        const exact = checkEcho(unpack(await reply.text()), lineCount);
        await requestsPerSecond(port, request, warmUp);
        runs.push({ name, port, request, exact, rates: [] });
      }
      for (let round = 0; round < rounds; round++) {
        for (const run of runs) run.rates.push(await requestsPerSecond(run.port, run.request, milliseconds));
      }
      results[size] = runs.map(({ name, exact, rates }) => ({ name, exact, rates }));
    }
    return results;
  } finally {
    for (const server of servers) server.stop();
  }
}
