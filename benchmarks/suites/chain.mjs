// What extensions cost a server, over HTTP.
import { gunzipSync, gzipSync } from 'node:zlib';
import { startContender } from '../measure/apart.mjs';
import { node } from '../measure/processes.mjs';
import { table } from '../measure/report.mjs';
import { median, ratios, timed } from '../measure/rounds.mjs';
import { compareServers } from '../measure/serving.mjs';
import { CHAINS } from '../workloads/chains.mjs';
import { replyOf, requestOf, WORKLOADS, WSDLS } from '../workloads/echo.mjs';

const QUICK = {
  '1 KB': ['none', 'ten with four empty hooks', 'ten with transformChunk', 'ten with around', 'zip'],
  '100 KB': ['none', 'ten that read the tree', 'ten that read the tree, one all its nodes'],
  rich: ['none', 'ten that read the tree'],
};

export const CONTENDERS = {
  /** What zlib does for a request and its reply, with its default options. */
  'bare zlib'(size) {
    const [request, reply] = [gzipSync(requestOf(WORKLOADS[size]).body), Buffer.from(replyOf(WORKLOADS[size]))];
    const measure = timed(() => [gunzipSync(request), gzipSync(reply)]);
    return async (milliseconds) => 1000 / (await measure(milliseconds));
  },
};

export default async function chain(settings) {
  // Differences of a few per cent show only in many short rounds.
  const pace = { ...settings, rounds: 8 * settings.rounds, milliseconds: settings.milliseconds / 2 };
  for (const size of settings.workloads.filter((name) => name in QUICK)) {
    const { contract } = WORKLOADS[size];
    const names = settings.full && contract === 'orders' ? Object.keys(CHAINS) : QUICK[size];
    const contenders = names.map((name) => ({
      name: `soapchain with the chain "${name}"`,
      command: node('servers/soapchain.mjs', WSDLS[contract], name),
      ...CHAINS[name],
    }));
    const others = names.includes('zip') ? [await startContender(import.meta.url, 'bare zlib', size)] : [];
    const runs = await compareServers(contenders, WORKLOADS[size], pace, others);
    const times = runs.map(({ rates }) => rates.map((rate) => 1e6 / rate));
    const [none, zlib] = [times[0], times[names.length]];
    const floor = zlib?.map((time, round) => time + none[round]);
    const rowOf = (extensions, own) => ({
      extensions,
      'µs a request': median(own),
      'time × none': ratios(own, none),
      ...(floor && { 'time × none plus bare zlib': extensions.includes('zip') ? ratios(own, floor) : '' }),
    });
    const rows = names.map((name, i) => rowOf(name, times[i]));
    table(`Cost of a chain, ${size}`, floor ? [...rows, rowOf('none plus bare zlib', floor)] : rows);
  }
}
