// Points the imports and re-exports of moved declarations at their new file.
import { Refusal } from "../../analysis/refusal";
import { copy, copySpan } from "../../edits/declarations/copy";
import { claimLocalName } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { importBindingsOf, isTypeOnlyStatement, moduleImportedBy } from "../../edits/imports/bindings";
import { comparePaths, type ImportPlace, isSorted } from "../../edits/imports/import-order";
import { compilesWith, namedListOf, placeAwayFrom } from "../../edits/imports/import-statements";
import { specifierFor } from "../../edits/imports/specifiers";
import { parseDraft } from "../../edits/imports/tidy-imports";
import { inBraces } from "../../edits/text/style";
import { indent, quoted } from "../../edits/text/text";
import { commentsAbove, spanWithComments } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { camelCased, pascalCased, wordsOf } from "../../vocabulary/words";
import { basename, dirname, withoutExtension } from "../../workspace/paths";
import { isTypeOnly, type ModuleExport } from "./module-outline";
import type { ModuleUser, NameList, Taken } from "./module-users";

export interface Move {
  readonly from: FilePath;
  readonly to: FilePath;
  /** The exports that importers are to take from the new file. */
  readonly exports: readonly ModuleExport[];
}

export function takesMoved({ exports }: Move, { name }: Pick<Taken, "name">): boolean {
  return exports.some((it) => it.name === name);
}

/** The quoted path by which `file` imports the new file. It is spelled like `old`, where that names a file beside it. */
export function pathTo(
  editor: Editor,
  file: FilePath,
  { from, to }: Omit<Move, "exports">,
  old?: ts.StringLiteralLike,
): string {
  const [stem, newStem] = [withoutExtension(basename(from)), withoutExtension(basename(to))];
  const [, folder, name, ending = ""] = /^(.*\/)(.*?)(\.[cm]?[jt]s)?$/.exec(old?.text ?? "") ?? [];
  const isSibling =
    dirname(from) === dirname(to) && basename(from).slice(stem.length) === basename(to).slice(newStem.length);
  const isPath =
    old?.text.startsWith(".") === true ||
    Object.keys(editor.code.workspace.projectOf(file).options.paths ?? {}).some(
      (it) => it.endsWith("*") && old?.text.startsWith(it.slice(0, -1)),
    );
  const specifier =
    isSibling && isPath && name === stem ? `${folder}${newStem}${ending}` : specifierFor(editor.code, file, to);
  // The resolver does not know a new file, so the checks of load order look the path up here. No code uses the empty name.
  editor.newImports.push({ file, specifier, target: to, exportName: "", localName: "", usage: "type" });
  return quoted(specifier, editor.style(file).quote);
}

export function redirect(editor: Editor, user: ModuleUser, move: Move): void {
  const moved = user.taken.filter((it) => takesMoved(move, it));
  if (moved.length === 0) return;
  if (user.file === move.to) return dropOwnImports(editor, user, moved);
  const paths = new Map<ts.Node, string>(user.specifiers.map((it) => [it, pathTo(editor, user.file, move, it)]));
  const isWhole = moved.length === user.taken.length;
  if (user.form === "list" && joinImport(editor, user, moved, move.to)) return removeEntries(editor, user, moved);
  if (user.form === "namespace") {
    const keepsName = isWhole && user.binding.text.toLowerCase() !== namespaceNameOf(move.from).toLowerCase();
    const stem = namespaceNameOf(move.to);
    const wanted = /^\p{Lu}/u.test(user.binding.text) ? pascalCased(wordsOf(stem)) : stem;
    const name = keepsName
      ? user.binding.text
      : claimLocalName(editor, user.statement.getSourceFile(), [
          ...(takesMoved(move, { name: wanted }) ? [] : [wanted]),
          `${wanted}Module`,
        ]);
    paths.set(user.binding, name);
    for (const { node } of moved) editor.replace(node, name);
    if (isWhole && !keepsName) editor.remove(user.statement);
    if (!keepsName) return addBeside(editor, user.statement, copyWith(editor, user.statement, paths));
  }
  if (isWhole) return changePaths(editor, "statement" in user ? user.statement : undefined, paths);
  if (user.form !== "list") return;
  addBeside(
    editor,
    user.statement,
    withOnly(
      editor,
      user.statement,
      moved.map((it) => it.node),
      paths,
    ),
  );
  removeEntries(editor, user, moved);
}

/** An import with another path may belong elsewhere among sorted imports. One with a comment stays with it. */
function changePaths(editor: Editor, statement: ts.Statement | undefined, paths: ReadonlyMap<ts.Node, string>): void {
  const isMovable = statement && ts.isImportDeclaration(statement) && !hasComments(statement);
  const text = isMovable ? copyWith(editor, statement, paths) : "";
  const place = isMovable && sortedPlaceOf(editor, statement, text);
  if (!place || place.statement === statement) return paths.forEach((it, node) => editor.replace(node, it));
  editor.remove(statement);
  insertAt(editor, place, text);
}

