import { referencesTo } from "../analysis/references";
import { Refusal } from "../analysis/refusal";
import { isCommonJsExports } from "../analysis/symbols";
import { ts } from "../syntax/compiler";
import { findAll, moduleLevelOf, runsInPlace } from "../syntax/tree";
import type { Editor } from "./editor";
import type { Importable } from "./imports";
import { isCommonJs } from "./names";
import { specifierFor } from "./specifiers";
import { quoted } from "./text";

/** Makes the file that declares it export it, and returns the name that it goes by. */
export function exportDeclaration(editor: Editor, what: Importable): string {
  if (editor.newExports.some((it) => it.file === what.file && it.of.name === what.name)) return what.name;
  editor.newExports.push({ file: what.file, of: what });
  const source = editor.code.program.getSourceFile(what.file);
  if (source && isCommonJs(source)) exportFromCommonJs(editor, source, what.name);
  else {
    for (const declaration of what.symbol?.declarations ?? []) {
      const statement = moduleLevelOf(declaration);
      const modifiers = statement && ts.canHaveModifiers(statement) ? statement.modifiers : undefined;
      const keyword = statement
        ?.getChildren()
        .find(
          (child) =>
            child.pos >= (modifiers?.end ?? 0) && !ts.isJSDoc(child) && child.kind !== ts.SyntaxKind.SyntaxList,
        );
      const first = modifiers?.find(ts.isModifier) ?? keyword;
      if (first) editor.prepend(first, "export ");
    }
  }
  return what.name;
}

function exportFromCommonJs(editor: Editor, source: ts.SourceFile, name: string): void {
  const isAssigned = (node: ts.Node): node is ts.Expression => !ts.isSourceFile(node) && isCommonJsExports(node);
  const assigned = findAll(source, isAssigned, runsInPlace).at(-1);
  if (assigned && ts.isObjectLiteralExpression(assigned)) return editor.insertAt(assigned, Infinity, name);
  const target = assigned || !/^exports\./m.test(source.text) ? "module.exports" : "exports";
  if (assigned && !ts.isIdentifier(assigned) && !ts.isClassExpression(assigned) && !ts.isFunctionExpression(assigned)) {
    throw new Refusal(`\`${name}\` would have to be exported, but this module exports one computed value`, assigned);
  }
  editor.insertAt(source, Infinity, `${target}.${name} = ${name}${editor.style(source).semicolon}`);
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
    const isDone = editor.newExports.some((it) => it.file === file && it.of.name === what.name);
    if (isDone || file === what.file || code.workspace.whyNotWritable(file)) continue;
    exportDeclaration(editor, what);
    editor.newExports.push({ file, of: what });
    const {
      options,
      compilerVersion: [major, minor],
    } = code.workspace.projectOf(file);
    const needsMark =
      isType && (options.isolatedModules === true || options.verbatimModuleSyntax === true || parent.isTypeOnly);
    const canMarkInline = major * 100 + minor >= 405;
    const fitsIn = statement.isTypeOnly ? isType : !needsMark || canMarkInline;
    if (statement.moduleSpecifier && home === what.file && fitsIn) {
      editor.insertAfter(parent, needsMark && !statement.isTypeOnly ? `type ${what.name}` : what.name);
    } else {
      const { quote, semicolon, bracePadding: pad } = editor.style(file);
      const keyword = isType && (needsMark || statement.isTypeOnly) ? "export type" : "export";
      editor.insertAfter(
        statement,
        `${keyword} {${pad}${what.name}${pad}} from ${quoted(specifierFor(code, file, what.file), quote)}${semicolon}`,
      );
    }
  }
}
