// Checks and suggestions for a form. They run while the user types, so they use only syntax; planning checks again.
import { isBindingName, isPropertyName } from "../edits/declarations/names";
import { ts } from "../syntax/compiler";
import type { FilePath } from "../syntax/place";
import { findAll, topLevelOf } from "../syntax/tree";
import type { WorkspaceView } from "../workspace/view";

export function whyNotAName(name: string): string | undefined {
  if (isBindingName(name)) return undefined;
  if (isPropertyName(name)) return `"${name}" is a reserved word.`;
  return "A name has only letters, digits, _ and $, and does not start with a digit.";
}

/** Whether the file declares or imports the name at its top level. */
export function isNameTaken(name: string, file: FilePath, workspace: WorkspaceView): boolean {
  const source = workspace.syntaxOf(file);
  const declaresName = (node: ts.Node): node is ts.Identifier =>
    ts.isIdentifier(node) && node.text === name && isTopLevelName(node);
  return source !== undefined && findAll(source, declaresName).length > 0;
}

function isTopLevelName(name: ts.Identifier): boolean {
  const { parent } = name;
  if (ts.getNameOfDeclaration(parent as ts.Declaration) !== name) return false;
  const statement = topLevelOf(name);
  if (statement === parent || (statement && ts.isImportDeclaration(statement))) return true;
  const variable = ts.isBindingElement(parent) ? ts.walkUpBindingElementsAndPatterns(parent) : parent;
  return ts.isVariableDeclaration(variable) && variable.parent.parent === statement;
}
