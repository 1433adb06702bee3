// Code that moves to another file often uses functions, constants and enums at the top level of its old file: its
// helpers. The old file is going to import the new one, which therefore cannot import them back. So they move too.
import type { Compilation } from "../../analysis/compilation";
import { usesOfVariable } from "../../analysis/flow/data-flow";
import { effectsOf } from "../../analysis/flow/effects";
import { occurrencesOf } from "../../analysis/references";
import { declarationsAt, localSymbolAt } from "../../analysis/symbols";
import { copyMember, modifiersOf } from "../../edits/declarations/members";
import { isCommonJs, isScript, isTakenInFile } from "../../edits/declarations/names";
import { Editor, fileOf } from "../../edits/editor";
import { moduleImportedBy } from "../../edits/imports/bindings";
import { exportDeclaration } from "../../edits/imports/exports";
import { specifierFor } from "../../edits/imports/specifiers";
import { inBraces } from "../../edits/text/style";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { findAll, hasModifier, isInType, isScopeReference, isWithin, isWritten } from "../../syntax/tree";

/** A top-level statement that declares one name. */
export interface Helper {
  readonly name: string;
  readonly statement: ts.Statement;
  /** Code that stays in the old file uses it too, or that file exports it. */
  readonly isShared: boolean;
}

/**
 * Moves the helpers of `moved` to the file `to`, and has the old file import those that it still needs.
 * Call it before you `copy` the code, which then refers to them without an import.
 */
export function takeHelpersAlong(
  editor: Editor,
  moved: readonly ts.Node[],
  to: FilePath,
  { copied = [], withTypes = false, withOwnTypes = false }: Companions = {},
): void {
  const users = [...moved, ...copied];
  const helpers = withSharing(editor.code, moved, movableHelpersOf(editor, users, to, withTypes));
  const types = withOwnTypes ? ownTypesOf(editor, [...moved, ...helpers.map((it) => it.statement)], to) : [];
  moveHelpers(editor, [...types, ...helpers], to);
}

/** The types that only the moved code mentions. A type that stays holds back those that it mentions in turn. */
function ownTypesOf(editor: Editor, moved: readonly ts.Node[], to: FilePath): Helper[] {
  const settled = (types: readonly Candidate[]): Helper[] => {
    const own = withSharing(editor.code, moved, types).filter(({ isShared }) => !isShared);
    return own.length < types.length ? settled(own) : own;
  };
  return settled(movableHelpersOf(editor, moved, to, true).filter(({ statement }) => isType(statement)));
}

interface Companions {
  /** Code that both files are going to have. */
  readonly copied?: readonly ts.Node[];
  /** The types of the old file move too, so that the two files do not import types from each other. */
  readonly withTypes?: boolean;
  /** Of the types, just those move that the old file has no further use for. */
  readonly withOwnTypes?: boolean;
}

/**
 * The helpers that can move to the file `to` without the old file noticing: only `moved` uses them, and they need
 * nothing that stays. It edits nothing. Each is an optional step, so that a helper that cannot be copied stays.
 * With `withShared`, it also takes those that the old file would import back.
 */
export function exclusiveHelpersOf(
  editor: Editor,
  moved: readonly ts.Node[],
  to: FilePath,
  withShared = false,
): Helper[] {
  const { code } = editor;
  // A recursive function is a helper of its own body.
  const mayLeave = ({ isShared, statement }: Helper): boolean =>
    !isShared || (withShared && !moved.some((it) => isWithin(it, statement)));
  // A helper that stays holds back both the helpers that it uses and those that use it.
  const settled = (helpers: readonly Candidate[]): Helper[] => {
    // A name from a package that is not installed has only its import for a declaration, and imports are copied.
    const staysBehind = (node: ts.Node, user: ts.Node): boolean =>
      fileOf(node) === fileOf(user) &&
      !ts.findAncestor(node, ts.isImportDeclaration) &&
      !helpers.some((it) => isWithin(node, it.statement));
    const needsOldFile = ({ statement }: Helper): boolean =>
      namesIn(statement).some((name) => declarationsAt(code, name).some((it) => staysBehind(it, statement)));
    const free = withSharing(code, moved, helpers).filter((it) => mayLeave(it) && !needsOldFile(it));
    return free.length < helpers.length ? settled(free) : free;
  };
  return settled(settled(movableHelpersOf(editor, moved, to)).filter(({ name }) => editor.tries(`move \`${name}\``)));
}