function hasComments(statement: ts.Statement): boolean {
  const { start, end } = spanWithComments(statement);
  return start < statement.getStart() || end > statement.end;
}

function addBeside(editor: Editor, old: ts.Statement, text: string): void {
  insertAt(editor, sortedPlaceOf(editor, old, text) ?? { statement: old, side: "after" }, text);
}

function sortedPlaceOf(editor: Editor, old: ts.Statement, text: string): ImportPlace | undefined {
  if (!ts.isImportDeclaration(old)) return undefined;
  const draft = parseDraft(old.getSourceFile().fileName, text);
  const [statement] = draft.statements;
  const [specifier, name] = [statement && moduleImportedBy(statement), importBindingsOf(draft)[0]?.name.text];
  if (!statement || specifier === undefined || name === undefined) return undefined;
  return placeAwayFrom(editor, old, { specifier, name, isTypeOnly: isTypeOnlyStatement(statement), isOwn: true });
}

function insertAt(editor: Editor, { statement, side }: ImportPlace, text: string): void {
  if (side === "after") editor.insertAfter(statement, text);
  else editor.insertBefore(statement, text);
}

function namespaceNameOf(file: FilePath): string {
  return camelCased(pascalCased(wordsOf(withoutExtension(basename(file)).replaceAll(".", "-"))));
}

/** A copy for the same place, in which some nodes read differently. */
export function copyWith(editor: Editor, node: ts.Node, texts: ReadonlyMap<ts.Node, string>): string {
  return copy(editor, node, node, { rewrite: (it) => texts.get(it) ?? (ts.isIdentifier(it) ? it.text : undefined) });
}

/** An import, re-export or `require` with only some of its entries, of which one may be the name of a default import. */
export function withOnly(
  editor: Editor,
  statement: ts.Statement,
  entries: readonly ts.Node[],
  texts: ReadonlyMap<ts.Node, string>,
): string {
  const clause = ts.isImportDeclaration(statement) ? statement.importClause : undefined;
  const list = ts.isExportDeclaration(statement)
    ? statement.exportClause
    : (clause?.namedBindings ?? namedListOf(statement));
  const listed = entries.filter((it) => it.parent === list);
  const own = entries.filter((it) => it.parent === clause).map((it) => it.getText());
  const holder = clause ?? list;
  const keepsAll =
    (!clause?.name || entries.includes(clause.name)) &&
    (!list || ("elements" in list ? list.elements.length === listed.length : entries.includes(list)));
  if (!holder || keepsAll) return copyWith(editor, statement, texts);
  const [before = "", after = ""] = copyWith(editor, statement, new Map([...texts, [holder, "\0"]])).split("\0");
  // Where every entry is a type, `import { type A }` would be left as an import that loads the module.
  const isAllTypes = own.length === 0 && listed.every((it) => ts.isImportSpecifier(it) && it.isTypeOnly);
  const keyword = clause && (isTypeOnlyStatement(statement) || isAllTypes) ? "type " : "";
  const textOf = (entry: ts.Node): string =>
    keyword ? entry.getText().replace(/^type\s+(?!as\b)/, "") : entry.getText();
  const braces = bracesOf(editor, listed, textOf);
  return before + keyword + [...own, ...(listed.length > 0 ? [braces] : [])].join(", ") + after;
}

