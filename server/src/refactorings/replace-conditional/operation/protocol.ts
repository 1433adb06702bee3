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

/** One way of leaving the conditional that the call site has to take in the method's stead. */
export interface Way {
  /** `return`, `continue` or `break outer`. */
  readonly text: string;
  readonly hasValue: boolean;
  /** The assigned variables are still of use afterwards. */
  readonly carriesOutputs: boolean;
  readonly exits: readonly Exit[];
}

/** How what the arms do gets back to the call site. */
export interface Protocol {
  /**
   * The method returns: `nothing`; the `value` of the ternary or of the host; that value or else undefined
   * (`maybe-value`); the `operand` of what is hoisted; the `outputs`; a `signal` that names the way out; or a
   * `record` of the way out, its value and the outputs.
   */
  readonly kind: "nothing" | "value" | "maybe-value" | "operand" | "outputs" | "signal" | "record";
  readonly outputs: readonly Variable[];
  readonly ways: readonly Way[];
  readonly hoisted?: Hoisted;
  /** The jump that all arms end in, which then follows the call. */
  readonly afterwards?: string;
}

export function protocolOf(
  code: Compilation,
  dispatch: Dispatch,
  branches: readonly Branch[],
  assigned: readonly Variable[],
  mayFindNone: boolean,
): Protocol {
  const last = dispatch.nodes.at(-1) ?? dispatch.nodes[0];
  if (!ts.isStatement(last)) return { kind: "value", outputs: [], ways: [] };
  const all = exitsOf(nodesOf(branches));
  const real = all.filter((exit) => !isSameAsCompleting(exit, last));
  const completes = real.length < all.length || branches.some((it) => canComplete(code.checker, statementsOf(it)));
  const ways = waysOf(code, real, assigned);
  const [way, another] = ways;
  if (!way) return withoutExits(code, branches, assigned);
  if (!another && way.hasValue && !way.carriesOutputs && (!completes || endsFunction(last))) {
    const hoisted = completes || mayFindNone ? undefined : hoistedSumOf(code, branches, way.exits);
    return { kind: hoisted ? "operand" : "value", outputs: [], ways, hoisted };
  }
  if (!another && !way.hasValue && !completes) {
    return { ...withoutExits(code, branches, way.carriesOutputs ? assigned : []), afterwards: way.text };
  }
  if (assigned.length > 0) return { kind: "record", outputs: assigned, ways };
  if (ways.every((it) => !it.hasValue)) return { kind: "signal", outputs: [], ways };
  const isDefined = (exit: Exit): boolean => {
    const type = ts.isReturnStatement(exit) && exit.expression && code.checker.getTypeAtLocation(exit.expression);
    return !!type && !mayBeMissing(code, code.checker.getAwaitedType(type) ?? type, false);
  };
  return { kind: !another && way.exits.every(isDefined) ? "maybe-value" : "record", outputs: [], ways };
}

function waysOf(code: Compilation, exits: readonly Exit[], assigned: readonly Variable[]): Way[] {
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
      carriesOutputs: alike.some((exit) => assigned.some((variable) => outlives(variable, exit))),
      exits: alike,
    };
  });
}

function withoutExits(code: Compilation, branches: readonly Branch[], outputs: readonly Variable[]): Protocol {
  const hoisted = outputs.length > 1 ? undefined : hoistedAssignmentOf(code, branches, outputs[0]);
  if (hoisted) return { kind: "operand", outputs: [], ways: [], hoisted };
  return { kind: outputs.length > 0 ? "outputs" : "nothing", outputs, ways: [] };
}
