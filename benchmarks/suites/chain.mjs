// What extensions cost a server, over HTTP.
import { node } from '../measure/processes.mjs';
import { table } from '../measure/report.mjs';
import { inTurns, median, ratios, timed } from '../measure/rounds.mjs';
import { compareServers } from '../measure/serving.mjs';
import { CHAINS } from '../workloads/chains.mjs';
import { WORKLOADS, WSDLS } from '../workloads/echo.mjs';

/** What ten pass-through generators cost a request and its reply with no soapchain at all: the least that a stage can cost. */
async function bareGenerators(settings) {
  const chunk = () => {
    const chunks = [new Uint8Array(1)];
    return {
      [Symbol.asyncIterator]: () => ({ next: async () => ({ done: chunks.length === 0, value: chunks.pop() }) }),
    };
  };
  const names = Object.keys(CHAINS).filter((name) => name.includes('pass-through'));
  const measures = [undefined, ...names].map((name) =>
    timed(async () => {
      const stages = Array.from({ length: name ? 10 : 0 }, () => CHAINS[name].extensions.hooks());
      for (const _ of ['request', 'reply'])
        for await (const _ of stages.reduce((stream, hooks) => hooks.chainStream(stream), chunk()));
    }),
  );
  const [none, ...times] = await inTurns(measures, { ...settings, milliseconds: 50, warmUp: 500 });
  table(
    'The generators alone',
    names.map((name, i) => ({ extensions: name, 'µs an extension': 100 * (median(times[i]) - median(none)) })),
  );
}

export default async function chain({ rounds, milliseconds, warmUp, workloads }) {
  const contenders = Object.entries(CHAINS).map(([name, chain]) => ({
    name: `soapchain ${name}`,
    command: node('servers/soapchain.mjs', WSDLS.orders, name),
    ...chain,
  }));
  await bareGenerators({ rounds });
  for (const size of workloads.filter((name) => name.endsWith('KB'))) {
    // Differences of a few per cent show only in many short rounds.
    const runs = await compareServers(contenders, WORKLOADS[size], {
      rounds: 2 * rounds + 1,
      milliseconds: milliseconds / 2,
      warmUp,
    });
    const rows = Object.entries(CHAINS).map(([name, { extensions }], i) => ({
      extensions: name,
      'requests a second': median(runs[i].rates),
      'time × none': ratios(runs[0].rates, runs[i].rates),
      'µs an extension':
        i === 0
          ? ''
          : median(runs[i].rates.map((rate, round) => 1e6 / rate - 1e6 / runs[0].rates[round])) / extensions().length,
    }));
    table(`Cost of a chain, ${size}`, rows);
  }
}
