export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  return indexBy(items, (item) => [keyOf(item)]);
}

/** Groups items that may each have several keys. */
export function indexBy<Item, Key>(items: Iterable<Item>, keysOf: (item: Item) => readonly Key[]): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    for (const key of keysOf(item)) {
      const group = groups.get(key);
      if (group) group.push(item);
      else groups.set(key, [item]);
    }
  }
  return groups;
}

const NONE: readonly never[] = [];

/** Copies a long-lived list to its exact size. V8 gives an array that grew by `push` room for sixteen more items. */
export function compacted<Item>(items: readonly Item[]): readonly Item[] {
  return items.length === 0 ? NONE : items.slice();
}

/** Groups the items that are linked, directly or through others. Each group keeps their order. */
export function groupLinked<Item>(items: readonly Item[], links: (from: Item, to: Item) => boolean): Item[][] {
  const left = new Set(items);
  const groups: Item[][] = [];
  for (const seed of left) {
    const group = new Set([seed]);
    for (const item of group) {
      left.delete(item);
      for (const other of left) if (links(item, other) || links(other, item)) group.add(other);
    }
    groups.push(items.filter((item) => group.has(item)));
  }
  return groups;
}
