import type { Compilation } from "../../../analysis/compilation";
import { assignmentIn, type FreeVariable } from "../../../analysis/data-flow";
import {
  canComplete,
  endsFunction,
  type Exit,
  exitsOf,
  isSameAsCompleting,
  targetOfExit,
  tryAround,
} from "../../../analysis/exits";
import { mayBeMissing, unnarrowedTypeOf } from "../../../analysis/narrowing";
import { declarationsAt } from "../../../analysis/symbols";
import { ts } from "../../../syntax/compiler";
import { isThis, isWithin } from "../../../syntax/tree";
import { type Branch, type Dispatch, nodesOf, statementsOf } from "../dispatch";
import { letsOtherCodeRun, mentionsOf } from "../stability";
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

/** `total += …` at the end of the arms, which becomes `total += call` and `return …`. */
export interface Hoisted {
  readonly target: ts.Expression;
  readonly operator: string;
  readonly statements: readonly ts.Statement[];
  /** What an arm that assigns nothing returns. */
  readonly neutral: string | undefined;
}

/** How what the arms do gets back to the call site. */
export interface Protocol {
  /**
   * The method returns: `nothing`; the `value` of the ternary or of the host; that value or else undefined
   * (`maybe-value`); the `operand` of a hoisted assignment; the `outputs`; a `signal` that names the way out; or a
   * `record` of the way out, its value and the outputs.
   */
  readonly kind: "nothing" | "value" | "maybe-value" | "operand" | "outputs" | "signal" | "record";
  readonly outputs: readonly FreeVariable[];
  readonly ways: readonly Way[];
  readonly hoisted?: Hoisted;
  /** The jump that all arms end in, which then follows the call. */
  readonly afterwards?: string;
}

export function protocolOf(
  code: Compilation,
  dispatch: Dispatch,
  branches: readonly Branch[],
  assigned: readonly FreeVariable[],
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
    return { kind: "value", outputs: [], ways };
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

function waysOf(code: Compilation, exits: readonly Exit[], assigned: readonly FreeVariable[]): Way[] {
  const textOf = (exit: Exit): string => (ts.isReturnStatement(exit) ? "return" : exit.getText().replace(/;$/, ""));
  return [...new Set(exits.map(textOf))].map((text) => {
    const alike = exits.filter((exit) => textOf(exit) === text);
    const outlives = (variable: FreeVariable, exit: Exit): boolean => {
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

function withoutExits(code: Compilation, branches: readonly Branch[], outputs: readonly FreeVariable[]): Protocol {
  const hoisted = outputs.length > 1 ? undefined : hoistedFrom(code, branches, outputs[0]);
  if (hoisted) return { kind: "operand", outputs: [], ways: [], hoisted };
  return { kind: outputs.length > 0 ? "outputs" : "nothing", outputs, ways: [] };
}

/** The statements that a run can end in, without a jump that only ends it. Undefined stands for a missing `else`. */
export function endingsOf(statements: readonly ts.Statement[]): (ts.Statement | undefined)[] {
  const last = statements.at(-1);
  if (!last) return [undefined];
  if (isBareExit(last)) return endingsOf(statements.slice(0, -1));
  if (ts.isBlock(last)) return endingsOf(last.statements);
  if (ts.isThrowStatement(last)) return [];
  if (ts.isTryStatement(last) && last.catchClause && !last.finallyBlock) {
    return [...endingsOf([last.tryBlock]), ...endingsOf([last.catchClause.block])];
  }
  if (!ts.isIfStatement(last)) return [last];
  return [...endingsOf([last.thenStatement]), ...endingsOf(last.elseStatement ? [last.elseStatement] : [])];
}

export function isBareExit(node: ts.Node): node is Exit {
  return ts.isBreakOrContinueStatement(node) || (ts.isReturnStatement(node) && !node.expression);
}

/** An accumulation into the one output, or without outputs an assignment to one field of the host. */
function hoistedFrom(code: Compilation, branches: readonly Branch[], output?: FreeVariable): Hoisted | undefined {
  const endings = branches.flatMap((branch) => endingsOf(statementsOf(branch)));
  const isTarget = ({ left }: ts.BinaryExpression): boolean =>
    output
      ? output.references.some((it) => it === left)
      : ts.isPropertyAccessExpression(left) && isThis(left.expression);
  const assignments = [...new Set(endings.flatMap((it) => (it && assignmentIn(it)) ?? []))].filter(isTarget);
  const [first] = assignments;
  if (!first) return undefined;
  const { left: target } = first;
  const operator = first.operatorToken.getText();
  const nodes = nodesOf(branches);
  const isAlike = (it: ts.BinaryExpression): boolean =>
    it.left.getText() === target.getText() && it.operatorToken.getText() === operator;
  const statements = assignments.map((it) => it.parent).filter(ts.isExpressionStatement);
  const mentions = output?.references ?? mentionsOf(target, nodes);
  if (!assignments.every(isAlike) || mentions.length > assignments.length) return undefined;
  const leavesEarly = exitsOf(nodes).some((exit) => !nodes.includes(exit));
  const isAlways = !leavesEarly && endings.every((it) => statements.some((statement) => statement === it));
  if (operator === "=") return !output && isAlways ? { target, operator, statements, neutral: undefined } : undefined;

  // `total += call` reads `total` before the whole of the arm runs.
  const isShared = !output || isSeenByClosures(code, output, first);
  const before = nodes.filter((node) => !statements.some((statement) => statement === node));
  if (!/^[-+*]=$/.test(operator) || (isShared && letsOtherCodeRun(code, before))) return undefined;
  const { checker } = code;
  const type = checker.getBaseTypeOfLiteralType(unnarrowedTypeOf(code, target));
  if (!assignments.every((it) => checker.isTypeAssignableTo(checker.getTypeAtLocation(it.right), type)))
    return undefined;
  const isText = (type.flags & ts.TypeFlags.String) !== 0;
  const hasNeutral = (isText || type.flags & ts.TypeFlags.Number) && !declarationsAt(code, target).some(ts.isAccessor);
  if (!isAlways && !hasNeutral) return undefined;
  return { target, operator, statements, neutral: isText ? "" : operator === "*=" ? "1" : "0" };
}
