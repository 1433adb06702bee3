import { setImmediate as nextTurn } from "node:timers/promises";
import { extractFacts } from "../facts/extract";
import { Model } from "../facts/model";
import { FactStore } from "../facts/store";
import type { FilePath } from "../syntax/place";
import type { Workspace } from "../workspace/workspace";
import { describeFailure } from "./failure";

export interface Progress {
  readonly done: number;
  readonly total: number;
}

export interface IndexOptions {
  readonly onProgress?: (progress: Progress) => void;
  /** Aborting rejects with the signal's reason. What was indexed so far is kept. */
  readonly signal?: AbortSignal;
}

/** How long indexing may keep a request waiting. */
const SLICE_MS = 12;

/** Keeps the facts in step with the workspace. */
export class Indexer {
  private readonly store = new FactStore();
  private readonly versions = new Map<FilePath, ReturnType<Workspace["versionOf"]>>();
  private readonly pending = new Set<FilePath>();
  private readonly unreadable = new Map<FilePath, string>();
  private seenRevision: number | undefined;
  private current: Model | undefined;

  constructor(private readonly workspace: Workspace) {}

  /** Files whose facts are missing or stale. */
  pendingCount(): number {
    this.noteChanges();
    return this.pending.size;
  }

  /** The reason for each file whose facts could not be extracted. */
  failures(): ReadonlyMap<FilePath, string> {
    return this.unreadable;
  }

  hasFacts(file: FilePath): boolean {
    return this.store.get(file) !== undefined;
  }

  async index({ onProgress, signal }: IndexOptions): Promise<void> {
    let done = 0;
    while (this.pendingCount() > 0) {
      signal?.throwIfAborted();
      done += this.updateUntil(performance.now() + SLICE_MS);
      onProgress?.({ done, total: done + this.pending.size });
      if (this.pending.size > 0) await nextTurn();
    }
  }

  /** The same object until the workspace changes. */
  model(): Model {
    if (this.pendingCount() > 0) this.updateUntil(Infinity);
    return (this.current ??= new Model(this.workspace, this.store));
  }

  private noteChanges(): void {
    if (this.seenRevision === this.workspace.revision) return;
    const files = new Set(this.workspace.files());
    this.seenRevision = this.workspace.revision;
    this.current = undefined;
    for (const file of [...this.versions.keys(), ...this.pending]) if (!files.has(file)) this.forget(file);
    for (const file of files) if (this.versions.get(file) !== this.workspace.versionOf(file)) this.pending.add(file);
  }

  private updateUntil(deadline: number): number {
    let count = 0;
    for (const file of this.pending) {
      this.update(file);
      count += 1;
      if (performance.now() > deadline) break;
    }
    return count;
  }

  private update(file: FilePath): void {
    this.pending.delete(file);
    this.unreadable.delete(file);
    this.versions.set(file, this.workspace.versionOf(file));
    try {
      const source = this.workspace.syntaxOf(file);
      if (source) this.store.set(file, extractFacts(source));
      else this.store.delete(file);
    } catch (error) {
      this.store.delete(file);
      this.unreadable.set(file, `it could not be analysed: ${describeFailure(error)}`);
    }
  }

  private forget(file: FilePath): void {
    this.store.delete(file);
    this.versions.delete(file);
    this.pending.delete(file);
    this.unreadable.delete(file);
  }
}
