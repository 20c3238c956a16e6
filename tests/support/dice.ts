import fc from 'fast-check';

/** Decisions drawn from a stream of numbers. */
function diceOf(numbers) {
  const below = (count) => numbers.next().value % count;
  return {
    below,
    chance: (percent) => below(100) < percent,
    pick: (choices) => choices[below(choices.length)],
    several: (least, most, make) => Array.from({ length: least + below(most - least + 1) }, make),
    shuffled: (items) =>
      items
        .map((item) => [below(1000), item])
        .sort(([a], [b]) => a - b)
        .map(([, item]) => item),
  };
}

/** Dice for each run. A run depends only on the seed and its own place, so a failure can be had again. */
export const diceFor = (seed, numRuns) =>
  fc.sample(fc.noBias(fc.infiniteStream(fc.nat())), { seed, numRuns }).map(diceOf);
