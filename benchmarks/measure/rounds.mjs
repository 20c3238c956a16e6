export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median and the quartiles of the ratios between two contenders, round by round. */
export function ratios(values, others) {
  const all = values.map((value, round) => value / others[round]).sort((a, b) => a - b);
  return { median: median(all), low: all[all.length >> 2], high: all.at(-1 - (all.length >> 2)) };
}

/** Turns one run into a measure: a function from a time to spend to the mean milliseconds of a run. */
export const timed = (once) => async (milliseconds) => {
  const start = performance.now();
  let count = 0;
  do {
    await once();
    count++;
  } while (performance.now() - start < milliseconds);
  return (performance.now() - start) / count;
};

/** The results of each measure. They take turns within each round, so that a noisy machine slows them all alike. */
export async function inTurns(measures, { rounds, milliseconds, warmUp }) {
  for (const measure of measures) await measure(warmUp);
  const results = measures.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, measure] of measures.entries()) results[index].push(await measure(milliseconds));
  }
  return results;
}
