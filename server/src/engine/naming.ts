// Checks and suggestions for a form. They run while the user types, so they use only syntax; planning checks again.
import { isBindingName, isPropertyName } from "../edits/declarations/names";
import { ts } from "../syntax/compiler";
import type { FilePath } from "../syntax/place";
import { findAll, topLevelOf } from "../syntax/tree";
import { REACT_HOOK } from "../vocabulary/member-names";
import { isDeclarationFile, isJavaScriptFile, isSourceFile } from "../workspace/paths";
import type { CompilingView, WorkspaceView } from "../workspace/view";

/** A member of a class may be called by a reserved word. */
export function whyNotAName(name: string, isMember: boolean): string | undefined {
  if (isMember ? isPropertyName(name) : isBindingName(name)) return undefined;
  if (isPropertyName(name)) return `"${name}" is a reserved word.`;
  return "A name has only letters, digits, _ and $, and does not start with a digit.";
}

export function whyNotAHookName(name: string): string | undefined {
  return REACT_HOOK.test(name) ? undefined : 'The name of a hook starts with "use" and a capital letter.';
}

/** Why code of the file `home` cannot go into `file`. */
export function whyNotADestination(file: FilePath, home: FilePath, workspace: CompilingView): string | undefined {
  const [language, extension] = isJavaScriptFile(home) ? ["JavaScript", ".js"] : ["TypeScript", ".ts"];
  if (!isSourceFile(file) || (isJavaScriptFile(file) && !isJavaScriptFile(home))) {
    return `The code is ${language}, so the file needs an extension such as ${extension}.`;
  }
  if (isDeclarationFile(file)) return "A declaration file cannot take the code. Name a source file.";
  const obstacle = workspace.whyNotWritable(file);
  return obstacle && `That file cannot be written: ${obstacle}.`;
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
