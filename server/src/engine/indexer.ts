import { setImmediate as nextTurn } from "node:timers/promises";
import type { FileFacts } from "../facts/data/file";
import { extractFacts } from "../facts/extract";
import { Model } from "../facts/model";
import type { FactStore } from "../facts/store/store";
import type { FilePath } from "../syntax/place";
import { lazy } from "../workspace/memo";
import type { SkippedFile, Workspace } from "../workspace/workspace";
import type { FactCache } from "./fact-cache";
import { describeFailure, type Problem } from "./failure";
import { collectGarbage } from "./garbage";
import type { LastRun } from "./last-run";
import { notedViewOf } from "./noted-view";
import { ExtractorPool, lengthOf, type SourceText, startThreads, type ThreadStarter } from "./threads/extractor-pool";

export interface Progress {
  readonly done: number;
  readonly total: number;
}

export interface IndexOptions {
  readonly onProgress?: (progress: Progress) => void;
  /** Aborting rejects with the signal's reason. What was indexed so far is kept. */
  readonly signal?: AbortSignal;
  /** By default, the number of threads follows from the cores and the amount of work. */
  readonly threads?: ThreadStarter;
}

/** A store that lacks the facts of some files, and the means to add one of them out of turn. */
export interface Backlog {
  readonly store: FactStore;
  readonly files: ReadonlySet<FilePath>;
  readonly index: (file: FilePath) => void;
}

/** Where facts are kept between runs, if anywhere. */
interface Caches {
  /** Opens the fact cache, which the indexer keeps open only while it reads many files. */
  readonly openFactCache?: () => FactCache;
  /**
   * Used instead of the fact cache in a one-pass run. With it, the facts of unchanged files are read only on demand.
   */
  readonly lastRun?: LastRun;
}

/** How long indexing may keep a request waiting. */
const SLICE_MS = 12;
/** Opening the fact cache pays off from this many changed files, as after a switch of branches. */
const FILES_WORTH_THE_CACHE = 50;

