import { ts } from "../../syntax/compiler";
import { innermost } from "../../syntax/transparent";
import type { Summand, Test } from "../data/contracts";
import { expressionTerm } from "./expression-terms";
import type { Tables } from "./tables";

const { SyntaxKind: Kind } = ts;

/** Writes expressions in terms of a function's parameters. */
export interface Spelling {
  readonly tables: Tables;
  /** The parameters, and the locals that derive from them, with what each stands for. */
  readonly aliases: Map<string, string>;
}

export type Cases = readonly (readonly Test[])[];

const MAX_CASES = 8;
const STRING_OR_NAME = /(["'])(?:\\.|(?!\1).)*\1|(?<![.#\p{ID_Continue}$])[\p{ID_Start}_$][\p{ID_Continue}$]*/gu;

/** For each comparison of size: whether the left side is the greater, and whether being equal passes. */
const COMPARISONS: ReadonlyMap<ts.SyntaxKind, readonly [isGreater: boolean, orEqual: boolean]> = new Map([
  [Kind.GreaterThanToken, [true, false]],
  [Kind.GreaterThanEqualsToken, [true, true]],
  [Kind.LessThanToken, [false, false]],
  [Kind.LessThanEqualsToken, [false, true]],
]);

export function spelled(node: ts.Expression, { aliases }: Spelling): string {
  return innermost(node)
    .getText()
    .replace(STRING_OR_NAME, (word, quote) => (quote ? `"${word.slice(1, -1)}"` : (aliases.get(word) ?? word)))
    .replace(/\s+/g, "")
    .replaceAll("?.", ".");
}

/** The ways in which a condition can come out as `outcome`. */
export function casesOf(condition: ts.Expression, outcome: boolean, spelling: Spelling): Cases {
  const node = innermost(condition);
  if (ts.isPrefixUnaryExpression(node) && node.operator === Kind.ExclamationToken) {
    return casesOf(node.operand, !outcome, spelling);
  }
  if (!ts.isBinaryExpression(node)) {
    const text = spelled(node, spelling);
    const kindOfCall = text.startsWith("Array.isArray(") ? "typed" : "other";
    return [[{ kind: ts.isCallExpression(node) ? kindOfCall : "truthy", text, holds: outcome }]];
  }
  const { kind } = node.operatorToken;
  if (kind !== Kind.AmpersandAmpersandToken && kind !== Kind.BarBarToken) return [[testOf(node, outcome, spelling)]];
  const [left, right] = [casesOf(node.left, outcome, spelling), casesOf(node.right, outcome, spelling)];
  return (kind === Kind.BarBarToken) === outcome ? [...left, ...right] : both(left, right);
}

export function both(first: Cases, second: Cases): Cases {
  return first.flatMap((tests) => second.map((others) => [...tests, ...others])).slice(0, MAX_CASES);
}

export function equalityOf(left: ts.Expression, right: ts.Expression, holds: boolean, spelling: Spelling): Test {
  const sides = [spelled(left, spelling), spelled(right, spelling)].sort();
  const [value, another] = sides.filter((side) => side !== "null" && side !== "undefined");
  if (value !== undefined && another === undefined) return { kind: "present", text: value, holds: !holds };
  const isTyped = [left, right].some((side) => ts.isTypeOfExpression(innermost(side)));
  return { kind: isTyped ? "typed" : "other", text: sides.join("==="), holds };
}

function testOf(node: ts.BinaryExpression, holds: boolean, spelling: Spelling): Test {
  const { left, right, operatorToken } = node;
  const comparison = COMPARISONS.get(operatorToken.kind);
  if (comparison) {
    const [isGreater, orEqual] = comparison;
    const sign = isGreater === holds ? 1 : -1;
    const sum = [...summandsOf(left, sign, spelling), ...summandsOf(right, -sign, spelling)];
    return { kind: "positive", sum, orZero: orEqual === holds };
  }
  switch (operatorToken.kind) {
    case Kind.EqualsEqualsToken:
    case Kind.EqualsEqualsEqualsToken:
      return equalityOf(left, right, holds, spelling);
    case Kind.ExclamationEqualsToken:
    case Kind.ExclamationEqualsEqualsToken:
      return equalityOf(left, right, !holds, spelling);
    default:
      return {
        kind: "other",
        text: [spelled(left, spelling), operatorToken.getText(), spelled(right, spelling)].join(" "),
        holds,
      };
  }
}

function summandsOf(expression: ts.Expression, sign: number, spelling: Spelling): Summand[] {
  const node = innermost(expression);
  if (ts.isPrefixUnaryExpression(node) && node.operator === Kind.MinusToken) {
    return summandsOf(node.operand, -sign, spelling);
  }
  if (ts.isBinaryExpression(node) && [Kind.PlusToken, Kind.MinusToken].includes(node.operatorToken.kind)) {
    const signOfRight = node.operatorToken.kind === Kind.PlusToken ? sign : -sign;
    return [...summandsOf(node.left, sign, spelling), ...summandsOf(node.right, signOfRight, spelling)];
  }
  return [{ text: spelled(node, spelling), sign, term: expressionTerm(spelling.tables, node) }];
}
