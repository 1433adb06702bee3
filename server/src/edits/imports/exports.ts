import { referencesTo } from "../../analysis/references";
import { Refusal } from "../../analysis/refusal";
import { isCommonJsExports } from "../../analysis/symbols";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { findAll, modifierNodesOf, moduleLevelOf, runsInPlace } from "../../syntax/tree";
import { basename, isJavaScriptFile } from "../../workspace/paths";
import { isCommonJs } from "../declarations/names";
import type { Editor } from "../editor";
import { inBraces } from "../text/style";
import { quoted } from "../text/text";
import { compilesWith } from "./import-statements";
import type { Importable, Usage } from "./importable";
import { specifierFor } from "./specifiers";
import { isTypeStripped } from "./type-stripping";

/** Makes the file of a declaration export it, and returns the exported name. */
export function exportDeclaration(editor: Editor, what: Importable): string {
  if (!isNewlyExported(editor, what.file, what.name)) editor.newExports.push({ file: what.file, of: what });
  return what.name;
}

export function isNewlyExported(editor: Editor, file: FilePath, name: string): boolean {
  return editor.newExports.some((it) => it.file === file && it.of.name === name);
}

/** The statement by which a barrel passes on one export of another file. */
export function reExportText(editor: Editor, barrel: FilePath, item: string, from: FilePath, usage: Usage): string {
  const style = editor.style(barrel);
  const module = quoted(specifierFor(editor.code, barrel, from), style.quote);
  return `export ${usage === "type" ? "type " : ""}${inBraces(style, [item])} from ${module}${style.semicolon}`;
}

/** Exports the old declarations that other files turned out to import. */
export function writeExports(editor: Editor): void {
  for (const { file, of } of editor.newExports) {
    const source = editor.code.program.getSourceFile(file);
    if (!source || !of.symbol || file !== of.file || isCommonJs(source)) continue;
    const statements = (of.symbol.declarations ?? []).flatMap((declaration) => moduleLevelOf(declaration) ?? []);
    const isValue = editor.newImports.some((it) => it.exportName === of.name && it.usage === "value");
    const canExportType = compilesWith(editor.code.workspace.projectOf(file), [3, 8]) && !isJavaScriptFile(file);
    const last = statements.at(-1);
    // A class or enum that others need only as a type stays private at run time.
    if (last && of.symbol.flags & ts.SymbolFlags.Value && !isValue && canExportType) {
      const style = editor.style(file);
      editor.insertAfter(last, `export type ${inBraces(style, [of.name])}${style.semicolon}`, "spaced");
    } else for (const statement of statements) editor.prepend(firstKeywordOf(statement), "export ");
  }
}

/** In CommonJS an export is a statement that runs, so it is written once the declarations have their places. */
export function writeCommonJsExports(editor: Editor): void {
  for (const { file, of } of editor.newExports) {
    const source = editor.code.program.getSourceFile(file);
    if (source && file === of.file && isCommonJs(source)) exportFromCommonJs(editor, source, of);
  }
}

/** After any decorators and doc comment. */
function firstKeywordOf(statement: ts.Statement): ts.Node {
  const modifier = modifierNodesOf(statement)[0];
  const isKeyword = (child: ts.Node): boolean => !ts.isJSDoc(child) && child.kind !== ts.SyntaxKind.SyntaxList;
  return modifier ?? statement.getChildren().find(isKeyword) ?? statement;
}

function exportFromCommonJs(editor: Editor, source: ts.SourceFile, what: Importable): void {
  const { name } = what;
  const isAssigned = (node: ts.Node): node is ts.Expression => !ts.isSourceFile(node) && isCommonJsExports(node);
  const assigned = findAll(source, isAssigned, runsInPlace).at(-1);
  const isList = assigned !== undefined && ts.isObjectLiteralExpression(assigned);
  if (isList && isSetBefore(what, assigned)) return editor.insertAt(assigned, Infinity, name);
  const target = assigned || !/^exports\./m.test(source.text) ? "module.exports" : "exports";
  const isNameable = (node: ts.Node): boolean =>
    ts.isIdentifier(node) || ts.isClassExpression(node) || ts.isFunctionExpression(node);
  if (assigned && !isList && !isNameable(assigned)) {
    throw new Refusal(
      `${basename(source.fileName)} would have to export \`${name}\`, but its \`module.exports\` is one computed value. Keep the new code in that file, or export an object of names first`,
      assigned,
    );
  }
  editor.insertAt(source, Infinity, `${target}.${name} = ${name}${editor.style(source).semicolon}`);
}

/** A list of exports may head its file, where only hoisted functions have their values yet. */
function isSetBefore({ symbol, origin }: Importable, list: ts.Node): boolean {
  const source = list.getSourceFile();
  const isAbove = (node: ts.Node): boolean => node.getSourceFile() === source && node.end <= list.pos;
  if (symbol?.declarations) return symbol.declarations.every((it) => ts.isFunctionDeclaration(it) || isAbove(it));
  return origin !== undefined && isAbove(origin) && source.statements.filter(ts.isVariableStatement).every(isAbove);
}

/** Has each barrel that names the declaration's origin in `export { … } from` pass the declaration on as well. */
export function passOnThroughBarrels(editor: Editor, what: Importable, isType = true): void {
  if (!what.origin) return;
  const { code } = editor;
  const home = what.origin.getSourceFile().fileName;
  for (const { parent } of referencesTo(code, what.origin)) {
    if (!ts.isExportSpecifier(parent)) continue;
    const statement = parent.parent.parent;
    const file = statement.getSourceFile().fileName;
    const isDone = isNewlyExported(editor, file, what.name);
    if (isDone || file === what.file || code.workspace.whyNotWritable(file)) continue;
    exportDeclaration(editor, what);
    editor.newExports.push({ file, of: what });
    const project = code.workspace.projectOf(file);
    const { options } = project;
    const needsMark =
      isType &&
      (options.isolatedModules === true ||
        options.verbatimModuleSyntax === true ||
        isTypeStripped(code, file) ||
        parent.isTypeOnly);
    const canMarkInline = compilesWith(project, [4, 5]);
    const fitsIn = statement.isTypeOnly ? isType : !needsMark || canMarkInline;
    if (statement.moduleSpecifier && home === what.file && fitsIn) {
      editor.insertAfter(parent, needsMark && !statement.isTypeOnly ? `type ${what.name}` : what.name);
    } else {
      const usage = isType && (needsMark || statement.isTypeOnly) ? "type" : "value";
      editor.insertAfter(statement, reExportText(editor, file, what.name, what.file, usage));
    }
  }
}
