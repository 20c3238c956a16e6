import { CHAINS } from './chains.mjs';
import { compare, median } from './compare.mjs';
import { figure, printTable } from './table.mjs';

export default async function chainCost() {
  const contenders = Object.entries(CHAINS).map(([name, chain]) => ({
    name,
    command: ['soapchain.mjs', name],
    ...chain,
  }));
  const results = await compare(contenders, { rounds: 7, milliseconds: 600, warmUp: 2000 });
  for (const [size, runs] of Object.entries(results)) {
    const [none] = runs;
    const rows = runs.map(({ name, rates }) => {
      const added = median(rates.map((rate, round) => 1e6 / rate - 1e6 / none.rates[round]));
      const ratio = median(rates.map((rate, round) => none.rates[round] / rate));
      const count = CHAINS[name].extensions().length;
      return [name, figure(median(rates)), figure(ratio, 2), count === 0 ? '' : figure(added / count, 1)];
    });
    printTable(`Cost of a chain, ${size}`, ['extensions', 'requests a second', 'time × none', 'µs an extension'], rows);
  }
}
