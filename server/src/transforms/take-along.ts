import type { Compilation } from "../analysis/compilation";
import { effectsOf } from "../analysis/flow/effects";
import { occurrencesOf } from "../analysis/references";
import { localSymbolAt } from "../analysis/symbols";
import { moduleImportedBy } from "../edits/imports/bindings";
import { ts } from "../syntax/compiler";
import { findAll, hasModifier, isInType, isScopeReference, isWithin } from "../syntax/tree";
import type { NewDeclaration } from "../edits/declarations/declarations";
import type { Editor } from "../edits/editor";
import { exportDeclaration } from "../edits/imports/exports";
import { copyMember, modifiersOf } from "../edits/declarations/members";
import { isCommonJs, isScript, isTakenInFile } from "../edits/declarations/names";
import { specifierFor } from "../edits/imports/specifiers";
import { inBraces } from "../edits/text/style";

export interface TakenAlong {
  /** The declarations, as they are to stand above the moved code. */
  readonly text: string;
  /** The names in the moved code that mean them, which need no import. */
  readonly references: readonly ts.Identifier[];
}

/**
 * Code that moves to a file which its old one imports cannot import its neighbours back. So the functions, constants and
 * enums that it uses go with it, and the old file imports those that it still needs.
 */
export function takeAlong(editor: Editor, moved: readonly ts.Node[], declared: NewDeclaration): TakenAlong {
  const home = declared.origin.getSourceFile();
  const helpers = new Map<ts.Node, string>();
  const references: ts.Identifier[] = [];
  const pending = new Set(declared.file === home.fileName || isScript(home) ? [] : moved);
  for (const node of pending) {
    for (const name of findAll(node, ts.isIdentifier).filter(isScopeReference)) {
      const statement = movableStatementOf(editor, name);
      if (!statement || isTakenInFile(editor, declared.file, name.text)) continue;
      references.push(name);
      if (isInType(name)) continue;
      helpers.set(statement, name.text);
      pending.add(statement);
    }
  }
  const inner = references.filter((it) => [...helpers.values()].includes(it.text));
  const texts = [...helpers]
    .sort(([a], [b]) => a.pos - b.pos)
    .map(([statement, name]) => {
      const isShared = leave(editor, statement, name, [...pending], declared);
      return copyMember(editor, statement, declared.site, {
        modifiers: [...(isShared && !isCommonJs(home) ? ["export"] : []), ...modifiersOf(statement, "export")],
        rewrite: (node) => inner.find((it) => it === node)?.text,
      });
    });
  return { text: texts.join("\n\n"), references: inner };
}

/** One that is declared at the top of the same file, and that may be evaluated earlier without anyone noticing. */
function movableStatementOf({ code }: Editor, name: ts.Identifier): ts.Node | undefined {
  const [declaration, another] = localSymbolAt(code, name)?.declarations ?? [];
  const statement = declaration && ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  if (!statement || another || statement.parent !== name.getSourceFile()) return undefined;
  if (hasModifier(statement, ts.SyntaxKind.DefaultKeyword)) return undefined;
  if (ts.isFunctionDeclaration(statement)) return statement;
  const isConstant =
    ts.isVariableStatement(statement) &&
    statement.declarationList.declarations.length === 1 &&
    (statement.declarationList.flags & ts.NodeFlags.Const) !== 0 &&
    moduleImportedBy(statement) === undefined;
  return (isConstant || ts.isEnumDeclaration(statement)) && mayLoadEarlier(code, statement) ? statement : undefined;
}

/**
 * A statement that moves to an imported file runs before the rest of its old one. So it must do nothing as it loads, and
 * read nothing that the old file, or a module that it imports, may set up first.
 */
export function mayLoadEarlier(code: Compilation, statement: ts.Node): boolean {
  return Object.keys(effectsOf(code, statement)).length === 0;
}

/** Takes the statement out of its file. Returns whether that file still needs the name. */
function leave(
  editor: Editor,
  statement: ts.Node,
  name: string,
  moved: readonly ts.Node[],
  { file: target }: NewDeclaration,
): boolean {
  const home = statement.getSourceFile();
  const isExported = hasModifier(statement, ts.SyntaxKind.ExportKeyword);
  const style = editor.style(home);
  if (isExported) editor.insertAfter(statement, `export ${inBraces(style, [name])}${style.semicolon}`);
  editor.remove(statement, "go");
  if (!isExported && occurrencesOf(name, home).every((use) => moved.some((it) => isWithin(use, it)))) return false;
  editor.newImports.push({
    file: home.fileName,
    target,
    specifier: specifierFor(editor.code, home.fileName, target),
    exportName: exportDeclaration(editor, { name, file: target }),
    localName: name,
    usage: "value",
  });
  return true;
}
