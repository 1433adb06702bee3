import type { Compilation } from "../../../analysis/compilation";
import { effectsOf, noticeable } from "../../../analysis/flow/effects";
import { awaitsIn, canComplete, endsFunction, findInPlace, tryAround, yieldsIn } from "../../../analysis/flow/exits";
import { Refusal } from "../../../analysis/refusal";
import { ts } from "../../../syntax/compiler";
import { describeHost, quoteCode } from "../../../syntax/describe";
import { type Branch, type Dispatch, nodesOf, statementsOf } from "../dispatch";
import type { Risk } from "../stability";
import { alwaysWait, closingAwaitsOf, sharedAccessAfterWaiting } from "./await-order";
import type { ReturnConvention } from "./return-convention";

export interface Timing {
  readonly isAsync: boolean;
  readonly isGenerator: boolean;
  /**
   * The call site awaits only if it gets a promise. Awaiting for an arm that did not would let other code run before
   * what follows it.
   */
  readonly waitsOnlyIfNeeded: boolean;
  /**
   * If set, no method is `async`. Each returns the operand of one of these `await` expressions, and the host awaits it.
   */
  readonly returnedAwaits?: readonly ts.AwaitExpression[];
}

export function timingOf(
  code: Compilation,
  dispatch: Dispatch,
  branches: readonly Branch[],
  convention: ReturnConvention,
  risk: Risk,
): Timing {
  const nodes = nodesOf(branches);
  const isAsync = awaitsIn(nodes).length > 0;
  const isGenerator = yieldsIn(nodes).length > 0;
  const shared = sharedAccessAfterWaiting(code, dispatch, branches, convention);
  const returnedAwaits = shared && closingAwaitsOf(code, dispatch, branches, convention);
  if (shared && !returnedAwaits) {
    risk(
      {
        problem: `An arm waits, and the call would add one more \`await\` before ${quoteCode(shared)}`,
        effect: "another task could run first and change what that code sees",
        advice: "Check that this order does not matter",
      },
      shared,
    );
  }
  if (!isAsync || isGenerator) return { isAsync, isGenerator, waitsOnlyIfNeeded: false };

  const isPromise = (node: ts.Node): boolean =>
    code.checker.getTypeAtLocation(node).getNonNullableType().getProperty("then") !== undefined;
  const unawaited = findInPlace(nodes, ts.isReturnStatement).find((it) => it.expression && isPromise(it.expression));
  if (unawaited && convention.kind !== "record" && tryAround(dispatch.nodes[0])) {
    risk(
      {
        problem: `An arm in ${describeHost(unawaited)} returns a promise from a \`try\` without \`await\``,
        effect: "the `try` will catch its rejection, which now reaches the caller",
        advice: "Add the `await` first",
      },
      unawaited,
    );
  }
  const results =
    convention.kind === "outputs" ? convention.outputs.map((it) => it.declaration) : [convention.hoisted?.mentions[0]];
  const kept = [...results, dispatch.nodes.find(ts.isConditionalExpression)].find((it) => it && isPromise(it));
  if (kept && results.length < 2) {
    throw new Refusal(
      `The result of the arms in ${describeHost(dispatch.subject)} is a promise, which an \`async\` method would await instead of returning it. Await it in the arms first`,
      kept,
    );
  }
  if (returnedAwaits) {
    return { isAsync, isGenerator, returnedAwaits, waitsOnlyIfNeeded: !alwaysWait(branches, returnedAwaits) };
  }
  return { isAsync, isGenerator, waitsOnlyIfNeeded: delaysWhatFollows(code, dispatch, branches, convention) };
}

function delaysWhatFollows(
  code: Compilation,
  dispatch: Dispatch,
  branches: readonly Branch[],
  { kind, jumps, outputs }: ReturnConvention,
): boolean {
  const last = dispatch.nodes.at(-1) ?? dispatch.nodes[0];
  const runsOnAtOnce = (branch: Branch): boolean =>
    awaitsIn(nodesOf([branch])).length === 0 && canComplete(code.checker, statementsOf(branch));
  if (kind === "value" || (kind === "operand" && jumps.length > 0) || !branches.some(runsOnAtOnce)) return false;
  if (kind === "operand" || outputs.some((it) => it.field !== undefined || !it.isLocal)) return true;
  if (endsFunction(last)) return false;
  if (!ts.isFunctionLike(last.parent.parent)) return true;
  // Even code that only reads would see what others have changed in the meantime.
  const effects = effectsOf(code, dispatch.conditional.following);
  return (noticeable(effects) ?? effects.reads) !== undefined;
}
