import { formatPlan } from "../edits/format/format-plan";
import type { Model } from "../facts/model";
import { FactStore } from "../facts/store/store";
import type { FilePath, Place } from "../syntax/place";
import { compareText } from "../vocabulary/words";
import { CONFIG_NAME } from "../workspace/config/config-file";
import { lazy } from "../workspace/memo";
import { isInside, join } from "../workspace/paths";
import type { Project } from "../workspace/view";
import { type SkippedFile, Workspace, type WorkspaceOptions } from "../workspace/workspace";
import {
  actionFor,
  type Actions,
  type EditAction,
  type FixAction,
  fixesOf,
  type MenuAction,
  menuAt,
  type Offered,
  offeredFor,
  type OfferScope,
} from "./actions";
import { actionsWithin, type LocatedAction } from "./actions-within";
import { addMissingCases } from "./add-missing-cases";
import { BaselineFiles } from "./baseline-files";
import { type CasePlaces, casePlacesAt } from "./case-places";
import { EARLY_CHARACTERS, reviewEarly } from "./early-review";
import { FactCache } from "./fact-cache";
import { Failures, type Guard, type Problem } from "./failure";
import { commentEditOf, EMPTY_REVIEW, type FileReview, reviewFile } from "./file-review";
import { type Finding, RULE_DESCRIPTIONS } from "./finding";
import { Indexer, type IndexOptions } from "./indexer";
import { LastRun } from "./last-run";
import { LineMap } from "./line-map";
import { broughtByChange } from "./new-code/brought-by-change";
import { NewCode } from "./new-code/new-code";
import { inViewOfChange } from "./new-code/visibility";
import { planRequest, type PlanRequest } from "./plan-request";
import type { PlanResult } from "./planner";
import { type ConfigProposal, proposeConfig } from "./proposal/propose-config";
import { withFindingAtPlace } from "./suggestions";

export interface EngineOptions extends Omit<WorkspaceOptions, "ruleIds"> {
  /** Whether facts are kept on disk between runs. They are, unless this is false. */
  readonly useCache?: boolean;
  /** For one pass over files that do not change meanwhile. Findings are then cached too, by `finishPass`. */
  readonly isOnePass?: boolean;
  /** Takes the place of the baseline that the config names. */
  readonly baseline?: FilePath;
}

interface Status {
  readonly isIndexing: boolean;
  readonly fileCount: number;
  /** The project of the file that was asked about. */
  readonly project: Project | undefined;
  readonly skipped: readonly SkippedFile[];
  readonly problems: readonly Problem[];
}

const MIN_FILES_PER_MODEL = 1500;
/** Each model answers the questions that span the project anew, so without a bound a pass would take quadratic time. */
const MAX_MODELS_PER_PASS = 8;

/** The one facade. Tell `workspace` about buffers and disk changes; every answer here is then up to date. */
export class Engine {
  private readonly lineMaps = new Map<FilePath, LineMap>();
  private readonly failures = new Failures();
  private readonly reviews = new WeakMap<Model, Map<FilePath, FileReview>>();

  static open(given: EngineOptions): Engine {
    const { useCache = true, isOnePass = false, baseline, ...options } = given;
    const workspace = Workspace.open({ ...options, ruleIds: RULE_DESCRIPTIONS.map((rule) => rule.id) });
    const store = new FactStore();
    const lastRun = useCache && isOnePass ? new LastRun(workspace, store) : undefined;
    const openFactCache = useCache && !isOnePass ? (): FactCache => new FactCache(workspace) : undefined;
    const indexer = new Indexer(workspace, store, { lastRun, openFactCache });
    const baselines = new BaselineFiles((file) => baseline ?? workspace.configOf(file).baseline);
    return new Engine(workspace, indexer, lastRun, baselines, new NewCode(workspace), given);
  }

  private constructor(
    readonly workspace: Workspace,
    private readonly indexer: Indexer,
    private readonly lastRun: LastRun | undefined,
    private readonly baselines: BaselineFiles,
    private readonly newCode: NewCode,
    private readonly options: EngineOptions,
  ) {}

  /**
   * Indexes new and changed files in slices, so that the event loop keeps running. Other methods index too if they
   * must, but block.
   */
  index(options: IndexOptions = {}): Promise<void> {
    return this.indexer.index(options);
  }

