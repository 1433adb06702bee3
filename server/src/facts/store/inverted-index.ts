import type { FilePath } from "../../syntax/place";
import { PART_SEPARATOR } from "./indexes";

/** Files by key, and keys by their parts. */
export class InvertedIndex {
  private readonly files = new Map<string, Set<FilePath>>();
  /** Only built once it is asked for. */
  private keys: Map<string, Set<string>> | undefined;

  add(file: FilePath, keys: readonly string[]): void {
    for (const key of keys) {
      if (this.keys && !this.files.has(key)) addParts(this.keys, key);
      addTo(this.files, key, file);
    }
  }

  remove(file: FilePath, keys: readonly string[]): void {
    for (const key of keys) {
      removeFrom(this.files, key, file);
      if (!this.keys || this.files.has(key)) continue;
      for (const part of key.split(PART_SEPARATOR)) removeFrom(this.keys, part, key);
    }
  }

  has(key: string, file: FilePath): boolean {
    return this.files.get(key)?.has(file) === true;
  }

  filesWith(key: string): FilePath[] {
    return [...(this.files.get(key) ?? [])];
  }

  keysWithPart(part: string): string[] {
    if (!this.keys) {
      this.keys = new Map();
      for (const key of this.files.keys()) addParts(this.keys, key);
    }
    return [...(this.keys.get(part) ?? [])];
  }
}

function addParts(keys: Map<string, Set<string>>, key: string): void {
  for (const part of key.split(PART_SEPARATOR)) addTo(keys, part, key);
}

function addTo(sets: Map<string, Set<string>>, key: string, value: string): void {
  const set = sets.get(key);
  if (set) set.add(value);
  else sets.set(key, new Set<string>().add(value));
}

function removeFrom(sets: Map<string, Set<string>>, key: string, value: string): void {
  const set = sets.get(key);
  if (set?.delete(value) && set.size === 0) sets.delete(key);
}
