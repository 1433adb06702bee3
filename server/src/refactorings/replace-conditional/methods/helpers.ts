import type { Compilation } from "../../../analysis/compilation";
import { type FreeVariable, freeVariablesOf, usesOfVariable } from "../../../analysis/data-flow";
import { copy } from "../../../edits/copy";
import { type Editor, fileOf } from "../../../edits/editor";
import { isTakenInFile } from "../../../edits/names";
import { ts } from "../../../syntax/compiler";
import {
  findAll,
  hasModifier,
  isScopeReference,
  isWithin,
  isWritten,
  runsInPlace,
  topLevelOf,
} from "../../../syntax/tree";
import { declarationsAt } from "../../../analysis/symbols";
import { nodesOf } from "../dispatch";
import type { Placement } from "./placement";

/** A constant or function of the host's file that goes along to the one file whose classes now use it. */
export interface Helper {
  readonly variable: FreeVariable;
  readonly statement: ts.Statement;
  readonly before: ts.Statement;
}

/** The classes whose new method uses the variable. */
export function usersOf({ bodies }: Placement, { references }: FreeVariable): ts.ClassLikeDeclaration[] {
  return [...bodies].flatMap(([owner, course]) => {
    const nodes = course === "abstract" ? [] : nodesOf(course);
    return references.some((it) => nodes.some((node) => isWithin(it, node))) ? [owner] : [];
  });
}

export function helpersOf(editor: Editor, placement: Placement): Helper[] {
  const { code } = editor;
  const { dispatch, keepsFallback } = placement;
  const leaving = nodesOf([...dispatch.branches, ...(keepsFallback ? [] : [dispatch.fallback])]);
  return freeVariablesOf(code, leaving).flatMap((variable): Helper[] => {
    const { declaration, references, name } = variable;
    const statement = topLevelOf(declaration);
    const users = usersOf(placement, variable).sort((a, b) => a.pos - b.pos);
    const before = users[0] && topLevelOf(users[0]);
    if (variable.isLocal || !statement || !before || fileOf(before) === fileOf(declaration)) return [];
    const hasOneHome =
      users.every((it) => fileOf(it) === fileOf(before)) && !isTakenInFile(editor, fileOf(before), name);
    const isOnlyForArms = usesOfVariable(code, declaration).every((it) => references.includes(it) && !isWritten(it));
    return hasOneHome && isOnlyForArms && standsAlone(code, statement, declaration)
      ? [{ variable, statement, before }]
      : [];
  });
}

/** It is not exported, does nothing as it loads, and needs nothing else of its file. */
export function standsAlone(code: Compilation, statement: ts.Statement, declaration: ts.Node): boolean {
  const isSole = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations.every((it) => it === declaration) &&
      findAll(statement, ts.isCallExpression, runsInPlace).length === 0
    : statement === declaration;
  const needed = findAll(statement, ts.isIdentifier)
    .filter(isScopeReference)
    .flatMap((it) => declarationsAt(code, it));
  const needsItsFile = needed.some((it) => fileOf(it) === fileOf(statement) && !isWithin(it, statement));
  return isSole && !needsItsFile && !hasModifier(statement, ts.SyntaxKind.ExportKeyword);
}

export function moveHelper(editor: Editor, { statement, before }: Helper): void {
  editor.insertBefore(before, copy(editor, statement, fileOf(before), { withComments: true }), "spaced");
  editor.remove(statement, "go");
}
