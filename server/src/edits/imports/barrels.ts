// Keeps what a refactoring exports for its own use from being passed on by `export *`.
import type { Compilation } from "../../analysis/compilation";
import { moduleSymbolOf } from "../../analysis/hazards/published";
import { targetOf } from "../../analysis/symbols";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { findAll } from "../../syntax/tree";
import { basename } from "../../workspace/paths";
import type { Editor } from "../editor";
import { inBraces } from "../text/style";
import { applyEdits } from "../text/text";
import type { Importable } from "./importable";
import { filesPassedOnBy, isSamePackage } from "./specifiers";
import { parseDraft } from "./tidy-imports";

/** The file, and each barrel that passes all its exports on, directly or through another barrel. */
export function modulesExporting(code: Compilation, file: FilePath): Set<FilePath> {
  const modules = new Set([file]);
  for (const inner of modules) {
    for (const importer of code.model.imports.importersOf(inner)) {
      if (filesPassedOnBy(code, importer).includes(inner)) modules.add(importer);
    }
  }
  return modules;
}

/** Whether any new export of the file would join the API of a published package. */
export function publishesAllExports(code: Compilation, file: FilePath): boolean {
  const entries = code.workspace.packageOf(file)?.filesPublishing(file) ?? [];
  return entries.length > 0 && [...modulesExporting(code, file)].some((it) => entries.includes(it));
}

/**
 * Where another file needs a helper, its own file has to export it. Each `export *` that would publish it then becomes
 * a list of the names that it passed on before.
 */
export function keepHelpersUnpublished(editor: Editor): void {
  const { code } = editor;
  const helpers = editor.newExports.filter(({ file, of }) => file === of.file && isHelper(editor, of));
  for (const file of new Set(helpers.map((it) => it.file))) {
    const barrels = code.model.imports.importersOf(file).filter((it) => publishesAllExports(code, it));
    for (const statement of barrels.flatMap((it) => starExportsOf(code, it, file))) {
      listExports(editor, statement, file);
      const names = helpers.filter((it) => it.file === file).map((it) => `\`${it.of.name}\``);
      editor.notes.push(
        `The \`export *\` in ${basename(statement.getSourceFile().fileName)} became a list of names, so that it does not publish ${names.join(" and ")}.`,
      );
    }
  }
}

/** A value that the user did not ask to export, and that no other package needs. */
function isHelper({ code, newDeclarations, newImports }: Editor, { name, file }: Importable): boolean {
  const declared = newDeclarations.find((it) => it.file === file && it.name === name);
  const users = newImports.filter((it) => it.target === file && it.exportName === name);
  const isValue = declared?.isHelper ?? users.some((it) => it.usage === "value");
  return isValue && users.length > 0 && users.every((it) => isSamePackage(code, it.file, file));
}

function starExportsOf({ program, workspace }: Compilation, barrel: FilePath, file: FilePath): ts.ExportDeclaration[] {
  const statements = program.getSourceFile(barrel)?.statements.filter(ts.isExportDeclaration) ?? [];
  return statements.filter(({ exportClause, moduleSpecifier, isTypeOnly }) => {
    if (exportClause || isTypeOnly || !moduleSpecifier || !ts.isStringLiteral(moduleSpecifier)) return false;
    const target = workspace.resolveImport(barrel, moduleSpecifier.text);
    return target.kind === "file" && target.file === file;
  });
}

function listExports(editor: Editor, statement: ts.ExportDeclaration, file: FilePath): void {
  const { code } = editor;
  const barrel = moduleSymbolOf(code, statement.getSourceFile().fileName);
  const module = moduleSymbolOf(code, file);
  const passedOn = (module ? code.checker.getExportsOfModule(module) : []).filter(
    (it) => it.name !== "default" && !barrel?.exports?.has(it.escapedName) && staysExported(editor, file, it),
  );
  const style = editor.style(statement);
  const isValue = (it: ts.Symbol): boolean => (targetOf(code, it).flags & ts.SymbolFlags.Value) !== 0;
  const line = (keyword: string, symbols: readonly ts.Symbol[]): string =>
    `${keyword} ${inBraces(
      style,
      symbols.map((it) => it.name),
    )} from ${statement.moduleSpecifier?.getText()}${style.semicolon}`;
  const types = passedOn.filter((it) => !isValue(it));
  const lines = [line("export", passedOn.filter(isValue)), ...(types.length > 0 ? [line("export type", types)] : [])];
  editor.replace(statement, lines.join("\n"));
}

/** A declaration that moves to another file is still exported only if the edit passes it on by name. */
function staysExported(editor: Editor, file: FilePath, { name }: ts.Symbol): boolean {
  const buffer = editor.buffers.get(file);
  const isMoved = [...editor.movedDeclarations].some(
    ([node, it]) => it.name === name && node.getSourceFile().fileName === file,
  );
  if (!buffer || !isMoved) return true;
  const draft = parseDraft(file, applyEdits(buffer.source.text, buffer.edits()));
  return findAll(draft, ts.isExportSpecifier).some((it) => it.name.text === name);
}
