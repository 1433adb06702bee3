import { freeVariablesOf, usesOfVariable } from "../../../analysis/data-flow";
import { copy } from "../../../edits/copy";
import { NewDeclaration } from "../../../edits/declarations";
import { type Editor, fileOf } from "../../../edits/editor";
import { isTakenInFile } from "../../../edits/names";
import type { FilePath } from "../../../syntax/place";
import { isWithin, isWritten, topLevelOf } from "../../../syntax/tree";
import { nodesOf } from "../dispatch";
import { standsAlone } from "../methods/helpers";
import type { Role, Unmatched } from "./roles";

/** Moves each constant or function that only these arms use to the strategies' file, so that it need not be passed. */
export function takeHelpersAlong(editor: Editor, role: Role, unmatched: Unmatched, to: FilePath): Role {
  const { code } = editor;
  const { dispatch, branches, inputs } = role.operation;
  const staying = unmatched === "moves" ? [] : nodesOf([dispatch.fallback]);
  const moved = new Set<string>();
  for (const { name, declaration, references, isLocal } of freeVariablesOf(code, nodesOf(branches))) {
    const statement = topLevelOf(declaration);
    if (isLocal || !statement || fileOf(declaration) === to || isTakenInFile(editor, to, name)) continue;
    const isOnlyForArms = usesOfVariable(code, declaration).every(
      (use) => references.includes(use) && !isWritten(use) && !staying.some((it) => isWithin(use, it)),
    );
    if (!isOnlyForArms || !standsAlone(code, statement, declaration) || !editor.tries(`move \`${name}\``)) continue;
    const request = { chosenName: name, suggestions: [], origin: declaration, to, isInternal: true };
    new NewDeclaration(editor, request).write(copy(editor, statement, to, { withComments: true }), "");
    editor.remove(statement, "go");
    moved.add(name);
  }
  return { ...role, operation: { ...role.operation, inputs: inputs.filter((it) => !moved.has(it.argument)) } };
}
