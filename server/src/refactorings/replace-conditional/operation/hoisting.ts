import type { Compilation } from "../../../analysis/compilation";
import { assignmentIn } from "../../../analysis/flow/data-flow";
import { canComplete, type Exit, exitsOf } from "../../../analysis/flow/exits";
import { unnarrowedTypeOf } from "../../../analysis/flow/narrowing";
import { thisUsesIn } from "../../../analysis/flow/this-uses";
import { declarationsAt } from "../../../analysis/symbols";
import type { Typed } from "../../../edits/types/spelling";
import { ts } from "../../../syntax/compiler";
import { isBareExit } from "../../../syntax/conditional";
import { isThis } from "../../../syntax/tree";
import { type Branch, nodesOf, statementsOf } from "../dispatch";
import { letsOtherCodeRun, mentionsOf } from "../stability";
import type { Variable } from "./input";
import { declaredTypeAt, isAccumulator, initialValueTypeOf } from "./input-types";
import { isSeenByClosures } from "./variables";

/**
 * The common ending of all arms, such as `total += …`. It stays at the call site, and the method returns the right-hand
 * side.
 */
export interface Hoisted {
  /** `total +=` or `return total +`. */
  readonly prefix: string;
  readonly typed: Typed;
  /** The places in the arms that name the target, such as `total`. */
  readonly mentions: readonly ts.Node[];
  /** What each of those statements returns instead; undefined for the neutral value. */
  readonly operands: ReadonlyMap<ts.Node, ts.Expression | undefined>;
  /** What an arm that adds nothing returns. The empty text stands for the empty string. */
  readonly neutral: string;
}

/** `return total + …` in the callback of a `reduce`. */
export function hoistedSumOf(
  code: Compilation,
  branches: readonly Branch[],
  exits: readonly Exit[],
): Hoisted | undefined {
  const parts = exits.map((exit) => {
    const value = ts.isReturnStatement(exit) ? exit.expression : undefined;
    const isSum = value && ts.isBinaryExpression(value) && value.operatorToken.kind === ts.SyntaxKind.PlusToken;
    return { exit, total: isSum ? value.left : value, operand: isSum ? value.right : undefined };
  });
  const total = parts[0]?.total;
  const [parameter] = total && ts.isIdentifier(total) ? declarationsAt(code, total) : [];
  if (!total || !parameter || !isAccumulator(parameter)) return undefined;
  const typed = initialValueTypeOf(code, parameter) ?? declaredTypeAt(code, total);
  const mentions = mentionsOf(total, nodesOf(branches));
  const fits = (part: (typeof parts)[number]): boolean =>
    mentions.some((it) => it === part.total) &&
    (!part.operand || code.checker.isTypeAssignableTo(code.checker.getTypeAtLocation(part.operand), typed.type));
  if (mentions.length > parts.length || !parts.every(fits) || !(typed.type.flags & ts.TypeFlags.Number)) {
    return undefined;
  }
  const operands = new Map(parts.map((part) => [part.exit, part.operand]));
  return { prefix: `return ${total.getText()} +`, typed, mentions, operands, neutral: "0" };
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

/** An accumulation into the one output, or without outputs an assignment to one field of the host. */
export function hoistedAssignmentOf(
  code: Compilation,
  branches: readonly Branch[],
  output?: Variable,
): Hoisted | undefined {
  // An arm that ends in a call such as `process.exit(1)` sets nothing, just as one that throws.
  const endsProgram = (it: ts.Statement | undefined): boolean =>
    it !== undefined && ts.isExpressionStatement(it) && !canComplete(code.checker, [it]);
  const endings = branches.flatMap((branch) => endingsOf(statementsOf(branch))).filter((it) => !endsProgram(it));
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
  const statements = new Set<ts.Node | undefined>(assignments.map((it) => it.parent));
  const mentions = output?.references ?? mentionsOf(target, nodes);
  if (!assignments.every(isAlike) || mentions.length > assignments.length) return undefined;
  const setsOthers = thisUsesIn(nodes).some(
    ({ kind, node }) => kind === "write" && !mentions.some((it) => it === node),
  );
  if (!output && setsOthers) return undefined;
  const leavesEarly = exitsOf(nodes).some((exit) => !nodes.includes(exit));
  const isAlways = !leavesEarly && endings.every((it) => statements.has(it));
  const operands = new Map(assignments.map((it) => [it.parent, it.right]));
  const hoisted = {
    prefix: `${target.getText()} ${operator}`,
    typed: declaredTypeAt(code, target),
    mentions,
    operands,
  };
  if (operator === "=") return !output && isAlways ? { ...hoisted, neutral: "undefined" } : undefined;

  // `total += call` reads `total` before the whole of the arm runs.
  const isShared = !output || isSeenByClosures(code, output, first);
  const before = nodes.filter((node) => !statements.has(node));
  if (!/^[-+*]=$/.test(operator) || (isShared && letsOtherCodeRun(code, before))) return undefined;
  const { checker } = code;
  const type = checker.getBaseTypeOfLiteralType(unnarrowedTypeOf(code, target));
  if (!assignments.every((it) => checker.isTypeAssignableTo(checker.getTypeAtLocation(it.right), type))) {
    return undefined;
  }
  const isText = (type.flags & ts.TypeFlags.String) !== 0;
  const hasNeutral = (isText || type.flags & ts.TypeFlags.Number) && !declarationsAt(code, target).some(ts.isAccessor);
  if (!isAlways && !hasNeutral) return undefined;
  return { ...hoisted, neutral: isText ? "" : operator === "*=" ? "1" : "0" };
}
