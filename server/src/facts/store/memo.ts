import { beginReadSet, endReadSet, replayReads, type ReadSet } from "./read-log";

/** Remembers a query of one model, and what its answer was read from. Facts and rules need no other memo. */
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

/** Remembers what derives from one file's facts alone: it lasts as long as they do, across revisions. */
export function derived<Key extends object, Value extends object>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    let value = known.get(key);
    if (!value) known.set(key, (value = compute(key)));
    return value;
  };
}
