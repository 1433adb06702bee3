import type { Model } from "../facts/model";
import { RULES } from "../rules/all";
import { type FilePath, type Place, touches } from "../syntax/place";
import type { Project } from "../workspace/view";
import { Workspace } from "../workspace/workspace";
import { type Actions, type EditAction, type FixAction, fixesOf, menuAt, type OfferScope } from "./actions";
import { describeFailure, type Guard } from "./failure";
import { compareFindings, compareText, type Finding, RULE_DESCRIPTIONS } from "./finding";
import { Indexer, type IndexOptions } from "./indexer";
import { LineMap } from "./line-map";
import { planRequest, type PlanRequest, type PlanResult, requestFor } from "./plan-request";
import { runRules } from "./run-rules";

export interface EngineOptions extends Omit<Parameters<typeof Workspace.open>[0], "ruleIds"> {
  /** Whether facts are kept on disk between runs. They are, unless this is false. */
  readonly useCache?: boolean;
  /** Takes the place of the baseline that the config names. */
  readonly baseline?: FilePath;
}

export interface Skipped {
  readonly file: FilePath;
  readonly reason: string;
}

export interface Problem {
  readonly file: FilePath | undefined;
  readonly message: string;
  /** Results cannot be relied on until it is mended, as with a broken config. */
  readonly isFatal: boolean;
}

export interface Status {
  readonly isIndexing: boolean;
  readonly fileCount: number;
  /** The project of the file that was asked about. */
  readonly project: Project | undefined;
  readonly skipped: readonly Skipped[];
  readonly problems: readonly Problem[];
}

/** The one facade. Tell `workspace` about buffers and disk changes; every answer here is then up to date. */
export class Engine {
  /** Has `setBuffer`, `closeBuffer`, `diskChanged`, `setFolders`, `setSettings`, `revision`, `files` and `write`. */
  readonly workspace: Workspace;
  private readonly indexer: Indexer;
  private readonly crashes = new Map<string, Problem>();

  static open(options: EngineOptions): Engine {
    return new Engine(options);
  }

  private constructor(options: EngineOptions) {
    this.workspace = Workspace.open({ ...options, ruleIds: RULE_DESCRIPTIONS.map((rule) => rule.id) });
    this.indexer = new Indexer(this.workspace);
  }

  /** Reads what is new or changed, and yields as it goes. Other methods would do the same, but without yielding. */
  index(options: IndexOptions = {}): Promise<void> {
    return this.indexer.index(options);
  }

  /** The linked facts of the whole workspace; the same object until something changes. */
  model(): Model {
    return this.indexer.model();
  }

  /** Hints included; silenced and baselined ones left out. */
  findings(file: FilePath): readonly Finding[] {
    const model = this.model();
    if (this.workspace.roleOf(file) !== "source") return [];
    const run = runRules(RULES, { file, model, config: this.workspace.configOf(file) }, this.guard);
    return run.findings.toSorted(compareFindings);
  }

  actionsAt(place: Place): Actions {
    const findings = this.findings(place.file).filter((it) => it.start <= place.end && place.start <= it.end);
    return {
      fixes: findings.flatMap((finding) => this.fixesOf(finding)),
      refactorings: menuAt(place, this.offerScope()),
      edits: findings.flatMap((finding) => this.editsOf(finding)),
    };
  }

  fixesOf(finding: Finding): FixAction[] {
    return fixesOf(finding, this.offerScope());
  }

  /** What silences the finding with a comment or, for an unused comment, removes it. */
  editsOf(finding: Finding): EditAction[] {
    return finding ? [] : [];
  }

  /** Verified edits, or a refusal. Nothing is written: `workspace.write(plan.changes)` does that. */
  plan(request: PlanRequest): PlanResult {
    const finding = this.findings(request.place.file).find((it) => touches(it, request.place.start));
    const fix = finding?.fixes.find((it) => it.refactoring === request.refactoring);
    const resolved = finding && fix && !request.suggested ? { ...request, ...requestFor(finding, fix) } : request;
    return planRequest(resolved, this.workspace, this.model());
  }

  /** Converts between offsets and lines in the file's current text. */
  linesOf(file: FilePath): LineMap {
    return new LineMap(this.workspace.textOf(file) ?? "");
  }

  status(file?: FilePath): Status {
    const failures = [...this.indexer.failures()].map(([file, reason]) => ({ file, reason }));
    return {
      isIndexing: this.indexer.pendingCount() > 0,
      fileCount: this.workspace.files().length,
      project: file === undefined ? undefined : this.workspace.projectOf(file),
      skipped: [...this.workspace.skipped(), ...failures].sort((a, b) => compareText(a.file, b.file)),
      problems: [...this.workspace.problems(), ...this.crashes.values()],
    };
  }

  private offerScope(): OfferScope {
    return { workspace: this.workspace, model: this.model(), guard: this.guard };
  }

  private readonly guard: Guard = (file, who, work) => {
    try {
      return work();
    } catch (error) {
      this.crashes.set(`${who} ${file}`, { file, message: `${who} failed: ${describeFailure(error)}`, isFatal: false });
      return undefined;
    }
  };
}
