import type { FilePath } from "../syntax/place";
import type { FileFacts } from "./data/file";
import { entitiesOf, type FileEntities } from "./entities";

/** The names under which a file is to be found. Define each once, as a constant: it identifies the index. */
export type IndexKeys = (facts: FileFacts) => Iterable<string>;

/** The facts of every file. It outlives edits, while a `Model` over it lasts for one revision. */
export class FactStore {
  private readonly byFile = new Map<FilePath, FileFacts>();
  private readonly entities = new Map<FilePath, FileEntities>();
  private readonly indexes = new Map<IndexKeys, InvertedIndex>();

  get(file: FilePath): FileFacts | undefined {
    return this.byFile.get(file);
  }

  set(file: FilePath, facts: FileFacts): void {
    if (this.byFile.get(file) === facts) return;
    this.delete(file);
    this.byFile.set(file, facts);
    for (const index of this.indexes.values()) index.add(file, facts);
  }

  delete(file: FilePath): void {
    const facts = this.byFile.get(file);
    if (!facts) return;
    for (const index of this.indexes.values()) index.remove(file, facts);
    this.byFile.delete(file);
    this.entities.delete(file);
  }

  entitiesOf(file: FilePath): FileEntities | undefined {
    let entities = this.entities.get(file);
    const facts = entities ? undefined : this.byFile.get(file);
    if (facts) this.entities.set(file, (entities = entitiesOf(file, facts)));
    return entities;
  }

  /** The files under `atLeast` of the names, sorted. An index is built when first asked, and kept up to date after. */
  filesWith(keys: IndexKeys, names: Iterable<string>, atLeast = 1): FilePath[] {
    let index = this.indexes.get(keys);
    if (!index) {
      this.indexes.set(keys, (index = new InvertedIndex(keys)));
      for (const [file, facts] of this.byFile) index.add(file, facts);
    }
    return index.find(names, atLeast);
  }
}

class InvertedIndex {
  private readonly files = new Map<string, Set<FilePath>>();

  constructor(private readonly keysOf: IndexKeys) {}

  add(file: FilePath, facts: FileFacts): void {
    for (const key of this.keysOf(facts)) {
      const files = this.files.get(key);
      if (files) files.add(file);
      else this.files.set(key, new Set([file]));
    }
  }

  remove(file: FilePath, facts: FileFacts): void {
    for (const key of this.keysOf(facts)) {
      const files = this.files.get(key);
      if (files?.delete(file) && files.size === 0) this.files.delete(key);
    }
  }

  find(names: Iterable<string>, atLeast: number): FilePath[] {
    const counts = new Map<FilePath, number>();
    const found: FilePath[] = [];
    for (const name of names) {
      for (const file of this.files.get(name) ?? []) {
        const count = (counts.get(file) ?? 0) + 1;
        counts.set(file, count);
        if (count === atLeast) found.push(file);
      }
    }
    return found.sort();
  }
}
