// Takes the moved declarations out of their file and writes them, with their imports and exports, into the other.
import { Refusal } from "../../analysis/refusal";
import { declarationsAt, localSymbolAt } from "../../analysis/symbols";
import { copySpan } from "../../edits/declarations/copy";
import { copyMember, modifiersOf } from "../../edits/declarations/members";
import { ANY_MEANING, isCommonJs, isTakenInFile } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { importBindingsOf, isForEffect, moduleImportedBy } from "../../edits/imports/bindings";
import { exportDeclaration } from "../../edits/imports/exports";
import { specifierFor } from "../../edits/imports/specifiers";
import { inBraces } from "../../edits/text/style";
import { setUpImportsFor } from "../../edits/verify/load-order";
import { headingOf, portableHeaderOf, spanWithComments } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { assignedExportOf, namesDeclaredBy } from "../../syntax/top-level";
import { findAll, hasModifier, isScopeReference, runsInPlace } from "../../syntax/tree";
import { basename } from "../../workspace/paths";
import { importsOf, typedefImports, importsAlike, importForEffect, importBlock } from "./module-imports";
import { type Item, meansTopLevel, type ModuleExport } from "./module-outline";
import type { Partition } from "./partition";
import { exportStatements, pathTo } from "./redirect-importers";

/** `kept` are the moved exports that the old file goes on exporting. */
export function writeModule(editor: Editor, parts: Partition, to: FilePath, kept: readonly ModuleExport[]): void {
  const { outline, moved } = parts;
  const { source } = outline;
  const target = editor.code.program.getSourceFile(to);
  const statementsOf = (items: readonly Item[]): ts.Statement[] =>
    source.statements.filter((it) => items.some((item) => item.statements.includes(it)));
  const [leaving, statements] = [statementsOf(moved), statementsOf([...moved, ...parts.copied])];
  if (target) checkNamesAreFree(editor, parts, target);
  for (const statement of leaving) {
    editor.movedDeclarations.set(statement, { name: namesDeclaredBy(statement)[0] ?? "", file: to });
  }
  const exports = exportsOfNewFile(parts);
  const fromOld = importsOf(editor, parts.usesOfOld, to, source.fileName, outline.exports);
  for (const { name, node } of parts.usesOfOld) {
    if (outline.exports.some((it) => it.local === name)) continue;
    exportDeclaration(editor, { name, file: source.fileName, symbol: localSymbolAt(editor.code, node) });
  }
  editor.newImports.push(...importsOf(editor, parts.usesOfNew, source.fileName, to, exports));

  const names = statements
    .flatMap((it) => findAll(it, ts.isIdentifier))
    .filter((it) => isScopeReference(it) && meansTopLevel(editor.code, it));
  const unchanged = new Set<ts.Node>([
    ...outline.uses.filter((it) => !target || moved.includes(it.used)).map((it) => it.node),
    ...(target ? names.filter((it) => importsAlike(editor, it, to)) : names),
  ]);
  const body = [bodyOf(editor, statements, to, exports, unchanged), ...exportLines(editor, parts, to, exports)];
  // A file that imports the old one waits for all that the old one imports.
  const setUp = parts.usesOfOld.some((it) => it.isValue) ? [] : setUpImportsFor(editor.code, source, statements);
  if (target) {
    const loads = source.statements.filter((it) => isForEffect(it) || setUp.includes(it));
    for (const statement of loads) importForEffect(editor, statement, target);
    const user = target.statements.find(
      (it) =>
        !ts.isImportDeclaration(it) &&
        findAll(it, ts.isIdentifier, runsInPlace).some(
          (name) => runsInPlace(it) && isScopeReference(name) && exports.some(({ local }) => local === name.text),
        ),
    );
    if (user) editor.insertBefore(user, body.join("\n\n"), "spaced");
    else editor.appendToFile(to, body.join("\n\n"));
  } else {
    const header = portableHeaderOf(source);
    if (header) editor.addToHeader(to, header);
    const imports = importBlock(
      editor,
      source,
      to,
      names,
      body.join("\n"),
      [...fromOld, ...typedefImports(editor, source, statements, to)],
      setUp,
    );
    for (const text of [imports, ...body].filter(Boolean)) editor.appendToFile(to, text);
  }
  for (const statement of leaving) {
    editor.remove(statement, takesHeading(statement, leaving) ? "go-with-heading" : "go");
  }
  rewriteOldExports(editor, parts, to, kept);
}

function checkNamesAreFree(editor: Editor, { moved, movedExports }: Partition, target: ts.SourceFile): void {
  const file = target.fileName;
  const isImportedFromHome = (name: string): boolean =>
    importBindingsOf(target).some((it) => it.name.text === name && editor.retiredImports.has(it));
  const taken = moved
    .flatMap((it) => it.names)
    .find((name) => !isImportedFromHome(name) && isTakenInFile(editor, file, name));
  const own = editor.code.checker.getSymbolAtLocation(target)?.exports;
  const clash =
    taken ??
    movedExports.find(({ name }) =>
      own?.get(ts.escapeLeadingUnderscores(name))?.declarations?.some((it) => !editor.retiredImports.has(it)),
    )?.name;
  if (clash === undefined) return;
  throw new Refusal(
    `${basename(file)} already has a \`${clash}\`. Rename one of the two, or choose another file`,
    target.statements[0],
  );
}

