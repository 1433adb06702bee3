// Members that are replaced at run time, mostly by tests.
import { ts } from "../../syntax/compiler";
import { innermost } from "../../syntax/transparent";
import { isThis, isWritten } from "../../syntax/tree";
import type { Compilation } from "../compilation";
import { allOccurrencesOf } from "../references";

/** The objects that a call is given together with the name, as in `spyOn(pricing, "rate")`. */
export function spiedOnFor(code: Compilation, name: string): ts.Expression[] {
  return allOccurrencesOf(code, name).flatMap((key) => {
    const [object, second] = ts.isCallExpression(key.parent) ? key.parent.arguments : [];
    return object && second === key && ts.isStringLiteralLike(key) ? innermost(object) : [];
  });
}

/**
 * Whether any code spies on, or assigns, a member of that name. A mocked module is untyped, so the name has to do, and
 * set-up files and instrumentation patch as tests do.
 */
export function isPatched(code: Compilation, name: string): boolean {
  const isPatch = ({ parent }: ts.Node): boolean =>
    ts.isPropertyAccessExpression(parent) && isWritten(parent) && !isThis(parent.expression);
  return spiedOnFor(code, name).length > 0 || allOccurrencesOf(code, name).some(isPatch);
}
