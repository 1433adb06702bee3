import leven from "leven";

/** A sentence that offers the likeliest of the known words, or lists them all. */
export function suggestionFor(word: string, known: readonly string[]): string {
  const plain = (text: string): string => text.toLowerCase().replace(/[-_\s]/g, "");
  const given = plain(word).slice(0, 100);
  const [best] = known
    .map((candidate) => ({ candidate, distance: leven(given, plain(candidate)) }))
    .filter(
      ({ candidate, distance }) =>
        distance <= Math.max(2, given.length / 3) || (given.length > 2 && plain(candidate).startsWith(given)),
    )
    .sort((a, b) => a.distance - b.distance);
  return best ? `Did you mean "${best.candidate}"?` : `Use one of: ${known.join(", ")}.`;
}
