import { beginReadSet, endReadSet, replayReads, type ReadSet } from "./read-log";

/** Memoises a query of one model, with the read set of each answer. Every query that reads several files must use it. */
export function remembered<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, { readonly value: Value; readonly readSet: ReadSet | undefined }>();
  return (key) => {
    const found = known.get(key);
    if (found) {
      replayReads(found.readSet);
      return found.value;
    }
    const start = beginReadSet();
    const value = compute(key);
    known.set(key, { value, readSet: endReadSet(start) });
    return value;
  };
}

/**
 * Memoises a value for as long as its key lives, such as one file's facts or a `Compilation`. It records no read set, so
 * in facts and rules the value must come from the key alone, or be a `remembered` query.
 */
export function derived<Key extends object, Value extends object>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    let value = known.get(key);
    if (!value) known.set(key, (value = compute(key)));
    return value;
  };
}
