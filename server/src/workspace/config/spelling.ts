import leven from "leven";

/** A sentence that offers the likeliest of the known words, or lists them all. */
export function suggestionFor(word: string, known: readonly string[]): string {
  const best = likeliestOf(word, known);
  return best === undefined ? `Use one of: ${known.join(", ")}.` : `Did you mean "${best}"?`;
}

/** The known word that `word` is most likely a misspelling of. */
export function likeliestOf(word: string, known: readonly string[]): string | undefined {
  const plain = (text: string): string => text.toLowerCase().replace(/[-_\s]/g, "");
  const given = plain(word).slice(0, 100);
  const [best] = known
    .map((candidate) => ({ candidate, distance: leven(given, plain(candidate)) }))
    .filter(
      ({ candidate, distance }) =>
        distance <= Math.max(2, given.length / 3) || (given.length > 2 && plain(candidate).startsWith(given)),
    )
    .sort((a, b) => a.distance - b.distance);
  return best?.candidate;
}
