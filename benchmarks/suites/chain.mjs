// What extensions cost a server, over HTTP.
import { node } from '../measure/processes.mjs';
import { table } from '../measure/report.mjs';
import { median, ratios } from '../measure/rounds.mjs';
import { compareServers } from '../measure/serving.mjs';
import { CHAINS } from '../workloads/chains.mjs';
import { WORKLOADS, WSDLS } from '../workloads/echo.mjs';

export default async function chain({ rounds, milliseconds, warmUp }) {
  const contenders = Object.entries(CHAINS).map(([name, chain]) => ({
    name: `soapchain ${name}`,
    command: node('servers/soapchain.mjs', WSDLS.orders, name),
    ...chain,
  }));
  for (const size of ['1 KB', '100 KB']) {
    // Differences of a few per cent show only in many short rounds.
    const runs = await compareServers(contenders, WORKLOADS[size], {
      rounds: 4 * rounds + 1,
      milliseconds: milliseconds / 4,
      warmUp,
    });
    const rows = Object.entries(CHAINS).map(([name, { extensions }], i) => ({
      extensions: name,
      'time × none': ratios(runs[0].rates, runs[i].rates),
      'µs an extension':
        i === 0
          ? ''
          : median(runs[i].rates.map((rate, round) => 1e6 / rate - 1e6 / runs[0].rates[round])) / extensions().length,
    }));
    table(`Cost of a chain, ${size}`, rows);
  }
}
