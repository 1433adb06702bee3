import fc from "fast-check";

/** Up to `count` of the items, the same ones for the same seed, in their original order. */
export function sampleOf<T>(items: readonly T[], count: number, seed: number): T[] {
  if (items.length <= count) return [...items];
  const [chosen = []] = fc.sample(fc.subarray([...items], { minLength: count, maxLength: count }), {
    seed,
    numRuns: 1,
    unbiased: true,
  });
  return chosen;
}

/** All of the items, in the same order for the same seed. */
export function shuffled<T>(items: readonly T[], seed: number): T[] {
  const all = fc.shuffledSubarray([...items], { minLength: items.length });
  return fc.sample(all, { seed, numRuns: 1, unbiased: true })[0] ?? [];
}
