import type { Compilation } from "../../analysis/compilation";
import { mayBeProxied } from "../../analysis/hazards/reflection";
import { ts } from "../../syntax/compiler";
import { isJavaScript } from "../../syntax/tree";
import { compilesWith } from "../imports/import-statements";

/** Whether a new field of the class may start with `#`, which keeps it from code that lists an object's properties. */
export function mayHideField(
  code: Compilation,
  owner: ts.ClassLikeDeclaration,
  descendants: readonly ts.ClassLikeDeclaration[],
): boolean {
  const project = code.workspace.projectOf(owner.getSourceFile().fileName);
  const hasSyntax =
    isJavaScript(owner) || (compilesWith(project, [3, 8]) && project.options.target !== ts.ScriptTarget.ES5);
  return hasSyntax && !mayBeProxied(code, [owner, ...descendants]);
}
