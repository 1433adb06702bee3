/** Each distinct value with its count, the most frequent first. Among equals, the earliest comes first. */
export function byFrequency<T>(values: readonly T[]): [T, number][] {
  const counts = new Map<T, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]);
}

export function commonest<T>(values: readonly T[]): T | undefined {
  return byFrequency(values)[0]?.[0];
}
