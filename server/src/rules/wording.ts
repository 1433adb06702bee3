const MAX_LISTED = 4;

/** "`a`, `b` and `c`", with a count in the place of the tail of a long list. */
export function listOf(names: readonly string[]): string {
  const shown = names.length > MAX_LISTED ? names.slice(0, MAX_LISTED - 1) : names;
  const items = shown.map((name) => `\`${name}\``);
  if (shown.length < names.length) items.push(`${names.length - shown.length} more`);
  return inWords(items);
}

/** "a, b and c" */
export function inWords(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items.at(-1)}` : items.join("");
}

/** A name in backticks, or a description of what has none. */
export function named(name: string, otherwise: string): string {
  return name === "" ? otherwise : `\`${name}\``;
}
