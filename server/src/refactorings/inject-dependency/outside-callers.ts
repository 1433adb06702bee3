// A default leaves unseen callers working only if they pass nothing in its place, and if no compiler minds it.
import { compilerDirectiveIn } from "../../analysis/hazards/framework-uses";
import { callingFrameworkOf, unseenHandoverOf } from "../../analysis/hazards/unseen-callers";
import { ts } from "../../syntax/compiler";
import { hasBody } from "../../analysis/symbols";
import { isWithin } from "../../syntax/tree";
import type { Injection, Seam } from "./injection";
import { declarationOf, describe } from "./owner";

/** For a function, a component or a callback. What builds a class is for `checkCallersAreKnown` to weigh. */
export function checkOutsideCallers({ editor, owner, isOptional }: Injection, seams: readonly Seam[]): void {
  const advice = "Move the work into a function of its own, and inject the dependency there";
  for (const use of seams.flatMap((seam) => seam.uses)) {
    for (let node: ts.Node = use; isWithin(node, owner.node); node = node.parent) {
      const directive = hasBody(node) ? compilerDirectiveIn(node) : undefined;
      if (!directive) continue;
      editor.risk(
        `The directive ${directive.getText()} in ${describe(owner)} has a framework handle the function's inputs, which may have to be plain data. ${advice}`,
        directive,
      );
    }
  }
  if (owner.kind === "callback") return;
  const declaration = declarationOf(owner);
  const framework = callingFrameworkOf(editor.code, declaration);
  // A further prop takes the place of no argument.
  if (framework && (owner.kind === "function" || framework.use === "checks")) {
    editor.risk(
      `The parameters of ${describe(owner)} must stay as they are: ${framework.reason}. ${advice}`,
      framework.where,
    );
  }
  const handover = isOptional && owner.kind === "function" ? unseenHandoverOf(editor.code, declaration) : undefined;
  if (handover) {
    editor.risk(
      `A further argument of ${describe(owner)} would be taken for the dependency: ${handover.reason}. Wrap it in an arrow function there`,
      handover.where,
    );
  }
}
