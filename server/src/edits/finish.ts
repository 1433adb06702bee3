import { Refusal } from "../analysis/refusal";
import { ts } from "../syntax/compiler";
import type { FilePath, Place } from "../syntax/place";
import { isJavaScript } from "../syntax/tree";
import type { FileChange, Plan, TextEdit } from "./change";
import { isCommonJs } from "./declarations/names";
import type { Editor } from "./editor";
import { keepHelpersUnpublished } from "./imports/barrels";
import { writeCommonJsExports, writeExports } from "./imports/exports";
import { importsText } from "./imports/import-statements";
import { namesUsedIn, parseDraft, tidyImports } from "./imports/tidy-imports";
import { withStatementsApart } from "./text/statement-ends";
import { inBraces } from "./text/style";
import { applyEdits, NAME_MARK, withNewlines } from "./text/text";
import { checkLoadOrder } from "./verify/load-order";
import { checkComments } from "./verify/lost-comments";
import { checkRestrictedExports } from "./verify/restricted-exports";
import { checkSameStatements } from "./verify/same-statements";
import { checkSelfContained } from "./verify/self-contained";

/** Turns what the editor has collected into a plan: places declarations, settles imports, and checks what must hold. */
export function finish(editor: Editor): Plan {
  keepHelpersUnpublished(editor);
  writeExports(editor);
  for (const declaration of editor.newDeclarations) declaration.place();
  writeCommonJsExports(editor);
  for (const { source } of [...editor.buffers.values()]) tidyImports(editor, source);
  for (const { source } of editor.buffers.values()) keepAsModule(editor, source);

  const drafts: FileChange[] = [
    ...[...editor.buffers].map(([file, buffer]) => separated(editor, file, buffer.source, buffer.edits())),
    ...[...editor.newFiles].map(([file, texts]) =>
      separated(editor, file, undefined, [{ start: 0, end: 0, text: newFileText(editor, file, texts) }]),
    ),
  ];
  const changes = drafts.map(withoutMark).filter((change) => change.after !== change.before);
  if (changes.length === 0) {
    throw new Refusal(
      "The refactoring would leave every file as it is. Choose other members, or another place in the code",
    );
  }
  checkComments(editor, changes);
  const parsed = new Map(changes.map(({ file, after }) => [file, parseDraft(file, after)]));
  checkRestrictedExports(editor.code, parsed);
  checkLoadOrder(editor, parsed);
  return { changes, madeUpName: madeUpNameIn(drafts), notes: editor.notes };
}

/** Without an import or an export it would be a script, which cannot be imported and whose names are global. */
function keepAsModule(editor: Editor, source: ts.SourceFile): void {
  if (isJavaScript(source)) return;
  const isModule = (text: string): boolean =>
    /^export\b/m.test(text) || ts.isExternalModule(parseDraft(source.fileName, text));
  const draft = applyEdits(source.text, editor.bufferOf(source.fileName).edits());
  if (isModule(draft) || !isModule(source.text)) return;
  editor.insertAt(source, Infinity, `export {}${editor.style(source).semicolon}`, "spaced");
}

function separated(editor: Editor, file: FilePath, old: ts.SourceFile | undefined, edits: TextEdit[]): FileChange {
  const draft = withStatementsApart(file, old, edits, editor.style(file));
  if (old) checkSameStatements(old, draft);
  if (old) checkSelfContained(editor, old, draft);
  return changeOf(file, old?.text, draft.edits);
}

function changeOf(file: FilePath, before: string | undefined, edits: readonly TextEdit[]): FileChange {
  return { file, before, edits, after: applyEdits(before ?? "", edits) };
}

function withoutMark({ file, before, edits }: FileChange): FileChange {
  const unmarked = edits.map((it) => ({ ...it, text: it.text.replaceAll(NAME_MARK, "") }));
  return changeOf(file, before, unmarked);
}

function newFileText(editor: Editor, file: FilePath, declarations: readonly string[]): string {
  const style = editor.style(file);
  const body = declarations.join("\n\n");
  // A pragma counts only above all statements, and a directive is one.
  const lines = [...(editor.headers.get(file) ?? [])];
  const header = lines.sort((a, b) => Number(b.startsWith("/")) - Number(a.startsWith("/"))).join("\n");
  const used = namesUsedIn(parseDraft(file, `${header}\n${body}`), editor.code.workspace.projectOf(file).options);
  const usesRequire = editor.newDeclarations.some((it) => it.file === file && isCommonJs(it.origin.getSourceFile()));
  const needed = editor.newImports.filter((it) => it.file === file && used.has(it.localName));
  const imports = importsText(editor, file, needed, usesRequire);
  const exported = editor.newExports.filter((it) => it.file === file).map((it) => it.of.name);
  const exports = usesRequire ? `module.exports = ${inBraces(style, exported)}${style.semicolon}` : "";
  const text = `${[header, imports, body, exports].filter(Boolean).join("\n\n")}\n`;
  return withNewlines(text, style.newline);
}

function madeUpNameIn(drafts: readonly FileChange[]): Place | undefined {
  for (const { file, after } of drafts) {
    const start = after.indexOf(NAME_MARK);
    const name = start < 0 ? undefined : /^[\p{ID_Continue}$]+/u.exec(after.slice(start + 1))?.[0];
    if (name) return { file, start, end: start + name.length };
  }
  return undefined;
}