/** Moves helpers to the end of a file, which may be new, or above one of its top-level statements. */
export function moveHelpers(editor: Editor, helpers: readonly Helper[], to: FilePath | ts.Statement): void {
  const file = fileOf(to);
  for (const { name, statement } of helpers) editor.movedDeclarations.set(statement, { name, file });
  for (const helper of helpers) {
    const { statement, isShared } = helper;
    if (isShared) importBack(editor, helper, file);
    const hasKeyword = isShared && !isCommonJs(statement.getSourceFile());
    const modifiers = [...(hasKeyword ? ["export"] : []), ...modifiersOf(statement, "export")];
    const text = copyMember(editor, statement, file, { modifiers });
    if (typeof to === "string") editor.appendToFile(to, text);
    else editor.insertBefore(to, text, "spaced");
    editor.remove(statement, "go");
  }
}

type Candidate = Omit<Helper, "isShared">;

/** The helpers that the code needs at run time, and those that they need in turn, in the order of their file. */
function movableHelpersOf(editor: Editor, moved: readonly ts.Node[], to: FilePath, withTypes = false): Candidate[] {
  const helpers: Candidate[] = [];
  // Any other script may use the names of a script.
  const users = new Set(moved.filter((it) => fileOf(it) !== to && !isScript(it.getSourceFile())));
  for (const user of users) {
    for (const name of namesIn(user).filter((it) => withTypes || !isInType(it))) {
      const statement = movableStatementOf(editor.code, name);
      if (!statement || users.has(statement) || editor.movedDeclarations.has(statement)) continue;
      if (isTakenInFile(editor, to, name.text)) continue;
      helpers.push({ name: name.text, statement });
      users.add(statement);
    }
  }
  return helpers.sort((a, b) => a.statement.pos - b.statement.pos);
}

/** The statement at the top of the same file that declares this name alone, if it means the same in another file. */
function movableStatementOf(code: Compilation, name: ts.Identifier): ts.Statement | undefined {
  const [declaration, another] = localSymbolAt(code, name)?.declarations ?? [];
  const statement = declaration && ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  if (!declaration || !statement || another || statement.parent !== name.getSourceFile()) return undefined;
  // Only the file that declares a variable can assign it.
  if (hasModifier(statement, ts.SyntaxKind.DefaultKeyword) || usesOfVariable(code, declaration).some(isWritten)) {
    return undefined;
  }
  if (ts.isFunctionDeclaration(statement) || isType(statement)) return statement;
  const isVariable =
    ts.isVariableStatement(statement) &&
    statement.declarationList.declarations.length === 1 &&
    moduleImportedBy(statement) === undefined;
  if (!isVariable && !ts.isEnumDeclaration(statement)) return undefined;
  // In an imported file it runs before the rest of its old one. So it must do nothing as it loads, and read nothing
  // that the old file, or a module that it imports, may set up first.
  return Object.keys(effectsOf(code, statement)).length === 0 ? statement : undefined;
}

function isType(node: ts.Node): node is ts.InterfaceDeclaration | ts.TypeAliasDeclaration {
  return ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
}

function namesIn(node: ts.Node): ts.Identifier[] {
  return findAll(node, ts.isIdentifier).filter(isScopeReference);
}

function withSharing(code: Compilation, moved: readonly ts.Node[], helpers: readonly Candidate[]): Helper[] {
  const leaving = [...moved, ...helpers.map((it) => it.statement)];
  return helpers.map(({ name, statement }) => {
    const staysInUse = occurrencesOf(name, statement.getSourceFile())
      .filter((use) => !leaving.some((it) => isWithin(use, it)))
      .some((use) => declarationsAt(code, use).some((it) => isWithin(it, statement)));
    return { name, statement, isShared: staysInUse || hasModifier(statement, ts.SyntaxKind.ExportKeyword) };
  });
}

/** Gives the old file the name again, and its export if it had one. */
function importBack(editor: Editor, { name, statement }: Helper, target: FilePath): void {
  const file = fileOf(statement);
  const style = editor.style(file);
  if (hasModifier(statement, ts.SyntaxKind.ExportKeyword)) {
    editor.insertAfter(
      statement,
      `export ${isType(statement) ? "type " : ""}${inBraces(style, [name])}${style.semicolon}`,
    );
  }
  editor.newImports.push({
    file,
    target,
    specifier: specifierFor(editor.code, file, target),
    exportName: exportDeclaration(editor, { name, file: target }),
    localName: name,
    usage: isType(statement) ? "type" : "value",
  });
}
