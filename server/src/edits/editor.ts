import type { Compilation } from "../analysis/compilation";
import { asParagraph, Refusal, type RiskDescription } from "../analysis/refusal";
import { startsLine } from "../syntax/comments";
import { ts } from "../syntax/compiler";
import { quoteCode } from "../syntax/describe";
import { type FilePath, type Place, placeOf, topOf } from "../syntax/place";
import type { Importable, NewImport } from "./imports/importable";
import { type Block, type CommentHandling, isBlock } from "./text/blocks";
import { childrenOf, FileBuffer, type Spacing } from "./text/buffer";
import { isList, type List } from "./text/lists";
import { type Style, styleOf } from "./text/style";

/** Where text is going to stand, which decides what its names mean: at a node, or at the top level of a file. */
export type Site = ts.Node | FilePath;

export function fileOf(site: Site): FilePath {
  return typeof site === "string" ? site : site.getSourceFile().fileName;
}

/** A `NewDeclaration`, as far as imports and `finish` need to know it. */
export interface PendingDeclaration extends Importable {
  readonly origin: ts.Declaration;
  readonly namespace: ts.ModuleDeclaration | undefined;
  readonly isGlobal: boolean;
  readonly isWritten: boolean;
  /** It exists at run time, and the user did not ask for it as something for other code to use. */
  readonly isHelper: boolean;
  /** Its name at a site in its own file, or anywhere if it is global. */
  qualifiedAt(site: Site): string;
  /** Puts it into its file. Whether it is exported depends on all its users, so `finish` calls this. */
  place(): void;
}

/**
 * Collects a refactoring's edits against the unchanged source. Text that it is given starts at column 0 and breaks
 * lines with "\n". Imports, names, copies and declarations are the functions beside this file; `finish` makes the plan.
 */
export class Editor {
  readonly buffers = new Map<FilePath, FileBuffer>();
  readonly newImports: NewImport[] = [];
  readonly newDeclarations: PendingDeclaration[] = [];
  /** What files export after the change, and did not before. */
  readonly newExports: { readonly file: FilePath; readonly of: Importable }[] = [];
  /** The statements of each new file, in order. */
  readonly newFiles = new Map<FilePath, string[]>();
  /** Top-level declarations that move to another file, where their names then need no import. */
  readonly movedDeclarations = new Map<ts.Node, Importable>();
  /** The pragmas and directives that open each new file. */
  readonly headers = new Map<FilePath, Set<string>>();
  /** The places whose comments may be lost, because the code that they describe is removed. */
  readonly discarded: Place[] = [];
  /** Imports of what no longer exists, which go even if they were unused before or a comment links to them. */
  readonly retiredImports = new Set<ts.Node>();
  /** The run-time imports that the edit removes, since each decision on one has to allow for the others. */
  readonly droppedLoads: { readonly from: FilePath; readonly to: FilePath }[] = [];
  readonly notes: string[] = [];
  readonly tried = new Set<string>();
  private readonly styles = new Map<FilePath, Style>();

  constructor(
    readonly code: Compilation,
    readonly acceptsRisks: boolean,
    private readonly forgone: readonly string[] = [],
  ) {}

  /**
   * Whether to take an optional step, such as "move `RATE`". If the plan is then refused, the planner runs the
   * refactoring again with this answering false, and tells the user which step it left out.
   */
  tries(extra: string): boolean {
    if (!this.forgone.includes(extra)) this.tried.add(extra);
    return this.tried.has(extra);
  }

  style(site: Site): Style {
    const file = fileOf(site);
    const style = this.styles.get(file) ?? styleOf(this.code.workspace, file);
    this.styles.set(file, style);
    return style;
  }

  /** Refuses over a risk to behaviour, unless the user has accepted such risks. */
  risk(reason: RiskDescription, where: ts.Node | Place): void {
    if (!this.acceptsRisks) throw new Refusal(reason, where, "risk");
    this.notes.push(asParagraph([`Accepted a risk: ${reason.problem}`, `As a result, ${reason.effect}`]));
  }

  /** An empty span inserts. */
  replace(target: ts.Node | Place, text: string): void {
    const place = "kind" in target ? placeOf(target) : target;
    this.bufferOf(place.file).replace(place, text);
  }

