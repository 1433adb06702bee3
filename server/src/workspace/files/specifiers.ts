const SPECIFIER = /(?:from|import|require)\s*(?:\(\s*)?["']([^"'\s][^"'\n]{0,300})["']/g;

/**
 * What a text seems to import. Discovery cannot afford to parse, and it does no harm that a comment or a string may
 * add a name: that name only counts if it leads to a file.
 */
export function specifiersIn(text: string): ReadonlySet<string> {
  const specifiers = new Set<string>();
  for (const match of text.matchAll(SPECIFIER)) specifiers.add(match[1] ?? "");
  return specifiers;
}
