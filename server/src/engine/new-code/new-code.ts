import { ts } from "../../syntax/compiler";
import type { FilePath, Place } from "../../syntax/place";
import { MAX_FILE_BYTES } from "../../workspace/files/limits";
import { parse } from "../../workspace/files/parsing";
import { lazy } from "../../workspace/memo";
import type { Workspace } from "../../workspace/workspace";
import { allChangedFiles, type ChangedFile, changeOf } from "./changed-files";
import { diffLines, type FileDiff, newLinesIn } from "./compare-lines";
import { linesAt, type LogicalLine, logicalLinesOf } from "./logical-lines";

/** In a project of fewer lines all code counts as new: it is an exercise or a start, with no older code to spare. */
const SMALL_PROJECT_LINES = 2000;

/** Knows which code the user's change wrote: what is unsaved, uncommitted or untracked, and not only moved or renamed. */
export class NewCode {
  private readonly diffs = new Map<FilePath, ComparedFile>();
  private changed: { readonly revision: number; readonly files: Map<FilePath, ChangedFile> } | undefined;
  private answers: { revision: number; newLines: () => Set<LogicalLine>; isSmall: () => boolean } | undefined;

  constructor(private readonly workspace: Workspace) {}

  /** Whether a pattern that is made of these places is shown at its rule's severity. */
  showsPatternAt(file: FilePath, places: readonly Place[]): boolean {
    if (this.workspace.configOf(file).patterns === "all" || this.current().isSmall()) return true;
    return !this.workspace.baseOf(file) || places.some((place) => this.isWritten(place));
  }

  /** Whether git shows that the change wrote code at this place. */
  isWritten(place: Place): boolean {
    const change = changeOf(place.file, this.workspace);
    if (!change) return false;
    const { after, added } = this.diffOf(change).lines;
    // Most places in a changed file are untouched, and then no other file needs to be compared.
    return linesAt(after, place).some((line) => added.includes(line) && this.current().newLines().has(line));
  }

  changedFiles(): readonly ChangedFile[] {
    const { workspace } = this;
    const edited = this.changed && workspace.changedSince(this.changed.revision);
    const files = (edited && this.changed?.files) ?? new Map(allChangedFiles(workspace).map((it) => [it.file, it]));
    for (const file of edited?.filter((it) => workspace.hasFile(it)) ?? []) {
      const change = changeOf(file, workspace);
      if (change) files.set(file, change);
      else files.delete(file);
    }
    this.changed = { revision: workspace.revision, files };
    return [...files.values()];
  }

  /** Tells whether a commit or a branch switch has changed what is new. Afterwards, typing needs no git. */
  refresh(): boolean {
    const hasChanged = this.workspace.refreshBases();
    if (hasChanged) {
      this.diffs.clear();
      this.changed = this.answers = undefined;
    }
    this.changedFiles();
    return hasChanged;
  }

  private current(): NonNullable<NewCode["answers"]> {
    const { revision } = this.workspace;
    if (this.answers?.revision !== revision) {
      const newLines = lazy(() => newLinesIn(this.changedFiles().map((change) => this.diffOf(change).lines)));
      this.answers = { revision, newLines, isSmall: lazy(() => isSmall(this.workspace)) };
    }
    return this.answers;
  }

  private diffOf(change: ChangedFile): ComparedFile {
    const { file, before, after } = change;
    const known = this.diffs.get(file);
    if (known?.before === before && known.after === after) return known;
    const linesBefore = known?.before === before ? known.lines.before : linesOfText(file, before);
    const source = after === "" ? undefined : this.workspace.syntaxOf(file);
    const earlier = known ? { text: known.after, lines: known.lines.after } : { text: before, lines: linesBefore };
    const diff = { file, before, after, lines: diffLines(linesBefore, source ? logicalLinesOf(source, earlier) : []) };
    this.diffs.set(file, diff);
    return diff;
  }
}

interface ComparedFile extends ChangedFile {
  readonly lines: FileDiff;
}

function linesOfText(file: FilePath, text: string): LogicalLine[] {
  const source =
    text.length > MAX_FILE_BYTES ? undefined : parse(file, text, { languageVersion: ts.ScriptTarget.Latest });
  return source ? logicalLinesOf(source) : [];
}

function isSmall(workspace: Workspace): boolean {
  let lines = 0;
  for (const file of workspace.files()) {
    const role = workspace.roleOf(file);
    if (role === "generated" || role === "declaration") continue;
    lines += (workspace.textOf(file) ?? "").trimEnd().split("\n", SMALL_PROJECT_LINES).length;
    if (lines >= SMALL_PROJECT_LINES) return false;
  }
  return true;
}
