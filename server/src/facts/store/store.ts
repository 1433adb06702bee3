import type { FilePath } from "../../syntax/place";
import type { FileFacts } from "../data/file";
import { entitiesOf, type FileEntities } from "../entities";
import { INDEX_NAMES, INDEXES, type IndexName, type Outline, outlineOf, PART_SEPARATOR } from "./indexes";
import { InvertedIndex } from "./inverted-index";
import { isTracking, recordRead } from "./read-log";

interface Entry {
  facts?: FileFacts;
  entities?: FileEntities;
  readonly outline?: Outline;
  readonly load: () => FileFacts | undefined;
}

/** While files are missing from the store, it is told of each question first, and adds the files that could matter. */
export interface Supplier {
  supplyFile(file: FilePath): void;
  /** `key` may also be a part of a key. */
  supplyFilesUnder(name: IndexName, key: string): void;
}

/** The facts of every file. It outlives edits, while a `Model` over it lasts for one revision. */
export class FactStore {
  private readonly entries = new Map<FilePath, Entry>();
  /** The index of subtypes is built from the start, since code actions use it and must not wait for it. */
  private readonly indexes = new Map<IndexName, InvertedIndex>([["subtypes", new InvertedIndex()]]);

  private supplier: Supplier | undefined;

  withSupplier<T>(supplier: Supplier, work: () => T): T {
    this.supplier = supplier;
    try {
      return work();
    } finally {
      this.supplier = undefined;
    }
  }

  has(file: FilePath): boolean {
    return this.entries.has(file);
  }

  get(file: FilePath): FileFacts | undefined {
    recordRead(file);
    this.supplier?.supplyFile(file);
    const entry = this.entries.get(file);
    return entry && (entry.facts ??= entry.load());
  }

  set(file: FilePath, facts: FileFacts): void {
    this.add(file, { load: () => facts });
  }

  /** Adds a file whose facts are loaded on first use. The indexes need only its outline. */
  setUnread(file: FilePath, outline: Outline, load: () => FileFacts | undefined): void {
    this.add(file, { outline, load });
  }

  delete(file: FilePath): void {
    const entry = this.entries.get(file);
    if (!entry) return;
    for (const [name, index] of this.indexes) index.remove(file, keysOf(entry, name));
    this.entries.delete(file);
  }

  entitiesOf(file: FilePath): FileEntities | undefined {
    const [facts, entry] = [this.get(file), this.entries.get(file)];
    return facts && entry && (entry.entities ??= entitiesOf(file, facts));
  }

  outlineOf(file: FilePath): Outline | undefined {
    const entry = this.entries.get(file);
    const facts = entry?.outline ? undefined : entry?.load();
    return facts ? outlineOf(facts) : entry?.outline;
  }

  /** The files under any of the keys, sorted. */
  filesWith(name: IndexName, keys: Iterable<string>): FilePath[] {
    const files = [...keys].flatMap((key) => {
      if (isTracking()) recordRead(lookupOfKey(name, key));
      this.supplier?.supplyFilesUnder(name, key);
      return this.index(name).filesWith(key);
    });
    return [...new Set(files)].sort();
  }

  isUnder(name: IndexName, key: string, file: FilePath): boolean {
    if (isTracking()) recordRead(lookupOfKey(name, key));
    this.supplier?.supplyFile(file);
    return this.index(name).has(key, file);
  }

  /** In no particular order. */
  keysWithPart(name: IndexName, part: string): string[] {
    if (isTracking()) recordRead(lookupOfPart(name, part));
    this.supplier?.supplyFilesUnder(name, part);
    return this.index(name).keysWithPart(part);
  }

  private add(file: FilePath, entry: Entry): void {
    this.delete(file);
    this.entries.set(file, entry);
    for (const [name, index] of this.indexes) index.add(file, keysOf(entry, name));
  }

  /** Built when first asked, and kept up to date after. */
  private index(name: IndexName): InvertedIndex {
    let index = this.indexes.get(name);
    if (!index) {
      this.indexes.set(name, (index = new InvertedIndex()));
      for (const [file, entry] of this.entries) index.add(file, keysOf(entry, name));
    }
    return index;
  }
}

/** The lookups, as the store notes them, whose answer may differ once a file's outline has changed. */
export function lookupsChangedBy(before: Outline, after: Outline): string[] {
  return INDEX_NAMES.flatMap((name) => {
    const changed = new Set(before[name]);
    for (const key of after[name] ?? []) if (!changed.delete(key)) changed.add(key);
    return [...changed].flatMap((key) => [
      lookupOfKey(name, key),
      ...key.split(PART_SEPARATOR).map((part) => lookupOfPart(name, part)),
    ]);
  });
}

function lookupOfKey(name: IndexName, key: string): string {
  return `${name}=${key}`;
}

function lookupOfPart(name: IndexName, part: string): string {
  return `${name}~${part}`;
}

function keysOf({ outline, load }: Entry, name: IndexName): readonly string[] {
  const facts = outline ? undefined : load();
  return facts ? INDEXES[name](facts) : (outline?.[name] ?? []);
}
