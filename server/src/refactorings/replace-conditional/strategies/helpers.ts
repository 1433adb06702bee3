import { freeVariablesOf } from "../../../analysis/flow/data-flow";
import { copy } from "../../../edits/declarations/copy";
import { NewDeclaration } from "../../../edits/declarations/declarations";
import type { Editor } from "../../../edits/editor";
import type { FilePath } from "../../../syntax/place";
import { isWithin } from "../../../syntax/tree";
import { nodesOf } from "../dispatch";
import { movableStatementOf } from "../helpers";
import type { Role, Unmatched } from "./roles";

/** Moves each constant or function that only these arms use to the strategies' file, so that it need not be passed. */
export function takeHelpersAlong(editor: Editor, role: Role, unmatched: Unmatched, to: FilePath): Role {
  const { code } = editor;
  const { dispatch, branches, inputs } = role.operation;
  const staying = unmatched === "moves" ? [] : nodesOf([dispatch.fallback]);
  const moved = new Set<string>();
  for (const variable of freeVariablesOf(code, nodesOf(branches))) {
    const { name, declaration, references } = variable;
    const isStillNeeded = references.some((use) => staying.some((it) => isWithin(use, it)));
    const statement = isStillNeeded ? undefined : movableStatementOf(editor, variable, to);
    if (!statement || !editor.tries(`move \`${name}\``)) continue;
    const request = { chosenName: name, suggestions: [], origin: declaration, to, isInternal: true };
    new NewDeclaration(editor, request).write(copy(editor, statement, to, { withComments: true }), "");
    editor.remove(statement, "go");
    moved.add(name);
  }
  return { ...role, operation: { ...role.operation, inputs: inputs.filter((it) => !moved.has(it.argument)) } };
}
