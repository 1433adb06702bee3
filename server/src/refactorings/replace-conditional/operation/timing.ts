import type { Compilation } from "../../../analysis/compilation";
import { effectsOf, noticeable } from "../../../analysis/flow/effects";
import { awaitsIn, canComplete, endsFunction, findInPlace, tryAround, yieldsIn } from "../../../analysis/flow/exits";
import { Refusal } from "../../../analysis/refusal";
import { ts } from "../../../syntax/compiler";
import { type Branch, type Dispatch, nodesOf, statementsOf } from "../dispatch";
import type { Risk } from "../stability";
import { alwaysWait, closingAwaitsOf, sharedAccessAfterWaiting } from "./resuming";
import type { Protocol } from "./protocol";

export interface Timing {
  readonly isAsync: boolean;
  readonly isGenerator: boolean;
  /** An arm that did not wait must not start to, since what follows it would then run after other code. */
  readonly waitsOnlyIfNeeded: boolean;
  /** No method is `async`: each returns the promise of one of these, for the host to await. */
  readonly handedBack?: readonly ts.AwaitExpression[];
}

export function timingOf(
  code: Compilation,
  dispatch: Dispatch,
  branches: readonly Branch[],
  protocol: Protocol,
  risk: Risk,
): Timing {
  const nodes = nodesOf(branches);
  const isAsync = awaitsIn(nodes).length > 0;
  const isGenerator = yieldsIn(nodes).length > 0;
  const shared = sharedAccessAfterWaiting(code, dispatch, branches, protocol);
  const handedBack = shared && closingAwaitsOf(code, dispatch, branches, protocol);
  if (shared && !handedBack) {
    risk(
      `An arm waits, and the call would add one more \`await\` before \`${shared.getText().split("\n")[0]}\`, so ` +
        "another task could get there first; force the edit if that order does not matter",
      shared,
    );
  }
  if (!isAsync || isGenerator) return { isAsync, isGenerator, waitsOnlyIfNeeded: false };

  const isPromise = (node: ts.Node): boolean =>
    code.checker.getTypeAtLocation(node).getNonNullableType().getProperty("then") !== undefined;
  const unawaited = findInPlace(nodes, ts.isReturnStatement).find((it) => it.expression && isPromise(it.expression));
  if (unawaited && protocol.kind !== "record" && tryAround(dispatch.nodes[0])) {
    risk("This promise is returned from a `try` without `await`, and the `try` would now see it reject", unawaited);
  }
  const results =
    protocol.kind === "outputs" ? protocol.outputs.map((it) => it.declaration) : [protocol.hoisted?.mentions[0]];
  const kept = [...results, dispatch.nodes.find(ts.isConditionalExpression)].find((it) => it && isPromise(it));
  if (kept && results.length < 2) {
    throw new Refusal("This holds a promise, which a method that awaits cannot hand back", kept);
  }
  if (handedBack) return { isAsync, isGenerator, handedBack, waitsOnlyIfNeeded: !alwaysWait(branches, handedBack) };
  return { isAsync, isGenerator, waitsOnlyIfNeeded: delaysWhatFollows(code, dispatch, branches, protocol) };
}

function delaysWhatFollows(
  code: Compilation,
  dispatch: Dispatch,
  branches: readonly Branch[],
  { kind, ways, outputs }: Protocol,
): boolean {
  const last = dispatch.nodes.at(-1) ?? dispatch.nodes[0];
  const runsOnAtOnce = (branch: Branch): boolean =>
    awaitsIn(nodesOf([branch])).length === 0 && canComplete(code.checker, statementsOf(branch));
  if (kind === "value" || (kind === "operand" && ways.length > 0) || !branches.some(runsOnAtOnce)) return false;
  if (kind === "operand" || outputs.some((it) => it.field !== undefined || !it.isLocal)) return true;
  if (endsFunction(last)) return false;
  if (!ts.isFunctionLike(last.parent.parent)) return true;
  // Even code that only reads would see what others have changed in the meantime.
  const effects = effectsOf(code, dispatch.conditional.following);
  return (noticeable(effects) ?? effects.reads) !== undefined;
}
