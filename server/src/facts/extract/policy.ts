import { ts } from "../../syntax/compiler";
import { innermost } from "../../syntax/transparent";
import { SORTS } from "../../vocabulary/standard-library";
import { lastNameOf } from "./names";

const { SyntaxKind: Kind } = ts;

const ARITHMETIC: ReadonlySet<ts.SyntaxKind> = new Set([
  Kind.AsteriskToken,
  Kind.AsteriskAsteriskToken,
  Kind.SlashToken,
  Kind.MinusToken,
  Kind.PercentToken,
  Kind.AsteriskEqualsToken,
  Kind.SlashEqualsToken,
  Kind.MinusEqualsToken,
]);

const COMPARISONS: ReadonlySet<ts.SyntaxKind> = new Set([
  Kind.LessThanToken,
  Kind.LessThanEqualsToken,
  Kind.GreaterThanToken,
  Kind.GreaterThanEqualsToken,
]);

/** Operands that show bookkeeping rather than a rule: positions, paging, retries, timing and transport. */
const MECHANICAL =
  /^([ijk]|idx|pos|page|status|statusCode|rowCount|attempts?|retries|start|startTime|random)$|(length|size|index|offset|timeout|ttl|delay)$/i;

/** Whether a node adds to the size of a body. Blocks and declarations of functions and types do not. */
export function countsAsStatement({ kind }: ts.Node): boolean {
  return kind >= Kind.FirstStatement && kind <= Kind.LastStatement;
}

/** Arithmetic, or a comparison of size, on something other than positions and lengths. */
export function isCalculation(node: ts.BinaryExpression): boolean {
  const isComparison = COMPARISONS.has(node.operatorToken.kind);
  if (!isComparison && !ARITHMETIC.has(node.operatorToken.kind)) return false;
  const operands = [innermost(node.left), innermost(node.right)];
  if (ts.isForStatement(node.parent) || isConstant(node) || convertsSeconds(node) || isInComparator(node)) return false;
  // `password.length < 8` is a rule, while `rows.length > 0` is not.
  if (isComparison && operands.some((operand) => ts.isNumericLiteral(operand) && Number(operand.text) > 1)) {
    if (operands.some((operand) => lastNameOf(operand) === "length")) return true;
  }
  return !operands.some((operand) =>
    MECHANICAL.test(lastNameOf(ts.isCallExpression(operand) ? operand.expression : operand)),
  );
}

/** A `throw` under an `if` and outside `catch`: the code turns something down. */
export function isGuard(node: ts.ThrowStatement): boolean {
  let isConditional = false;
  for (let outer = node.parent; !ts.isSourceFile(outer) && !ts.isFunctionLike(outer); outer = outer.parent) {
    if (ts.isCatchClause(outer)) return false;
    isConditional ||= ts.isIfStatement(outer);
  }
  return isConditional;
}

function isInComparator(node: ts.Node): boolean {
  const taker = ts.findAncestor(node, ts.isFunctionLike)?.parent;
  return taker !== undefined && ts.isCallExpression(taker) && SORTS.test(lastNameOf(taker.expression));
}

function isConstant(expression: ts.Expression): boolean {
  const node = innermost(expression);
  return ts.isBinaryExpression(node)
    ? ts.isNumericLiteral(node.right) && isConstant(node.left)
    : ts.isNumericLiteral(node);
}

/** `seconds * 1000`, also with further constant factors. */
function convertsSeconds(expression: ts.Expression): boolean {
  const node = innermost(expression);
  if (!ts.isBinaryExpression(node) || node.operatorToken.kind !== Kind.AsteriskToken) return false;
  return ts.isNumericLiteral(node.right) && (node.right.text === "1000" || convertsSeconds(node.left));
}
