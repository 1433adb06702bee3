// The judge shares no code with the product: it is the `typescript` package, on the whole project.
import { join } from "node:path";
import ts from "typescript";
import type { FileChange } from "../../src/engine";

export type Changes = readonly FileChange[];

/** Compiles a project as `tsc --noEmit` does, with changes laid over the disk. */
export class Compiler {
  private readonly config: ts.ParsedCommandLine;
  private readonly parsed = new Map<string, ts.SourceFile | undefined>();
  private known: string[] | undefined;

  constructor(folder: string) {
    const json: unknown = ts.readConfigFile(join(folder, "tsconfig.json"), (file) => ts.sys.readFile(file)).config;
    this.config = ts.parseJsonConfigFileContent(json, ts.sys, folder, { noEmit: true, ignoreDeprecations: "6.0" });
  }

  /** Errors are counted by file and code, since the words of an old error may name a type that changed. */
  errorsAddedBy(changes: Changes): string[] {
    const keyOf = (error: string): string => error.slice(0, error.indexOf(": "));
    const unclaimed = (this.known ??= this.errorsWith([])).map(keyOf);
    return this.errorsWith(changes).filter((error) => {
      const index = unclaimed.indexOf(keyOf(error));
      if (index >= 0) unclaimed.splice(index, 1);
      return index < 0;
    });
  }

  /** Tells whether the JavaScript differs, as the file alone compiles. */
  changesOutput({ file, before = "export {};", after }: FileChange): boolean {
    const compilerOptions = {
      ...this.config.options,
      noEmit: false,
      removeComments: true,
      sourceMap: false,
      declaration: false,
      composite: false,
    };
    const emit = (text: string): string =>
      ts.transpileModule(text, { fileName: file, compilerOptions }).outputText.replace(/\s+/g, "");
    return !/\.d\.[cm]?ts$/.test(file) && emit(before) !== emit(after);
  }

  private errorsWith(changes: Changes): string[] {
    const { options, fileNames } = this.config;
    const overlay = new Map(changes.map((change) => [change.file, change.after]));
    const disk = ts.createCompilerHost(options);
    const host: ts.CompilerHost = {
      ...disk,
      fileExists: (file) => overlay.has(file) || disk.fileExists(file),
      getSourceFile: (file, version) => {
        const text = overlay.get(file);
        if (text !== undefined) return ts.createSourceFile(file, text, version);
        if (!this.parsed.has(file)) this.parsed.set(file, disk.getSourceFile(file, version));
        return this.parsed.get(file);
      },
    };
    const created = changes.filter((change) => change.before === undefined).map((change) => change.file);
    const errors = ts.getPreEmitDiagnostics(ts.createProgram([...fileNames, ...created], options, host));
    return errors.map(
      (it) => `${it.file?.fileName ?? ""} TS${it.code}: ${ts.flattenDiagnosticMessageText(it.messageText, " ")}`,
    );
  }
}

/** Two doc comments that merge cannot both stay whole, since tags go last, so each paragraph and tag counts alone. */
const PIECE_BREAK = /\n[ \t*]*(?:\r?\n|(?=@))/;

/** The comments from before that no changed file has afterwards. */
export function commentsLostBy(changes: Changes): string[] {
  const kept = changes.flatMap(({ file, after }) => commentsOf(file, after)).join(" ");
  return changes
    .flatMap(({ file, before }) => commentsOf(file, before ?? ""))
    .filter((comment) => !kept.includes(comment));
}

function commentsOf(file: string, text: string): string[] {
  const source = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
  const comments = new Map<number, string>();
  const visit = (node: ts.Node): void => {
    if (ts.isJSDoc(node) || ts.isJsxText(node)) return;
    for (const { pos, end } of [
      ...(ts.getLeadingCommentRanges(text, node.pos) ?? []),
      ...(ts.getTrailingCommentRanges(text, node.pos) ?? []),
    ]) {
      comments.set(pos, text.slice(pos, end));
    }
    node.getChildren().forEach(visit);
  };
  visit(source);
  return [...comments.values()]
    .flatMap((comment) => comment.split(PIECE_BREAK))
    .map((piece) => piece.replace(/[\s*/]+/g, " ").trim());
}