/** The moved exports, and the private declarations that the old file goes on using. */
export function exportsOfNewFile({ movedExports, usesOfNew }: Partition): ModuleExport[] {
  const shared = new Map(usesOfNew.map(({ name, used }) => [name, { name, local: name, item: used }]));
  return [...movedExports, ...[...shared.values()].filter(({ name }) => !movedExports.some((it) => it.local === name))];
}

function bodyOf(
  editor: Editor,
  statements: readonly ts.Statement[],
  to: FilePath,
  exports: readonly ModuleExport[],
  unchanged: ReadonlySet<ts.Node>,
): string {
  return statements
    .map((statement, index) => {
      const source = statement.getSourceFile();
      const gainsKeyword =
        !isCommonJs(source) &&
        !hasModifier(statement, ts.SyntaxKind.ExportKeyword) &&
        namesDeclaredBy(statement).some((name) => exports.some((it) => it.name === name && !it.entry));
      const text = copyMember(editor, statement, to, {
        modifiers: [...(gainsKeyword ? ["export"] : []), ...modifiersOf(statement)],
        rewrite: (node) => (unchanged.has(node) ? node.getText() : nameAtHome(editor, node, to)),
      });
      const previous = statements[index - 1];
      const isTight =
        previous?.end === statement.pos &&
        !/\n\s*\n/.test(source.text.slice(statement.pos, spanWithComments(statement).start));
      const heading = takesHeading(statement, statements) ? headingOf(statement) : undefined;
      return (previous ? (isTight ? "\n" : "\n\n") : "") + (heading ? `${copySpan(source, heading)}\n\n` : "") + text;
    })
    .join("");
}

/** What was imported from the target under another name has its own name there, unless a local variable hides that. */
function nameAtHome({ code }: Editor, node: ts.Node, file: FilePath): string | undefined {
  const [declaration] = ts.isIdentifier(node) && isScopeReference(node) ? declarationsAt(code, node) : [];
  const name =
    declaration?.getSourceFile().fileName === file ? ts.getNameOfDeclaration(declaration)?.getText() : undefined;
  if (name === undefined) return undefined;
  const resolvedAt = (place: ts.Node): ts.Symbol | undefined =>
    code.checker.resolveName(name, place, ANY_MEANING, true);
  return resolvedAt(node) === resolvedAt(node.getSourceFile()) ? name : undefined;
}

/** The title of a section goes along if the whole section does. */
function takesHeading(statement: ts.Statement, moved: readonly ts.Statement[]): boolean {
  if (statement.pos === 0 || !headingOf(statement)) return false;
  const following = statement.getSourceFile().statements.filter((it) => it.pos > statement.pos);
  const end = following.findIndex((it) => headingOf(it) !== undefined);
  return following.slice(0, end < 0 ? undefined : end).every((it) => moved.includes(it));
}

/** The exports that the old file had in a list or a statement of their own, in the same form. */
function exportLines(editor: Editor, { outline }: Partition, to: FilePath, exports: readonly ModuleExport[]): string[] {
  const style = editor.style(to);
  if (!isCommonJs(outline.source)) {
    const assigned = exports.filter(({ entry }) => entry && ts.isExportAssignment(entry));
    const listed = exports.filter((it) => it.entry && !assigned.includes(it));
    const lines = [
      ...exportStatements(editor, to, listed),
      ...assigned.map(({ local }) => `export default ${local}${style.semicolon}`),
    ];
    return lines.length > 0 ? [lines.join("\n")] : [];
  }
  const unassigned = exports.filter(({ item }) => !item.statements.some(assignedExportOf));
  if (unassigned.length === 0) return [];
  if (unassigned.length < exports.length || editor.code.workspace.exists(to)) {
    return [unassigned.map(({ name, local }) => `module.exports.${name} = ${local}${style.semicolon}`).join("\n")];
  }
  const entries = unassigned.map(({ name, local }) => (name === local ? name : `${name}: ${local}`));
  return [`module.exports = ${inBraces(style, entries)}${style.semicolon}`];
}

function rewriteOldExports(editor: Editor, parts: Partition, to: FilePath, kept: readonly ModuleExport[]): void {
  const { source } = parts.outline;
  const file = source.fileName;
  const staysListed = (it: ModuleExport): boolean => isCommonJs(source) && kept.includes(it);
  const entries = parts.movedExports.flatMap((it) => (it.entry && !staysListed(it) ? it.entry : []));
  for (const entry of entries) {
    const list = entry.parent;
    if (!ts.isNamedExports(list) || !list.elements.every((it) => entries.includes(it))) editor.remove(entry);
    else editor.remove(list.parent);
  }
  if (kept.length === 0) return;
  const path = pathTo(editor, file, { from: file, to });
  if (!isCommonJs(source)) {
    const index = source.statements.findIndex(
      (it) =>
        moduleImportedBy(it) === undefined &&
        !ts.isExportDeclaration(it) &&
        !(ts.isExpressionStatement(it) && ts.isStringLiteral(it.expression)),
    );
    const text = exportStatements(editor, file, kept, path).join("\n");
    return editor.bufferOf(file).insert(source, index, text, "spaced", "next");
  }
  for (const { name, local, entry } of kept) {
    const specifier = specifierFor(editor.code, file, to);
    if (!entry) {
      editor.appendToFile(file, `module.exports.${name} = require(${path}).${name}${editor.style(file).semicolon}`);
    } else if (!parts.usesOfNew.some((it) => it.name === local)) {
      editor.newImports.push({ file, target: to, specifier, exportName: name, localName: local, usage: "value" });
    }
  }
}
