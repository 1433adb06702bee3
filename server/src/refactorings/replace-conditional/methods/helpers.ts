import { type FreeVariable, freeVariablesOf } from "../../../analysis/flow/data-flow";
import { copy } from "../../../edits/declarations/copy";
import { type Editor, fileOf } from "../../../edits/editor";
import type { ts } from "../../../syntax/compiler";
import { isWithin, topLevelOf } from "../../../syntax/tree";
import { nodesOf } from "../dispatch";
import { movableStatementOf } from "../helpers";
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
    const users = usersOf(placement, variable).sort((a, b) => a.pos - b.pos);
    const before = users[0] && topLevelOf(users[0]);
    if (!before || users.some((it) => fileOf(it) !== fileOf(before))) return [];
    const statement = movableStatementOf(editor, variable, fileOf(before));
    return statement ? [{ variable, statement, before }] : [];
  });
}

export function moveHelper(editor: Editor, { statement, before }: Helper): void {
  editor.insertBefore(before, copy(editor, statement, fileOf(before), { withComments: true }), "spaced");
  editor.remove(statement, "go");
}
