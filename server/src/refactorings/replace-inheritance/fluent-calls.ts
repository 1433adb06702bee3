import type { ThisUse } from "../../analysis/flow/this-uses";
import type { Editor } from "../../edits/editor";
import { ts } from "../../syntax/compiler";
import { placeOf } from "../../syntax/place";
import { returnsThis } from "../../transforms/signatures/forwarders";
import type { Pair } from "./pair";

/** Whether code uses the result of a base method that returns `this`. That result would now be the held object. */
export function usesReturnedThis({ inherited }: Pair, { kind, member = "", node }: ThisUse): boolean {
  if (kind !== "call" || ts.isExpressionStatement(node.parent.parent)) return false;
  const declarations = inherited.get(member)?.declarations ?? [];
  return declarations.some((it) => (ts.isMethodDeclaration(it) || ts.isMethodSignature(it)) && returnsThis(it));
}

export function isReturned({ node }: ThisUse): boolean {
  const statement = node.parent.parent;
  return ts.isReturnStatement(statement) && ts.isBlock(statement.parent);
}

/** Rewrites a call of a method that returns `this`, so that its value is the subclass's object again. */
export function restoreReturnedThis(editor: Editor, use: ThisUse): void {
  const call = use.node.parent;
  if (isReturned(use)) {
    editor.replace({ ...placeOf(call.parent), end: call.getStart() }, "");
    editor.insertAfter(call.parent, `return this${editor.style(call).semicolon}`);
  } else {
    editor.prepend(call, "(");
    editor.append(call, ", this)");
  }
}