/** Some entries of a list in braces, with their comments. An object that spans lines goes on doing so. */
export function bracesOf(editor: Editor, entries: readonly ts.Node[], textOf: (entry: ts.Node) => string): string {
  const [first] = entries;
  if (!first) return "{}";
  const style = editor.style(first);
  const { text } = first.getSourceFile();
  const lines = entries.map((entry, index) => {
    const above = commentsAbove(entry).map(
      ({ pos, end }) => `${copySpan(entry.getSourceFile(), { start: pos, end })}\n`,
    );
    const after = /^,?([ \t]*\/\/.*)/.exec(text.slice(entry.end, entry.parent.end))?.[1] ?? "";
    return above.join("") + textOf(entry) + (index < entries.length - 1 ? "," : style.trailingComma) + after;
  });
  const isStacked = ts.isObjectLiteralExpression(first.parent) && first.parent.getText().includes("\n");
  return isStacked || lines.some((it) => /\/[/*]/.test(it))
    ? `{\n${indent(lines.join("\n"), style.indent)}\n}`
    : inBraces(style, entries.map(textOf));
}

type ListUser = ModuleUser & { readonly statement: ts.Statement; readonly list: NameList };

function removeEntries(editor: Editor, { statement, list, taken }: ListUser, moved: readonly Taken[]): void {
  const staying = taken.filter((it) => !moved.includes(it)).map((it) => it.node);
  if (staying.length === 0) return editor.remove(statement);
  const staysInList = list && staying.some((it) => it.parent === list) && moved.every((it) => it.node.parent === list);
  const leavesOnlyTypes = staying.every((it) => ts.isImportSpecifier(it) && it.isTypeOnly);
  if (staysInList && !leavesOnlyTypes) return moved.forEach(({ node }) => editor.remove(node, "go"));
  editor.replace(statement, withOnly(editor, statement, staying, new Map()));
}

/** Adds the entries to an import that the file already has from the target, and returns whether it did. */
function joinImport(
  editor: Editor,
  { file, statement, list }: ListUser,
  moved: readonly Taken[],
  to: FilePath,
): boolean {
  if (!ts.isImportDeclaration(statement) || !moved.every((it) => it.node.parent === list)) return false;
  const existing = statement
    .getSourceFile()
    .statements.filter(ts.isImportDeclaration)
    .find((it) => {
      const target = editor.code.workspace.resolveImport(file, moduleImportedBy(it) ?? "");
      return target.kind === "file" && target.file === to && isTypeOnlyStatement(it) === isTypeOnlyStatement(statement);
    });
  const other = existing && namedListOf(existing);
  for (const { node } of other ? moved : []) {
    const index = other?.elements.findIndex((it) => it.getText().localeCompare(node.getText()) > 0) ?? -1;
    if (other) editor.insertAt(other, index < 0 ? Infinity : index, node.getText());
  }
  return other !== undefined;
}

function dropOwnImports(editor: Editor, user: ModuleUser, moved: readonly Taken[]): void {
  const other = moved.find(
    ({ node }) =>
      !(ts.isImportSpecifier(node) || ts.isBindingElement(node) || ts.isExportSpecifier(node)) || node.propertyName,
  );
  if (user.form !== "list" || other) {
    throw new Refusal(
      `${basename(user.file)} would declare \`${moved[0]?.name}\`, which it now imports under another name. Import it by its own name first`,
      (other ?? moved[0])?.node,
    );
  }
  for (const { node } of moved) editor.retiredImports.add(node);
  if (ts.isExportDeclaration(user.statement)) removeEntries(editor, user, moved);
  editor.bufferOf(user.file);
}

/** The statements by which a file passes on exports of the module at `path`, or without a path exports its own names. */
export function exportStatements(
  editor: Editor,
  file: FilePath,
  exports: readonly ModuleExport[],
  path?: string,
  asTypes = false,
): string[] {
  const style = editor.style(file);
  const marksTypes = compilesWith(editor.code.workspace.projectOf(file), [3, 8]);
  const isType = ({ item, entry }: ModuleExport): boolean =>
    marksTypes && (asTypes || isTypeOnly(item) || (entry !== undefined && ts.isTypeOnlyExportDeclaration(entry)));
  const end = (path === undefined ? "" : ` from ${path}`) + style.semicolon;
  return [false, true].flatMap((types) => {
    const names = exports
      .filter((it) => isType(it) === types)
      .map(({ name, local }) => (path !== undefined || name === local ? name : `${local} as ${name}`));
    return names.length > 0 ? `export ${types ? "type " : ""}${inBraces(style, names)}${end}` : [];
  });
}

/** Has a barrel with `export *` pass on the same names as before. A second `export *` does, if the new file has no others. */
export function extendBarrel(
  editor: Editor,
  user: ModuleUser & { form: "star" },
  move: Move,
  isWholeFile: boolean,
): void {
  const { file, statement, specifiers } = user;
  const own = editor.code.checker.getSymbolAtLocation(statement.getSourceFile())?.exports;
  const passed = move.exports.filter(({ name }) => name !== "default" && !own?.has(ts.escapeLeadingUnderscores(name)));
  if (passed.length === 0 || file === move.to) return;
  const path = pathTo(editor, file, move, specifiers[0]);
  const lines = isWholeFile
    ? [copyWith(editor, statement, new Map(specifiers.map((it) => [it, path])))]
    : exportStatements(editor, file, passed, path, statement.isTypeOnly);
  const next = followerInOrder(statement, path.slice(1, -1));
  for (const line of lines) {
    if (next) editor.insertBefore(next, line, "tight");
    else editor.insertAfter(statement, line);
  }
}

/** The export that a new one has to precede, where those from its folder are sorted. The first may carry a heading. */
function followerInOrder(statement: ts.ExportDeclaration, path: string): ts.Statement | undefined {
  const pathOf = (it: ts.Statement): string =>
    ts.isExportDeclaration(it) ? (it.moduleSpecifier?.getText().slice(1, -1) ?? "") : "";
  const alike = statement.getSourceFile().statements.filter((it) => dirname(pathOf(it)) === dirname(path));
  const paths = alike.map(pathOf);
  const index = paths.findIndex((it) => comparePaths(it, path) > 0);
  return index > 0 && isSorted(paths, comparePaths) ? alike[index] : undefined;
}
