// Reviews a file before the first indexing is done. Each question of a rule first indexes the files that could bear on
// it, so a rule that finishes reports exactly what it will report later. A rule that needs too many files is left out.
import { Model } from "../facts/model";
import type { IndexName } from "../facts/store/indexes";
import type { Supplier } from "../facts/store/store";
import { mayBeUnder, type ScannedText, scanText } from "../facts/store/text-scan";
import { RULES } from "../rules/all";
import type { Rule } from "../rules/rule";
import type { FilePath } from "../syntax/place";
import { memoised } from "../workspace/memo";
import type { WorkspaceView } from "../workspace/view";
import type { Guard } from "./failure";
import { EMPTY_REVIEW, type FileReview, reviewFile } from "./file-review";
import type { Backlog } from "./indexer";

/** How many characters one review may index out of turn. With less than this left, indexing soon ends anyway. */
export const EARLY_CHARACTERS = 1_000_000;
/** No one rule may use up more, so that the others get their turn. */
const CHARACTERS_PER_RULE = 600_000;
/** Searching this many characters for a word takes about as long as indexing one. */
const SCANNED_PER_INDEXED = 1000;

class OverBudget extends Error {}

export function reviewEarly(file: FilePath, workspace: WorkspaceView, backlog: Backlog): FileReview {
  const { store } = backlog;
  if (backlog.files.has(file)) backlog.index(file);
  if (!store.has(file)) return EMPTY_REVIEW;
  const supplier = new BudgetedSupplier(workspace, backlog);
  let model = new Model(workspace, store);
  const withLatestModel = (rule: Rule): Rule => ({ ...rule, check: (context) => rule.check({ ...context, model }) });
  const guard: Guard = (_file, _who, work) => {
    try {
      supplier.beginRule();
      return store.withSupplier(supplier, work);
    } catch {
      // A rule that fails for another reason fails again in the full review, which reports it.
      // The interrupted queries have left unfinished answers in the model.
      model = new Model(workspace, store);
      return undefined;
    }
  };
  return reviewFile(file, { workspace, model, guard }, RULES.map(withLatestModel));
}

class BudgetedSupplier implements Supplier {
  private readonly supplied = new Set<string>();
  private readonly scannedTextOf = memoised((file: FilePath): ScannedText => scanText(this.textOf(file)));
  private spent = 0;
  private limit = 0;

  constructor(
    private readonly workspace: WorkspaceView,
    private readonly backlog: Backlog,
  ) {}

  beginRule(): void {
    this.limit = Math.min(this.spent + CHARACTERS_PER_RULE, EARLY_CHARACTERS);
  }

  supplyFile(file: FilePath): void {
    if (!this.backlog.files.has(file)) return;
    const { length } = this.textOf(file);
    if (this.spent + length > this.limit) throw new OverBudget();
    this.spent += length;
    this.backlog.index(file);
  }

  supplyFilesUnder(name: IndexName, key: string): void {
    const lookup = `${name}=${key}`;
    if (this.supplied.has(lookup)) return;
    const mayMatter = mayBeUnder(name, key);
    const files: FilePath[] = [];
    let characters = 0;
    for (const file of this.backlog.files) {
      const scanned = this.scannedTextOf(file);
      if (scanned.absentFrom[name]) continue;
      this.spent += scanned.text.length / SCANNED_PER_INDEXED;
      if (!mayMatter(scanned)) continue;
      files.push(file);
      characters += scanned.text.length;
      // Giving up before any of them is indexed leaves the budget to other rules.
      if (this.spent + characters > this.limit) throw new OverBudget();
    }
    if (this.spent > this.limit) throw new OverBudget();
    for (const file of files) this.supplyFile(file);
    this.supplied.add(lookup);
  }

  private textOf(file: FilePath): string {
    return this.workspace.textOf(file) ?? "";
  }
}
