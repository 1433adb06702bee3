import type { ts } from "../../syntax/compiler";
import type { Editor } from "../editor";
import { firstFree, isTakenInScope } from "./names";

const claims = new WeakMap<Editor, { readonly scope: ts.Node; readonly name: string }[]>();

/** A name for a new variable, which neither the code nor an earlier edit has taken in the scope. */
export function claimLocalName(editor: Editor, scope: ts.Node, suggestions: readonly string[]): string {
  const claimed = claims.get(editor) ?? [];
  const isClaimed = (name: string): boolean => claimed.some((it) => it.name === name && it.scope === scope);
  const name = firstFree(suggestions, (it) => isClaimed(it) || isTakenInScope(editor, scope, it));
  claims.set(editor, [...claimed, { scope, name }]);
  return name;
}
