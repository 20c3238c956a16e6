// Calls in WCF's binary encoding against calls in text. In memory, no socket hides the cost, and none rewards the smaller size.
import { binary } from 'soapchain/binary';
import { compareApart } from '../measure/apart.mjs';
import { table } from '../measure/report.mjs';
import { median, ratios } from '../measure/rounds.mjs';
import { caller, WAYS } from '../workloads/caller.mjs';
import { WORKLOADS } from '../workloads/echo.mjs';

const ENCODINGS = { text: [], binary: [binary()], 'binary with gzip': [binary({ compression: 'gzip' })] };

export const CONTENDERS = Object.fromEntries(
  Object.entries(ENCODINGS).map(([name, chain]) => [name, ({ way }) => caller(chain, chain, WORKLOADS['100 KB'], way)]),
);

export default async function encodings(settings) {
  // A full collection comes about once in three rounds, so it takes many to give each contender its share.
  const pace = { ...settings, rounds: 4 * settings.rounds };
  for (const way of Object.keys(WAYS)) {
    const times = await compareApart(import.meta.url, Object.keys(ENCODINGS), { way }, pace);
    table(
      `The binary encoding, 100 KB, both ends in one process, ${way}`,
      Object.keys(ENCODINGS).map((encoding, i) => ({
        encoding,
        ms: median(times[i]),
        'speed × text': ratios(times[0], times[i]),
      })),
    );
  }
}
