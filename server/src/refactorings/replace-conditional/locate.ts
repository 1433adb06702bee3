import { type CaseTest, readCaseTest, testSameSubject } from "../../syntax/case-test";
import { ts } from "../../syntax/compiler";
import {
  type Arm,
  type Conditional,
  headAt,
  leavesAtEnd,
  readConditional,
  statementsAfter,
  unbraced,
} from "../../syntax/conditional";
import { innermost } from "../../syntax/transparent";
import { findAll, isWritten } from "../../syntax/tree";
import { jsxRunAt } from "./jsx-run";

/** The conditional whose keyword or first test is at the offset. */
export function conditionalAt(source: ts.SourceFile, offset: number): Conditional | undefined {
  const head = headAt(source, offset);
  const conditional = head ? (readConditional(head) ?? readSingleTest(head)) : jsxRunAt(source, offset);
  if (!conditional || ts.isTypeOfExpression(conditional.subject)) return undefined;
  const cases = conditional.arms.length + (conditional.fallback?.labels.length ?? 0);
  return cases > 1 || (cases === 1 && instanceTestedBy(conditional)) ? conditional : undefined;
}

/** The object whose class is tested, by `instanceof`, `constructor` or `constructor.name`. */
export function instanceTestedBy({ subject, by }: Pick<CaseTest, "subject" | "by">): ts.Expression | undefined {
  if (by === "class") return subject;
  const objectOf = (node: ts.Expression, name: string): ts.Expression | undefined =>
    ts.isPropertyAccessExpression(node) && node.name.text === name ? innermost(node.expression) : undefined;
  return objectOf(objectOf(subject, "name") ?? subject, "constructor");
}

/**
 * Reads a test for one class that `readConditional` does not: `!(bird instanceof Kiwi)` or `ready && bird instanceof
 * Kiwi`.
 */
function readSingleTest(node: ts.Node): Conditional | undefined {
  if (!ts.isIfStatement(node) && !ts.isConditionalExpression(node)) return undefined;
  const condition = ts.isIfStatement(node) ? node.expression : node.condition;
  const negated = readNegatedTest(condition);
  const test = negated ?? readLateTest(condition);
  if (!test || !instanceTestedBy(test)) return undefined;

  const armOf = (at: ts.Node, body: Arm["body"]): Arm => ({
    node: at,
    labels: [],
    guards: [],
    body,
    fallsThrough: false,
  });
  const nodes: [ts.Node, ...ts.Node[]] = [node];
  let following = ts.isIfStatement(node) ? statementsAfter(node) : [];
  const [whenTrue, whenFalse] = ts.isIfStatement(node)
    ? [node.thenStatement, node.elseStatement].map((it) => it && armOf(it, unbraced([it])))
    : [node.whenTrue, node.whenFalse].map((it) => armOf(it, it));
  const fallback = negated ? whenTrue : whenFalse;
  let arm = negated ? whenFalse : whenTrue;
  if (!arm && following[0] && ts.isIfStatement(node) && leavesAtEnd([node.thenStatement])) {
    arm = armOf(following[0], following);
    nodes.push(...following);
    following = [];
  }
  const { subject, by, labels, guards } = test;
  const arms = [{ ...(arm ?? armOf(condition, [])), labels, guards }];
  const form = ts.isIfStatement(node) ? "if-chain" : "ternary";
  return { form, nodes, subject, by, isLoose: false, arms, fallback, following };
}

/** The test that a condition negates: `!(test)`, `subject !== label`, or several of these joined by `&&`. */
export function readNegatedTest(condition: ts.Expression): CaseTest | undefined {
  const node = innermost(condition);
  if (ts.isPrefixUnaryExpression(node)) {
    return node.operator === ts.SyntaxKind.ExclamationToken ? readCaseTest(node.operand) : undefined;
  }
  if (!ts.isBinaryExpression(node)) return undefined;
  const operator = node.operatorToken.getText();
  if (operator === "&&") {
    const [left, right] = [readNegatedTest(node.left), readNegatedTest(node.right)];
    const areAlike = left && right && testSameSubject(left, right);
    if (!areAlike || left.guards.length + right.guards.length > 0) return undefined;
    return { ...left, labels: [...left.labels, ...right.labels] };
  }
  if (operator !== "!==" && operator !== "!=") return undefined;
  const [subject, label] = ts.isStringLiteralLike(node.left) ? [node.right, node.left] : [node.left, node.right];
  return { subject: innermost(subject), by: "value", labels: [label], guards: [], isLoose: false };
}

/**
 * Reads `ready && bird instanceof Kiwi` as a class test with the guard `ready`. The order can be swapped because the
 * guard has no effects.
 */
function readLateTest(condition: ts.Expression): CaseTest | undefined {
  const node = innermost(condition);
  if (!ts.isBinaryExpression(node) || node.operatorToken.getText() !== "&&") return undefined;
  const test = readCaseTest(node.right);
  if (!test || findAll(node.left, mayHaveEffects).length > 0) return undefined;
  const isNullCheck = node.left.getText() === test.subject.getText();
  // In `order.gift && order.gift.item instanceof Book`, the subject can only be read once the first test has passed.
  const isAlwaysThere = /^(this\.)?#?[\w$]+$/.test((instanceTestedBy(test) ?? test.subject).getText());
  if (!isNullCheck && !isAlwaysThere) return undefined;
  return { ...test, guards: isNullCheck ? test.guards : [node.left, ...test.guards] };
}

function mayHaveEffects(node: ts.Node): node is ts.Node {
  return ts.isCallLikeExpression(node) || ts.isAwaitExpression(node) || ts.isYieldExpression(node) || isWritten(node);
}
