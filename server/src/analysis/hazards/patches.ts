// Members that are replaced at run time, mostly by tests.
import { ts } from "../../syntax/compiler";
import { innermost } from "../../syntax/transparent";
import { isWritten } from "../../syntax/tree";
import type { Compilation } from "../compilation";
import { allOccurrencesOf } from "../references";

/** The objects that a call is given together with the name, as in `spyOn(pricing, "rate")`. */
export function spiedOnFor(code: Compilation, name: string): ts.Expression[] {
  return allOccurrencesOf(code, name).flatMap((key) => {
    const [object, second] = ts.isCallExpression(key.parent) ? key.parent.arguments : [];
    return object && second === key && ts.isStringLiteralLike(key) ? innermost(object) : [];
  });
}

/** Whether a test spies on, or assigns, anything of that name. A mocked module is untyped, so the name has to do. */
export function isPatchedByTest(code: Compilation, name: string): boolean {
  const assigned = allOccurrencesOf(code, name).filter(
    ({ parent }) => ts.isPropertyAccessExpression(parent) && isWritten(parent),
  );
  return [...spiedOnFor(code, name), ...assigned].some(
    (it) => code.workspace.roleOf(it.getSourceFile().fileName) === "test",
  );
}