  /**
   * Cancels the replacement of a node and returns its text, so that a copy of the code around the node can include it.
   */
  carryAlong(node: ts.Node): string | undefined {
    return this.buffers.get(fileOf(node))?.withdraw(placeOf(node));
  }

  /** Text right before a node, on its line. */
  prepend(node: ts.Node, text: string): void {
    this.replace({ ...placeOf(node), end: node.getStart() }, text);
  }

  /** Text right after a node, on its line. */
  append(node: ts.Node, text: string): void {
    const place = placeOf(node);
    this.replace({ ...place, start: place.end }, text);
  }

  /** Continues a node that spans lines, as with a further `case` or an `else`. A comment at its end stays on its line. */
  appendLines(node: ts.Node, text: string): void {
    const comment = text.startsWith("\n")
      ? ts.getTrailingCommentRanges(node.getSourceFile().text, node.end)
      : undefined;
    const end = comment?.at(-1)?.end ?? node.end;
    this.bufferOf(fileOf(node)).replace({ start: end, end }, text, node.getStart());
  }

  /** A new member, statement or list item. An index past the end appends. Commas are not part of the text. */
  insertAt(container: Block | List, index: number, text: string, spacing: Spacing = "tight"): void {
    const count = childrenOf(container).length;
    const attachedTo = index === 0 || index >= count ? "next" : "previous";
    this.bufferOf(fileOf(container)).insert(container, Math.min(index, count), text, spacing, attachedTo);
  }

  insertBefore(sibling: ts.Node, text: string, spacing: Spacing = "tight"): void {
    this.insertBeside(sibling, "next", text, spacing);
  }

  insertAfter(sibling: ts.Node, text: string, spacing: Spacing = "tight"): void {
    this.insertBeside(sibling, "previous", text, spacing);
  }

  /** Removes a member, statement or list item with its comma and its line. */
  remove(node: ts.Node, comments: CommentHandling = "stay"): void {
    this.bufferOf(fileOf(node)).remove(node, comments);
  }

  /** Adds a statement at the end of a file, which may be new. */
  appendToFile(file: FilePath, text: string): void {
    const source = this.code.program.getSourceFile(file);
    if (source) this.insertAt(source, Infinity, text, "spaced");
    else this.newFiles.set(file, [...(this.newFiles.get(file) ?? []), text]);
  }

  addToHeader(newFile: FilePath, line: string): void {
    this.headers.set(newFile, (this.headers.get(newFile) ?? new Set<string>()).add(line));
  }

  /** A plan that loses a comment is refused. This says that those in a place may go. */
  discardCommentsIn(place: Place): void {
    this.discarded.push(place);
  }

  bufferOf(file: FilePath): FileBuffer {
    let buffer = this.buffers.get(file);
    if (!buffer) {
      const source = this.code.program.getSourceFile(file);
      const obstacle = source ? this.code.workspace.whyNotWritable(file) : "it is not compiled with this project";
      if (!source || obstacle) {
        throw new Refusal(
          `${file} would have to change, but ${obstacle}. Open a folder whose project includes that file, or make the change by hand`,
          topOf(file),
        );
      }
      buffer = new FileBuffer(source, this.style(file));
      this.buffers.set(file, buffer);
    }
    return buffer;
  }

  private insertBeside(sibling: ts.Node, attachedTo: "previous" | "next", text: string, spacing: Spacing): void {
    const { parent } = sibling;
    const index = childrenOf(parent).indexOf(sibling);
    if (index >= 0 && (isBlock(parent) || isList(parent))) {
      return this.bufferOf(fileOf(parent)).insert(
        parent,
        attachedTo === "next" ? index : index + 1,
        text,
        spacing,
        attachedTo,
      );
    }
    if (!ts.isCaseClause(parent) && !ts.isDefaultClause(parent)) {
      throw new Refusal(
        `A statement has to be added beside ${quoteCode(sibling)}, but its branch or loop has no braces. Add the braces first`,
        sibling,
      );
    }
    const fitsOnLabelsLine = !startsLine(sibling.getSourceFile().text, sibling.getStart()) && /^[^\n/]*;$/.test(text);
    if (attachedTo === "next") this.prepend(sibling, text + (fitsOnLabelsLine ? " " : "\n"));
    else this.append(sibling, `\n${text}`);
  }
}
