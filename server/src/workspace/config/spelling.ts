/** A sentence that offers the likeliest of the known words, or lists them all. */
export function suggestionFor(word: string, known: readonly string[]): string {
  const plain = (text: string): string => text.toLowerCase().replace(/[-_\s]/g, "");
  const given = plain(word).slice(0, 100);
  const [best] = known
    .map((candidate) => ({ candidate, distance: editDistance(given, plain(candidate)) }))
    .filter(
      ({ candidate, distance }) =>
        distance <= Math.max(2, given.length / 3) || (given.length > 2 && plain(candidate).startsWith(given)),
    )
    .sort((a, b) => a.distance - b.distance);
  return best ? `Did you mean "${best.candidate}"?` : `Use one of: ${known.join(", ")}.`;
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const replaced = (row[j] ?? 0) + (a[i] === b[j] ? 0 : 1);
      next.push(Math.min(replaced, (row[j + 1] ?? 0) + 1, (next[j] ?? 0) + 1));
    }
    row = next;
  }
  return row[b.length] ?? 0;
}
