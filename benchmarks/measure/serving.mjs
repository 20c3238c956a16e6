import { checkEcho, requestOf } from '../workloads/echo.mjs';
import { start } from './processes.mjs';
import { inTurns } from './rounds.mjs';
import { requestsPerSecond } from './traffic.mjs';

/** Loads servers in turn with one workload. A server whose reply is wrong gets a `problem` in place of `rates`. */
export async function compareServers(contenders, workload, settings) {
  const runs = [];
  try {
    for (const { name, command, pack = (it) => it, unpack = (it) => it, slowStart } of contenders) {
      const server = await start(command);
      const request = pack(requestOf(workload));
      const measure = (milliseconds) =>
        server.alone(() => requestsPerSecond(server.ready, request, workload.connections, milliseconds));
      const run = runs[runs.push({ name, server, measure }) - 1];
      const reply = await fetch(`http://127.0.0.1:${server.ready}/orders`, { method: 'POST', ...request });
      try {
        run.exact = checkEcho(unpack(await reply.text()), workload);
      } catch (error) {
        if (name.startsWith('soapchain')) throw error;
        run.problem = 'wrong reply';
        console.log(`\n${name}: ${error.message}`);
      }
      if (slowStart) await measure(4 * settings.warmUp);
    }
    const sound = runs.filter((run) => !run.problem);
    const rates = await inTurns(
      sound.map((run) => run.measure),
      settings,
    );
    return runs.map((run) => ({ ...run, rates: rates[sound.indexOf(run)], megabytes: run.server.peakMegabytes() }));
  } finally {
    for (const { server } of runs) server.stop();
  }
}
