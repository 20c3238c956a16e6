import { compare, median } from './compare.mjs';
import { figure, printTable } from './table.mjs';

export default async function echo() {
  const contenders = [
    { name: 'node-soap', command: ['node-soap.mjs'] },
    { name: 'soapchain', command: ['soapchain.mjs'] },
    { name: 'node:http, no XML', command: ['bare.mjs'] },
  ];
  const results = await compare(contenders, { rounds: 5, milliseconds: 1500, warmUp: 3000 });
  for (const [size, runs] of Object.entries(results)) {
    const rows = runs.map(({ name, rates, exact }) => {
      const ratios = rates.map((rate, round) => rate / runs[0].rates[round]);
      const spread = `${figure(Math.min(...ratios), 1)} to ${figure(Math.max(...ratios), 1)}`;
      return [name, figure(median(rates)), figure(median(ratios), 1), spread, exact ? 'yes' : 'no'];
    });
    printTable(`Echo server, ${size}`, ['server', 'requests a second', '× node-soap', 'spread', 'digits kept'], rows);
  }
}
