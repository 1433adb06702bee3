// Checks and suggestions for a form. They run while the user types, so they use only syntax; planning checks again.
import { neighboursOf } from "../edits/text/conventions";
import { isBindingName, isPropertyName } from "../edits/declarations/names";
import { ts } from "../syntax/compiler";
import type { FilePath } from "../syntax/place";
import { findAll, topLevelOf } from "../syntax/tree";
import { commonest } from "../vocabulary/frequency";
import { capitalised, wordsOf } from "../vocabulary/words";
import { basename, dirname, extensionOf, join } from "../workspace/paths";
import type { WorkspaceView } from "../workspace/view";

/** The naming styles of files, each with a pattern that recognises it. The first is the default. */
const SPELLINGS = [
  { pattern: /^[a-z\d]+-/, spell: (name: string) => wordsOf(name).join("-") },
  { pattern: /^[a-z\d]+_/, spell: (name: string) => wordsOf(name).join("_") },
  { pattern: /^[a-z\d]+[A-Z]/, spell: (name: string) => name.replace(/^\p{Lu}/u, (first) => first.toLowerCase()) },
  { pattern: /^[A-Z]/, spell: capitalised },
] as const;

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

/** A file for a declaration, in the folder of `beside` and spelled as the files around it are. */
export function newFileFor(name: string, beside: FilePath, workspace: WorkspaceView): FilePath {
  const seen = neighboursOf(workspace, beside).flatMap((file) =>
    SPELLINGS.filter(({ pattern }) => pattern.test(basename(file))),
  );
  const { spell } = commonest(seen) ?? SPELLINGS[0];
  return join(dirname(beside), spell(name) + extensionOf(beside));
}

function isTopLevelName(name: ts.Identifier): boolean {
  const { parent } = name;
  if (ts.getNameOfDeclaration(parent as ts.Declaration) !== name) return false;
  const statement = topLevelOf(name);
  if (statement === parent || (statement && ts.isImportDeclaration(statement))) return true;
  const variable = ts.isBindingElement(parent) ? ts.walkUpBindingElementsAndPatterns(parent) : parent;
  return ts.isVariableDeclaration(variable) && variable.parent.parent === statement;
}
