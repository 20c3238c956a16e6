// Seeded mutation fuzzing. FUZZ_RUNS and FUZZ_SEED make it longer, or different.
import { SoapchainError, SoapFault } from 'soapchain';
import * as assert from 'uvu/assert';
import { diceFor } from '../support/dice.ts';

const RUNS = Number(process.env.FUZZ_RUNS ?? 400);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const PATIENCE = 10_000;

const WORDS = [
  '<',
  '>',
  '/>',
  '</',
  '"',
  '&',
  '&#0;',
  '&#x110000;',
  ']]>',
  '<!--',
  '<![CDATA[',
  '<?',
  ':',
  ' xmlns=""',
  '\0',
  '\xff\xfe',
  '\r\n',
  '\r\n\r\n',
  '--',
  '%',
  '#',
];
const VALUES = [
  '',
  ' ',
  '0',
  '-1',
  '99999999999999999999',
  'unbounded',
  'true',
  '#',
  '##any',
  ':',
  'x:',
  '__proto__',
  'constructor',
  'AAAA',
  '=',
];

/** Texts have one character for each byte. Most mutations keep XML well-formed, so that they reach what lies behind the reader. */
function mutationsOf({ below, pick }) {
  const swap = (pattern, make) => (text) => {
    const all = [...text.matchAll(pattern)];
    if (all.length === 0) return text;
    const { 0: found, index } = pick(all);
    return text.slice(0, index) + make(found, pick(all)[0]) + text.slice(index + found.length);
  };
  const splice = (make) => (text) => {
    const [at, length] = [below(text.length + 1), below(12)];
    return text.slice(0, at) + make(text.slice(at, at + length)) + text.slice(at + length);
  };
  const element = (make) => (text) => {
    const all = [...text.matchAll(/(?=(<[^\s<>/!?][^<>]*\/>|<([\w:]+)[\s>].*?<\/\2>))/gs)];
    if (all.length === 0) return text;
    const { 1: found, index } = pick(all);
    return text.slice(0, index) + make(found, pick(all)[1]) + text.slice(index + found.length);
  };
  const value = (_, other) => (below(2) ? other : pick(VALUES));
  return [
    splice(() => ''),
    splice((it) => it + pick(WORDS)),
    splice((it) => String.fromCharCode(below(256)) + it.slice(1)),
    splice((it) => '\xff'.repeat(it.length % 5) + it.slice(it.length % 5)),
    (text) => text.slice(0, below(text.length + 1)),
    swap(/(?<==")[^"]*/g, value),
    swap(/(?<==")[^"]*/g, value),
    swap(/(?<=>)[^<]+/g, value),
    swap(/ [\w:]+="[^"]*"/g, (it, other) => pick(['', other, it + other])),
    element(() => ''),
    element((it) => it + it),
    element((_, other) => other),
    element((it, other) => it.replace(/(?<!\/)>/, () => `>${other}`)),
  ];
}

export const isOurs = (error) => error instanceof SoapchainError || error instanceof SoapFault;

/** Gives `target` mutants of the seeds. It must end in time, with a result or with one of our errors. */
export async function fuzz(seeds, target) {
  let refused = 0;
  for (let batch = 0; batch < RUNS; batch += 400) {
    for (const dice of diceFor(SEED * 1e6 + batch, 400)) {
      const seed = dice.pick(seeds);
      const mutations = dice.several(1, 3, () => dice.pick(mutationsOf(dice)));
      const text = mutations.reduce((mutant, mutate) => mutate(mutant), Buffer.from(seed.bytes).toString('latin1'));
      const [start, bytes] = [performance.now(), Buffer.from(text, 'latin1')];
      let timer: NodeJS.Timeout | undefined;
      const late = new Promise((_, reject) => (timer = setTimeout(reject, PATIENCE, new Error('it hangs'))));
      await Promise.race([(async () => target({ ...seed, bytes }, dice))(), late])
        .catch((error) =>
          isOurs(error) ? refused++ : assert.unreachable(`${error.stack}\nfor ${JSON.stringify(text)}`),
        )
        .finally(() => clearTimeout(timer));
      assert.ok(performance.now() - start < PATIENCE, `too slow for ${JSON.stringify(text)}`);
    }
  }
  assert.ok(refused > 0 && refused < RUNS, `${refused} of ${RUNS} mutants were refused`);
}
