import { assignmentIn } from "../../../analysis/flow/data-flow";
import { ts } from "../../../syntax/compiler";
import { type Branch, stepsOf } from "../dispatch";
import type { Operation } from "./operation";

/** The expression, if all that the branch does is to give it as the operation's result. */
export function soleValueOf({ convention, assigned }: Operation, branch: Branch): ts.Expression | undefined {
  const [only, another] = stepsOf(branch);
  const { kind, outputs, hoisted, afterwards } = convention;
  if (!only || another || branch.guards.length > 0 || afterwards !== undefined) return undefined;
  if (ts.isExpression(only)) return only;
  if (kind === "value") return ts.isReturnStatement(only) ? only.expression : undefined;
  const assignment = assignmentIn(only);
  const [output, second] = outputs;
  const prefix = hoisted?.prefix ?? (kind === "outputs" && output && !second && `${output.field ?? output.name} =`);
  const isResult = assignment && `${assignment.left.getText()} ${assignment.operatorToken.getText()}` === prefix;
  // After `fee = 1; return;` the code goes on in another place than after `fee = 1; break;`.
  const leaves = branch.arms.some(
    ({ body }) => !("kind" in body) && body.some((it) => it !== only && !ts.isBreakStatement(it)),
  );
  return isResult && !leaves && assigned.length <= 1 ? assignment.right : undefined;
}
