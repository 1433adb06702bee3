import type { Compilation } from "../../analysis/compilation";
import { type FreeVariable, usesOfVariable } from "../../analysis/flow/data-flow";
import { declarationsAt } from "../../analysis/symbols";
import { type Editor, fileOf } from "../../edits/editor";
import { isTakenInFile } from "../../edits/declarations/names";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { findAll, hasModifier, isScopeReference, isWithin, isWritten, topLevelOf } from "../../syntax/tree";
import { mayLoadEarlier } from "../../transforms/take-along";

/** The statement of a constant or function that only the moving arms use, if it can go to their new file with them. */
export function movableStatementOf(editor: Editor, variable: FreeVariable, to: FilePath): ts.Statement | undefined {
  const { code } = editor;
  const { name, declaration, references, isLocal } = variable;
  const statement = topLevelOf(declaration);
  if (isLocal || !statement || fileOf(declaration) === to || isTakenInFile(editor, to, name)) return undefined;
  const isOnlyForArms = usesOfVariable(code, declaration).every((it) => references.includes(it) && !isWritten(it));
  return isOnlyForArms && standsAlone(code, statement, declaration) ? statement : undefined;
}

/** It is not exported, may load earlier, and needs nothing else of its file. */
function standsAlone(code: Compilation, statement: ts.Statement, declaration: ts.Node): boolean {
  const isSole = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations.every((it) => it === declaration) && mayLoadEarlier(code, statement)
    : statement === declaration;
  const needed = findAll(statement, ts.isIdentifier)
    .filter(isScopeReference)
    .flatMap((it) => declarationsAt(code, it));
  const needsItsFile = needed.some((it) => fileOf(it) === fileOf(statement) && !isWithin(it, statement));
  return isSole && !needsItsFile && !hasModifier(statement, ts.SyntaxKind.ExportKeyword);
}
