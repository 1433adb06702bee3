import type { Compilation } from "../../../analysis/compilation";
import { type FreeVariable, freeVariablesOf, usesOfVariable } from "../../../analysis/flow/data-flow";
import { canComplete, endsFunction } from "../../../analysis/flow/exits";
import { mayBeMissing, unnarrowedTypeOf } from "../../../analysis/flow/narrowing";
import { Refusal } from "../../../analysis/refusal";
import { declarationsAt } from "../../../analysis/symbols";
import { groupBy } from "../../../facts/lists";
import { ts } from "../../../syntax/compiler";
import { describeHost } from "../../../syntax/describe";
import { isWithin, isWritten } from "../../../syntax/tree";
import {
  branchesThatRun,
  type Dispatch,
  doesWork,
  type MatchedBranches,
  nodesOf,
  onlyFails,
  restOf,
  statementsOf,
  withClosingThrow,
  withRestAsFallback,
} from "../dispatch";
import { whyFallbackMustMove } from "../fallback";
import { narrowedByTests } from "../operation/narrowed";
import { type Operation, operationOf, type OperationOptions } from "../operation/operation";
import { checkLabels, codesOf, type CodeType, idOf } from "./codes";

/**
 * What becomes of a code that has no strategy. It `stays` with the fallback at the call site; or the fallback `moves`
 * into a default strategy; or the compiler has proved that there is `none`.
 */
export type Unmatched = "stays" | "moves" | "none";

/** The treatments of an unmatched code that work for this conditional, best first. */
export function unmatchedOptionsOf(code: Compilation, dispatch: Dispatch, codeType: CodeType): Unmatched[] {
  const named = new Set(
    dispatch.branches.flatMap((it) => (it.guards.length > 0 ? [] : it.labels)).map((it) => idOf(code, it)),
  );
  const hasUnnamed = codesOf(code, [dispatch], codeType).some((it) => !named.has(it.id));
  const isCovered = codeType.members !== undefined && !hasUnnamed && codeType.key.type === codeType.typed.type;
  if (isCovered && isProvedComplete(code, dispatch)) return ["none"];

  const { fallback, nodes } = withRestAsFallback(code, dispatch);
  const isTernary = !ts.isStatement(nodes[0]);
  const results = nodesOf(dispatch.branches).map((it) => code.checker.getTypeAtLocation(it));
  const canStay =
    !whyFallbackMustMove(code, dispatch) && !(isTernary && results.some((it) => mayBeMissing(code, it, true)));
  if (!canStay) return ["moves"];
  if (!doesWork(code, fallback)) return ["stays"];
  const isOwnCase = isTernary || fallback.labels.length > 0 || (codeType.members !== undefined && hasUnnamed);
  return isOwnCase ? ["moves", "stays"] : ["stays", "moves"];
}

/**
 * Whether the compiler ensures that every code has an arm: through a `never` check, or because a missing case would
 * leave a result unset.
 */
function isProvedComplete(code: Compilation, dispatch: Dispatch): boolean {
  const whole = withClosingThrow(code, dispatch);
  if (whole.fallback.arms.length > 0) {
    const isCheck = narrowedByTests(code, dispatch, nodesOf([whole.fallback])) !== undefined;
    return isCheck && ts.isStatement(dispatch.nodes[0]) && onlyFails(code, whole.fallback);
  }
  if (!ts.isSwitchStatement(dispatch.nodes[0]) || restOf(code, dispatch).length > 0) return false;
  const returnsValue = nodesOf(dispatch.branches).some((it) => ts.isReturnStatement(it) && it.expression);
  const allLeave = dispatch.branches.every((it) => !canComplete(code.checker, statementsOf(it)));
  const mustBeSet = ({ declaration, references }: FreeVariable): boolean =>
    ts.isVariableDeclaration(declaration) &&
    !declaration.initializer &&
    references.some(
      (it) => isWritten(it) && (!declaration.type || !mayBeMissing(code, unnarrowedTypeOf(code, it), false)),
    );
  const endsWithResult = returnsValue && allLeave && endsFunction(dispatch.nodes[0]);
  return endsWithResult || freeVariablesOf(code, nodesOf(dispatch.branches)).some(mustBeSet);
}

/** One conditional as a method of the strategies. */
export interface Conversion {
  readonly operation: Operation;
  /** Undefined for a code that the conditional does not name. */
  readonly branchesFor: (id: string) => MatchedBranches | undefined;
}

export function conversionOf(
  code: Compilation,
  original: Dispatch,
  unmatched: Unmatched,
  options: OperationOptions,
): Conversion {
  const hasGuards = original.branches.some((branch) => branch.guards.length > 0);
  const dispatch = unmatched === "moves" ? withRestAsFallback(code, original) : withClosingThrow(code, original);
  checkLabels(code, dispatch, options.risk);
  const isRestLeft = unmatched === "moves" && restOf(code, dispatch).length > 0;
  const obstacle = isRestLeft ? whyFallbackMustMove(code, dispatch) : undefined;
  if (obstacle) throw obstacle;
  if (unmatched === "none" && hasGuards) {
    throw new Refusal(
      `A case in ${describeHost(dispatch.subject)} has a further condition, and there is no default case to run when it fails. Add a default case first`,
      dispatch.nodes[0],
    );
  }

  const labelled = dispatch.branches.flatMap((branch) => branch.labels.map((label) => ({ branch, label })));
  const branchesByMethod = new Map(
    [...groupBy(labelled, ({ label }) => idOf(code, label))].map(([id, met]) => [
      id,
      branchesThatRun(dispatch, [...new Set(met.map(({ branch }) => branch))]),
    ]),
  );
  const moved = [...[...branchesByMethod.values()].flat(), ...(unmatched === "moves" ? [dispatch.fallback] : [])];
  const mayFindNone = unmatched === "none" && dispatch.fallback.arms.length === 0;
  const operation = operationOf(code, dispatch, moved, { ...options, mayFindNone });
  if (mayFindNone && !takesUndefinedForNoArm(code, operation)) {
    options.risk(
      {
        problem: `For a value of \`${dispatch.subject.getText()}\` from outside its type the switch does nothing, which the call could not match`,
        effect: "such a value may throw, or give another result",
        advice: "First add a `default` that throws",
      },
      dispatch.nodes[0],
    );
  }
  return { operation, branchesFor: (id) => branchesByMethod.get(id) };
}

/** Whether the `undefined` of `strategy?.run()` has the same effect at the call site as running no arm had. */
function takesUndefinedForNoArm(code: Compilation, { dispatch, convention, isGenerator }: Operation): boolean {
  const { kind, outputs, hoisted, afterwards } = convention;
  if (isGenerator || afterwards !== undefined || kind === "record" || outputs.length > 1) return false;
  if (kind === "value") return endsFunction(dispatch.nodes[0]);
  if (kind !== "outputs" && kind !== "operand") return true;
  const declaration = outputs[0]?.declaration ?? hoisted?.mentions.flatMap((it) => declarationsAt(code, it))[0];
  if (!declaration || !ts.isVariableDeclaration(declaration) || declaration.initializer) return false;
  const [head] = dispatch.nodes;
  const loop = ts.findAncestor(head, (it) => ts.isIterationStatement(it, false));
  const isSetBefore = usesOfVariable(code, declaration).some((use) => isWritten(use) && use.pos < head.pos);
  return !isSetBefore && (!loop || isWithin(declaration, loop));
}