/** Keeps the facts in step with the workspace. */
export class Indexer {
  private readonly versions = new Map<FilePath, string>();
  private readonly pending = new Set<FilePath>();
  private readonly failures = new Map<FilePath, string>();
  private seenRevision: number | undefined;
  private current: Model | undefined;
  private cache: FactCache | undefined;
  private whyNotCached: string | undefined;
  private updates = 0;
  private hasEverFinished = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly store: FactStore,
    private readonly caches: Caches,
  ) {}

  async index({ onProgress, signal, threads = startThreads }: IndexOptions): Promise<void> {
    const updatesBefore = this.updates;
    const pool = this.pendingCount() > 1 ? this.startPool(threads) : undefined;
    try {
      while (this.pendingCount() > 0) {
        signal?.throwIfAborted();
        this.updateUntil(performance.now() + SLICE_MS);
        const done = this.updates - updatesBefore;
        onProgress?.({ done, total: done + this.pending.size });
        if (this.pending.size > 0) await nextTurn();
      }
    } finally {
      pool?.end();
    }
  }

  /**
   * The files that the first indexing has yet to reach, provided that it has more than `characters` left to extract.
   * The facts of all other files are up to date afterwards.
   */
  backlogOver(characters: number): Backlog | undefined {
    if (this.pendingCount() === 0 || this.hasEverFinished) return undefined;
    if (lengthOf(this.uncachedSources()) <= characters) return undefined;
    for (const file of this.pending) if (this.versions.has(file)) this.update(file);
    return { store: this.store, files: this.pending, index: (file) => this.update(file) };
  }

  /** Returns the same model until the workspace changes. */
  model(): Model {
    if (this.pendingCount() > 0) this.updateUntil(Infinity);
    const { workspace, store, caches } = this;
    return (this.current ??= new Model(caches.lastRun ? notedViewOf(workspace) : workspace, store));
  }

  /** Frees what the model has remembered. The next one gives the same answers. */
  dropModel(): void {
    this.current = undefined;
    // A collection that is under way has marked the model as alive, and the heap would grow by a model or two meanwhile.
    collectGarbage();
  }

  /** Files whose facts are missing or stale. */
  pendingCount(): number {
    if (this.seenRevision !== this.workspace.revision) this.noteChanges();
    return this.pending.size;
  }

  hasFacts(file: FilePath): boolean {
    return this.store.has(file);
  }

  saveLastRun(): void {
    this.whyNotCached = this.caches.lastRun?.save();
  }

  skipped(): SkippedFile[] {
    return [...this.failures].map(([file, reason]) => ({ file, reason }));
  }

  problems(): Problem[] {
    return this.whyNotCached === undefined ? [] : [{ file: undefined, message: this.whyNotCached, isFatal: false }];
  }

  private noteChanges(): void {
    const edited = this.seenRevision === undefined ? undefined : this.workspace.changedSince(this.seenRevision);
    if (edited) this.noteEdits(edited);
    else this.compareAllFiles();
    this.seenRevision = this.workspace.revision;
    this.current = undefined;
  }

  private noteEdits(edited: readonly FilePath[]): void {
    for (const file of edited) if (this.versions.has(file)) this.pending.add(file);
  }

  private compareAllFiles(): void {
    const files = new Set(this.workspace.files());
    for (const file of [...this.versions.keys(), ...this.pending]) if (!files.has(file)) this.forget(file);
    for (const file of files) {
      // Asking for a version reads the file, which for a new one can wait until its turn.
      const indexed = this.versions.get(file);
      if (indexed === undefined || indexed !== this.workspace.versionOf(file)) this.pending.add(file);
    }
  }

  private startPool(threads: ThreadStarter): ExtractorPool {
    const recipient = {
      isWanted: ({ file, text }: SourceText) =>
        this.pendingCount() > 0 && this.pending.has(file) && this.workspace.textOf(file) === text,
      take: (file: FilePath, facts: FileFacts) => this.update(file, () => facts),
    };
    return new ExtractorPool(this.uncachedSources(), recipient, threads);
  }

  private uncachedSources(): SourceText[] {
    this.openCacheIfWorthIt();
    const cache = this.caches.lastRun ?? this.cache;
    return [...this.pending].flatMap((file) => {
      const text = this.workspace.textOf(file);
      return text === undefined || cache?.hasFactsOf(file) ? [] : { file, text };
    });
  }

  private openCacheIfWorthIt(): void {
    const isBulk = this.versions.size === 0 || this.pending.size >= FILES_WORTH_THE_CACHE;
    if (isBulk) this.cache ??= this.caches.openFactCache?.();
  }

  private updateUntil(deadline: number): void {
    this.openCacheIfWorthIt();
    for (const file of this.pending) {
      this.update(file);
      if (performance.now() > deadline) break;
    }
  }

  private update(file: FilePath, extract = (): FileFacts | undefined => this.extract(file)): void {
    this.forget(file);
    this.versions.set(file, this.workspace.versionOf(file));
    this.addFacts(file, extract);
    this.updates += 1;
    if (this.pending.size > 0) return;
    this.hasEverFinished = true;
    if (this.cache) this.whyNotCached = this.cache.save();
    this.cache = undefined;
  }

  private addFacts(file: FilePath, extract: () => FileFacts | undefined): void {
    const cache = this.caches.lastRun ?? this.cache;
    const load = lazy(() => (cache ? cache.factsOf(file, extract) : extract()));
    const outline = this.caches.lastRun?.outlineOf(file);
    if (outline) return this.store.setUnread(file, outline, load);
    const facts = load();
    if (facts) this.store.set(file, facts);
  }

  private extract(file: FilePath): FileFacts | undefined {
    try {
      const source = this.workspace.syntaxOf(file);
      return source && extractFacts(source);
    } catch (error) {
      this.failures.set(file, `not analysed: ${describeFailure(error)}`);
      return undefined;
    }
  }

  private forget(file: FilePath): void {
    this.store.delete(file);
    this.versions.delete(file);
    this.pending.delete(file);
    this.failures.delete(file);
  }
}
