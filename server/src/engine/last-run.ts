import type { FileFacts } from "../facts/data/file";
import type { Outline } from "../facts/store/indexes";
import { ANYTHING, type LogEntry, trackReads, recordRead, ReadLog, type ReadSet } from "../facts/store/read-log";
import { type FactStore, lookupsChangedBy } from "../facts/store/store";
import type { FilePath } from "../syntax/place";
import { CacheFile } from "../workspace/files/cache-file";
import { buildId } from "../workspace/files/installation";
import { lazy } from "../workspace/memo";
import type { Workspace } from "../workspace/workspace";
import { FactCache } from "./fact-cache";

interface SavedRun {
  readonly files: readonly SavedFile[];
  readonly log: LogEntry[];
}

interface SavedFile {
  readonly file: FilePath;
  readonly hash: string;
  readonly fingerprint: string;
  /** Undefined if the file was skipped. */
  readonly outline: Outline | undefined;
  readonly answers: readonly Answer[];
}

type Answer = readonly [question: string, readSet: ReadSet, value: unknown];

const KEY = "run";
/** Writing the caches takes longer than doing this share of the work again, so a smaller change is left unsaved. */
const SHARE_WORTH_SAVING = 0.03;

/**
 * What the last `check` worked out. An answer, such as one rule's reports on one file, stands while nothing that it
 * read has changed: no file's fingerprint, and no lookup in an index. It serves one revision of the workspace.
 */
export class LastRun {
  private readonly saved = lazy(() => readRun(this.workspace));
  private readonly factCache = lazy(() => new FactCache(this.workspace));
  private readonly answers = lazy(() => this.validAnswers());
  private readonly reviewed = new Set<FilePath>();
  private extracted = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly store: FactStore,
  ) {}

  outlineOf(file: FilePath): Outline | undefined {
    const saved = this.saved().files.get(file);
    return saved?.hash === this.workspace.hashOf(file) ? saved.outline : undefined;
  }

  hasFactsOf(file: FilePath): boolean {
    return this.outlineOf(file) !== undefined || this.factCache().hasFactsOf(file);
  }

  factsOf(file: FilePath, extract: () => FileFacts | undefined): FileFacts | undefined {
    return this.factCache().factsOf(file, () => {
      const facts = extract();
      if (facts) this.extracted += 1;
      return facts;
    });
  }

  /** The answer must be JSON, and the store complete by now. */
  answerTo<T>(file: FilePath, question: string, work: () => T): T {
    const answers = this.answers().get(file) ?? [];
    const known = answers.find(([asked]) => asked === question);
    if (known) return known[2] as T;
    const { value, readSet } = trackReads(this.saved().log, () => {
      recordRead(file);
      return work();
    });
    answers.push([question, readSet, value]);
    this.answers().set(file, answers);
    this.reviewed.add(file);
    return value;
  }

  /** Returns the reason if the caches could not be saved. */
  save(): string | undefined {
    const enough = this.workspace.files().length * SHARE_WORTH_SAVING;
    const whyNotFacts = this.extracted > enough ? this.factCache().save() : undefined;
    return whyNotFacts ?? (this.extracted + this.reviewed.size > enough ? this.saveAnswers() : undefined);
  }

  private saveAnswers(): string | undefined {
    const readSets = [...this.answers().values()].flat().map(([, readSet]) => readSet);
    const { entries, renumbered } = this.saved().log.keepingOnly(readSets);
    const describe = (file: FilePath): SavedFile => ({
      file,
      hash: this.workspace.hashOf(file),
      fingerprint: this.workspace.fingerprintOf(file),
      outline: this.store.outlineOf(file),
      answers: (this.answers().get(file) ?? []).map(([question, readSet, value]) => [
        question,
        renumbered(readSet),
        value,
      ]),
    });
    const cacheFile = cacheFileOf(this.workspace);
    cacheFile.set(KEY, { files: this.workspace.files().map(describe), log: entries });
    return cacheFile.save([KEY]);
  }

  private validAnswers(): Map<FilePath, Answer[]> {
    const { files, log } = this.saved();
    if (files.size === 0) return new Map<FilePath, Answer[]>();
    const isStale = log.containingAny(this.whatChanged());
    return new Map(
      [...files.values()].map(({ file, answers }) => [file, answers.filter(([, readSet]) => !isStale[readSet])]),
    );
  }

  private whatChanged(): Set<string> {
    const { workspace, store } = this;
    const saved = this.saved().files;
    const changed = new Set([ANYTHING]);
    for (const file of new Set([...workspace.files(), ...saved.keys()])) {
      const before = saved.get(file);
      if (workspace.hasFile(file) && before?.fingerprint === workspace.fingerprintOf(file)) continue;
      changed.add(file);
      for (const lookup of lookupsChangedBy(before?.outline ?? {}, store.outlineOf(file) ?? {})) changed.add(lookup);
    }
    return changed;
  }
}

function readRun(workspace: Workspace): { files: ReadonlyMap<FilePath, SavedFile>; log: ReadLog } {
  const { files = [], log = [] } = cacheFileOf(workspace).get(KEY) ?? {};
  return { files: new Map(files.map((saved) => [saved.file, saved])), log: new ReadLog(log) };
}

function cacheFileOf(workspace: Workspace): CacheFile<SavedRun> {
  return CacheFile.open(`run ${workspace.roots().join("\n")}`, buildId);
}
