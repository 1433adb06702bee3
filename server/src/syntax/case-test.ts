import { ts } from "./compiler";
import { innermost } from "./transparent";

export const EQUALITIES: ReadonlySet<ts.SyntaxKind> = new Set([
  ts.SyntaxKind.EqualsEqualsEqualsToken,
  ts.SyntaxKind.EqualsEqualsToken,
  ts.SyntaxKind.ExclamationEqualsEqualsToken,
  ts.SyntaxKind.ExclamationEqualsToken,
]);

/** A condition that asks which case a subject is. */
export interface CaseTest {
  /** Without parentheses and assertions. */
  readonly subject: ts.Expression;
  readonly by: "value" | "class";
  /** The values compared with, or the classes after `instanceof`. Any of them passes. */
  readonly labels: readonly ts.Expression[];
  /** The further conditions of `kind === "a" && ready`. */
  readonly guards: readonly ts.Expression[];
  /** It compares with `==`. */
  readonly isLoose: boolean;
}

/** Reads `s === L`, `L == s`, `s instanceof C`, `[L, M].includes(s)`, these joined by `||`, and a guard after `&&`. */
export function readCaseTest(condition: ts.Expression): CaseTest | undefined {
  const node = innermost(condition);
  if (ts.isCallExpression(node)) return readIncludes(node);
  if (!ts.isBinaryExpression(node)) return undefined;
  switch (node.operatorToken.kind) {
    case ts.SyntaxKind.InstanceOfKeyword:
      return { subject: innermost(node.left), by: "class", labels: [node.right], guards: [], isLoose: false };
    case ts.SyntaxKind.EqualsEqualsEqualsToken:
    case ts.SyntaxKind.EqualsEqualsToken:
      return readEquality(node);
    case ts.SyntaxKind.BarBarToken:
      return readEither(node);
    case ts.SyntaxKind.AmpersandAmpersandToken: {
      const test = readCaseTest(node.left);
      return test && { ...test, guards: [...test.guards, node.right] };
    }
    default:
      return undefined;
  }
}

export function testSameSubject(first: CaseTest, second: CaseTest): boolean {
  return first.by === second.by && isSameExpression(first.subject, second.subject);
}

export function isSameExpression(first: ts.Expression, second: ts.Expression): boolean {
  const [a, b] = [innermost(first), innermost(second)];
  if (ts.isPropertyAccessExpression(a) && ts.isPropertyAccessExpression(b)) {
    return a.name.text === b.name.text && isSameExpression(a.expression, b.expression);
  }
  return a.kind === b.kind && a.getText() === b.getText();
}

function readEquality({ left, right, operatorToken }: ts.BinaryExpression): CaseTest | undefined {
  const [subject, label] = constancy(left) > constancy(right) ? [right, left] : [left, right];
  if (constancy(label) === 0) return undefined;
  const isLoose = operatorToken.kind === ts.SyntaxKind.EqualsEqualsToken;
  return { subject: innermost(subject), by: "value", labels: [label], guards: [], isLoose };
}

function readEither(node: ts.BinaryExpression): CaseTest | undefined {
  const right = readCaseTest(node.right);
  const left = right && readCaseTest(node.left);
  if (!left || !testSameSubject(left, right) || left.guards.length + right.guards.length > 0) return undefined;
  return { ...left, labels: [...left.labels, ...right.labels], isLoose: left.isLoose || right.isLoose };
}

function readIncludes({ expression: callee, arguments: [subject, from] }: ts.CallExpression): CaseTest | undefined {
  if (!subject || from || !ts.isPropertyAccessExpression(callee) || callee.name.text !== "includes") return undefined;
  const list = innermost(callee.expression);
  if (!ts.isArrayLiteralExpression(list) || list.elements.length === 0) return undefined;
  if (list.elements.some((element) => constancy(element) === 0)) return undefined;
  return { subject: innermost(subject), by: "value", labels: list.elements, guards: [], isLoose: false };
}

/** A literal, or a name such as `Plan.Free` or `FREE`. */
export function isCaseLabel(operand: ts.Expression): boolean {
  return constancy(operand) > 0;
}

/** How surely an operand is the constant side: 2 for a literal, 1 for `Plan.Free` or `FREE`, else 0. */
function constancy(operand: ts.Expression): number {
  const node = innermost(operand);
  if (ts.isStringLiteralLike(node) || ts.isNumericLiteral(node)) return 2;
  if (ts.isPrefixUnaryExpression(node)) return ts.isNumericLiteral(node.operand) ? 2 : 0;
  return isConstantName(node) ? 1 : 0;
}

function isConstantName(node: ts.Expression): boolean {
  if (ts.isIdentifier(node)) return /^\p{Lu}/u.test(node.text);
  if (!ts.isPropertyAccessExpression(node)) return false;
  return /^\p{Lu}/u.test(node.name.text) || isConstantName(node.expression);
}