  /** Whether `index` has work left. It is cheap enough for every keystroke, as `status` is not. */
  isIndexing(): boolean {
    return this.indexer.pendingCount() > 0;
  }

  whySkipped(file: FilePath): string | undefined {
    return this.workspace.whySkipped(file) ?? this.indexer.skipped().find((it) => it.file === file)?.reason;
  }

  /** The linked facts of the whole workspace; the same object until something changes. */
  model(): Model {
    return this.indexer.model();
  }

  /** The findings of a file, including hints, without those that an ignore comment or the baseline silences. */
  findings(file: FilePath): readonly Finding[] {
    return this.withoutBaselined(file, this.findingsWithBaselined(file));
  }

  /**
   * Those of the file's `findings` that can be had quickly while the first indexing is far from done. At any other
   * time it is undefined.
   */
  earlyFindings(file: FilePath): readonly Finding[] | undefined {
    const backlog = this.indexer.backlogOver(EARLY_CHARACTERS);
    const review = backlog && reviewEarly(file, this.workspace, backlog);
    return review && this.withoutBaselined(file, inViewOfChange(review.findings, this.newCode));
  }

  findingsWithBaselined(file: FilePath): readonly Finding[] {
    return inViewOfChange(this.review(file).findings, this.newCode);
  }

  /** Gives `findingsWithBaselined` of each file in turn, and frees memory between the parts of a very large project. */
  *findingsOfEach(files: readonly FilePath[]): Generator<{ file: FilePath; findings: readonly Finding[] }> {
    const filesPerModel = Math.max(MIN_FILES_PER_MODEL, Math.ceil(files.length / MAX_MODELS_PER_PASS));
    for (const [index, file] of files.entries()) {
      if (index > 0 && index % filesPerModel === 0) this.indexer.dropModel();
      yield { file, findings: this.findingsWithBaselined(file) };
    }
    if (files.length > filesPerModel) this.indexer.dropModel();
  }

  /** Of the findings of a file, those that its baseline does not hold. */
  withoutBaselined(file: FilePath, findings: readonly Finding[]): readonly Finding[] {
    return this.baselines.newAmong(file, findings);
  }

  /** Of these findings, the ones that the change from the base commit brings. */
  broughtByChange(findings: readonly Finding[]): Finding[] {
    const atBase = lazy(() => {
      // Without trust it runs no git, and takes the texts that it is given for the whole truth.
      const engine = Engine.open({ ...this.options, isOnePass: false, isTrusted: false });
      for (const { file, before } of this.newCode.changedFiles()) engine.workspace.setBuffer(file, before);
      return engine;
    });
    return broughtByChange(findings, this.newCode, (file) => atBase().findingsWithBaselined(file));
  }

  /** Tells whether a commit or a branch switch has changed which code is new. After it, typing needs no git. */
  refreshNewCode(): boolean {
    return this.newCode.refresh();
  }

  /** Findings can come from facts alone, and the lightbulb should not then wait for the file to be parsed. */
  prepareForActions(file: FilePath): void {
    this.workspace.syntaxOf(file);
    this.linesOf(file);
  }

  actionsAt(place: Place): Actions {
    const findings = this.findings(place.file).filter((it) => it.start <= place.end && place.start <= it.end);
    return {
      fixes: findings.flatMap((finding) => this.fixesOf(finding)),
      refactorings: menuAt(place, this.offerScope()),
      edits: findings.flatMap((finding) => this.editsOf(finding)),
    };
  }

  actionsWithin(range: Place): LocatedAction[] {
    return actionsWithin(range, this.findings(range.file), this.offerScope());
  }

  actionFor(request: PlanRequest): MenuAction | undefined {
    return actionFor(request, this.offerScope());
  }

  fixesOf(finding: Finding): FixAction[] {
    return fixesOf(finding, this.offerScope());
  }

  refactoringsFor(finding: Finding): Offered {
    const scope = this.offerScope();
    const question = JSON.stringify([finding.start, finding.end, finding.fixes]);
    return this.answerTo(finding.file, question, () => offeredFor(finding, scope));
  }

  /** The edits that add the cases that the finding lacks, and that add its ignore comment or remove an unused one. */
  editsOf(finding: Finding): EditAction[] {
    const action = this.failures.guard(finding.file, "Editing a solid-ignore comment", () =>
      commentEditOf(finding, this.review(finding.file), this.workspace),
    );
    const addition = this.failures.guard(finding.file, "Adding a case", () => addMissingCases(finding, this.workspace));
    return [addition, action].filter((it) => it !== undefined);
  }

