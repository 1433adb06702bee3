import type { Compilation } from "../../../analysis/compilation";
import {
  canComplete,
  endsFunction,
  type Exit,
  exitsOf,
  isSameAsCompleting,
  targetOfExit,
  tryAround,
} from "../../../analysis/flow/exits";
import { mayBeMissing } from "../../../analysis/flow/narrowing";
import { ts } from "../../../syntax/compiler";
import { isWithin } from "../../../syntax/tree";
import { type Branch, type Dispatch, nodesOf, statementsOf } from "../dispatch";
import { type Hoisted, hoistedAssignmentOf, hoistedSumOf } from "./hoisting";
import type { Variable } from "./input";
import { isSeenByClosures } from "./variables";

/**
 * A `return`, `break` or `continue` that leaves the conditional. The method cannot make that jump, so the call site
 * makes it.
 */
export interface Jump {
  /** `return`, `continue` or `break outer`. */
  readonly text: string;
  readonly hasValue: boolean;
  /** The variables that the arms assign may still be read after this jump. */
  readonly needsOutputs: boolean;
  readonly exits: readonly Exit[];
}

/** How the method reports the results and jumps of the arms to the call site. */
export interface ReturnConvention {
  /**
   * The method returns: `nothing`; the `value` of the ternary or of the host; that value or else undefined
   * (`maybe-value`); the `operand` of what is hoisted; the `outputs`; a `signal` that names the jump; or a
   * `record` of the jump, its value and the outputs.
   */
  readonly kind: "nothing" | "value" | "maybe-value" | "operand" | "outputs" | "signal" | "record";
  readonly outputs: readonly Variable[];
  readonly jumps: readonly Jump[];
  readonly hoisted?: Hoisted;
  /** The jump that all arms end in, which then follows the call. */
  readonly afterwards?: string;
}

export function returnConventionOf(
  code: Compilation,
  dispatch: Dispatch,
  branches: readonly Branch[],
  assigned: readonly Variable[],
  mayFindNone: boolean,
): ReturnConvention {
  const last = dispatch.nodes.at(-1) ?? dispatch.nodes[0];
  if (!ts.isStatement(last)) return { kind: "value", outputs: [], jumps: [] };
  const all = exitsOf(nodesOf(branches));
  const real = all.filter((exit) => !isSameAsCompleting(exit, last));
  const completes = real.length < all.length || branches.some((it) => canComplete(code.checker, statementsOf(it)));
  const jumps = jumpsOf(code, real, assigned);
  const [jump, another] = jumps;
  if (!jump) return withoutExits(code, branches, assigned);
  if (!another && jump.hasValue && !jump.needsOutputs && (!completes || endsFunction(last))) {
    const hoisted = completes || mayFindNone ? undefined : hoistedSumOf(code, branches, jump.exits);
    return { kind: hoisted ? "operand" : "value", outputs: [], jumps, hoisted };
  }
  if (!another && !jump.hasValue && !completes) {
    return { ...withoutExits(code, branches, jump.needsOutputs ? assigned : []), afterwards: jump.text };
  }
  if (assigned.length > 0) return { kind: "record", outputs: assigned, jumps };
  if (jumps.every((it) => !it.hasValue)) return { kind: "signal", outputs: [], jumps };
  const isDefined = (exit: Exit): boolean => {
    const type = ts.isReturnStatement(exit) && exit.expression && code.checker.getTypeAtLocation(exit.expression);
    return !!type && !mayBeMissing(code, code.checker.getAwaitedType(type) ?? type, false);
  };
  return { kind: !another && jump.exits.every(isDefined) ? "maybe-value" : "record", outputs: [], jumps };
}

function jumpsOf(code: Compilation, exits: readonly Exit[], assigned: readonly Variable[]): Jump[] {
  const textOf = (exit: Exit): string => (ts.isReturnStatement(exit) ? "return" : exit.getText().replace(/;$/, ""));
  return [...new Set(exits.map(textOf))].map((text) => {
    const alike = exits.filter((exit) => textOf(exit) === text);
    const outlives = (variable: Variable, exit: Exit): boolean => {
      const target = targetOfExit(exit);
      const scope = target && ts.isIterationStatement(target, false) ? target.statement : target;
      const isVar = !(ts.getCombinedNodeFlags(variable.declaration) & ts.NodeFlags.BlockScoped);
      if (!scope || !isWithin(variable.declaration, scope) || (isVar && !ts.isReturnStatement(exit))) return true;
      return tryAround(exit)?.finallyBlock !== undefined || isSeenByClosures(code, variable, exit);
    };
    return {
      text,
      hasValue: alike.some((exit) => ts.isReturnStatement(exit) && exit.expression),
      needsOutputs: alike.some((exit) => assigned.some((variable) => outlives(variable, exit))),
      exits: alike,
    };
  });
}

function withoutExits(code: Compilation, branches: readonly Branch[], outputs: readonly Variable[]): ReturnConvention {
  const hoisted = outputs.length > 1 ? undefined : hoistedAssignmentOf(code, branches, outputs[0]);
  if (hoisted) return { kind: "operand", outputs: [], jumps: [], hoisted };
  return { kind: outputs.length > 0 ? "outputs" : "nothing", outputs, jumps: [] };
}
