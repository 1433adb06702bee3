const WORD = /[\w$]+/g;

/** Building the index costs about as much as this many searches of all the texts. */
const SEARCHES_BEFORE_INDEX = 50;

/**
 * A search for the items whose text may have a name as a whole word, in their order. Most plans ask for a few names.
 * One that asks for a name in each file gets an index, so that its time does not grow with the square of the project.
 */
export function wordSearchOver<Item extends { readonly text: string }>(
  items: readonly Item[],
): (name: string) => readonly Item[] {
  let searches = 0;
  let index: Map<string, Item[]> | undefined;
  return (name) => {
    const [longest] = (name.match(WORD) ?? []).toSorted((a, b) => b.length - a.length);
    if (++searches > SEARCHES_BEFORE_INDEX) index ??= indexOf(items);
    if (!index || longest === undefined) return items.filter(({ text }) => text.includes(name));
    return index.get(longest) ?? [];
  };
}

function indexOf<Item extends { readonly text: string }>(items: readonly Item[]): Map<string, Item[]> {
  const index = new Map<string, Item[]>();
  for (const item of items) {
    for (const word of new Set(item.text.match(WORD))) {
      const holders = index.get(word) ?? [];
      holders.push(item);
      index.set(word, holders);
    }
  }
  return index;
}