  /** The places that depend on the cases of the union or enum whose name is at the offset. */
  casePlacesAt(file: FilePath, offset: number): CasePlaces | undefined {
    return this.failures.guard(file, "Listing the uses of cases", () => casePlacesAt(file, offset, this.model()));
  }

  /** Verified and formatted edits, or a refusal. Nothing is written: `workspace.write(plan.changes)` does that. */
  async plan(request: PlanRequest): Promise<PlanResult> {
    const { findings, silenced } = this.review(request.place.file);
    const resolved = withFindingAtPlace(request, [...findings, ...silenced], this.offerScope());
    const result = planRequest(resolved, this.workspace, this.model());
    if ("refusal" in result) return result;
    return { ...result, plan: await formatPlan(result.plan, this.workspace, resolved.place.file) };
  }

  /** Accepts today's findings under `paths`, and tells how many went into each baseline. Throws a `BaselineError`. */
  recordBaselines(paths: readonly FilePath[], withHints: boolean): ReadonlyMap<FilePath, number> {
    const isCovered = (file: FilePath): boolean =>
      paths.some((path) => isInside(path, file)) && !this.isOutsideChosenProject(file);
    const files = this.workspace.files().filter(isCovered);
    const findings = [...this.findingsOfEach(files)]
      .flatMap((it) => it.findings)
      .filter((finding) => withHints || finding.severity !== "hint");
    const { skipped, problems } = this.status();
    const unfinished = new Set([...skipped, ...problems].map((it) => it.file));
    // A folder whose files are all gone still has a baseline to clear, which its own config names.
    const governed = [...files, ...paths.map((path) => join(path, CONFIG_NAME))];
    return this.baselines.update(governed, {
      findings,
      wasChecked: (file, isHint) => isCovered(file) && !unfinished.has(file) && (withHints || !isHint),
    });
  }

  /** Saves what the next pass can use again, with the fixes on offer for `shown`. A failure shows among the problems. */
  finishPass(shown: readonly Finding[]): void {
    if (!this.lastRun) return;
    for (const finding of shown) this.refactoringsFor(finding);
    this.indexer.saveLastRun();
  }

  proposeConfig(directory: FilePath): ConfigProposal {
    return proposeConfig(directory, this.model());
  }

  /** Converts between offsets and lines in the file's current text. */
  linesOf(file: FilePath): LineMap {
    const text = this.workspace.textOf(file) ?? "";
    const known = this.lineMaps.get(file);
    const lines = known?.text === text ? known : new LineMap(text);
    this.lineMaps.set(file, lines);
    return lines;
  }

  status(file?: FilePath): Status {
    const isIndexing = this.isIndexing();
    const files = this.workspace.files();
    return {
      isIndexing,
      fileCount: files.length,
      project: file === undefined ? undefined : this.workspace.projectOf(file),
      skipped: [...this.workspace.skipped(), ...this.indexer.skipped()].sort((a, b) => compareText(a.file, b.file)),
      problems: [
        ...this.workspace.problems(),
        ...this.indexer.problems(),
        ...this.baselines.problems(),
        ...this.failures.problemsIn(files),
      ],
    };
  }

  private isOutsideChosenProject(file: FilePath): boolean {
    return this.options.project !== undefined && this.workspace.roleOf(file) !== "source";
  }

  private review(file: FilePath): FileReview {
    const model = this.model();
    if (!this.indexer.hasFacts(file)) return EMPTY_REVIEW;
    // Each rule's reports are cached apart, since a change elsewhere seldom touches what all of them read.
    const guard: Guard = (at, who, work) => this.failures.guard(at, who, () => this.answerTo(at, who, work));
    const reviews = this.reviews.get(model) ?? new Map<FilePath, FileReview>();
    const review = reviews.get(file) ?? reviewFile(file, { ...this.offerScope(), guard });
    this.reviews.set(model, reviews.set(file, review));
    return review;
  }

  private answerTo<T>(file: FilePath, question: string, work: () => T): T {
    return this.lastRun ? this.lastRun.answerTo(file, question, work) : work();
  }

  private offerScope(): OfferScope {
    const model = this.model();
    return { workspace: model.workspace, model, guard: this.failures.guard };
  }
}
