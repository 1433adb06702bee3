import { type CaseTest, isSameExpression, readCaseTest } from "../../syntax/case-test";
import { ts } from "../../syntax/compiler";
import { statementsAfter } from "../../syntax/conditional";
import { headAt } from "../../syntax/conditional";
import { takerOfFilter } from "../../syntax/filter";
import { findAll, isScopeReference, nodeAt, runsInPlace } from "../../syntax/tree";
import { instanceTestedBy, readNegatedTest } from "./locate";

/** A test for one subtype. */
export interface SubtypeTest extends CaseTest {
  readonly node: ts.Expression;
  readonly instance: ts.Expression;
  /** The test is negated, so `node` is true for all other classes. */
  readonly isNegated: boolean;
  /** The method of the instance that the code goes on to call. */
  readonly guardedCall: string;
}

/**
 * The subtype test at the offset: in a condition, in a constant that the condition reads, or on its own, as in a
 * `filter` or before `||`.
 */
export function subtypeTestAt(source: ts.SourceFile, offset: number): SubtypeTest | undefined {
  const head = headAt(source, offset);
  if (head && ts.isSwitchStatement(head)) return undefined;
  const condition = head && (ts.isIfStatement(head) ? head.expression : (head as ts.ConditionalExpression).condition);
  const inHead = (condition ? [condition, ...flagsReadBy(condition)] : []).flatMap((it) =>
    findAll(it, ts.isExpression, runsInPlace),
  );
  for (const node of [...inHead, ...expressionsAround(nodeAt(source, offset))]) {
    if (ts.isParenthesizedExpression(node)) continue;
    const negated = readNegatedTest(node);
    const test = negated ?? readCaseTest(node);
    const instance = test && test.guards.length === 0 ? instanceTestedBy(test) : undefined;
    const guardedCall = instance && callGuardedBy(node, instance);
    if (test && instance && guardedCall) {
      return { ...test, node, instance, isNegated: negated !== undefined, guardedCall };
    }
  }
  return undefined;
}

/** The expressions around a node, outermost first, up to the nearest statement or function. */
function expressionsAround(node: ts.Node): ts.Expression[] {
  if (ts.isSourceFile(node) || ts.isStatement(node) || ts.isFunctionLike(node)) return [];
  return [...expressionsAround(node.parent), ...(ts.isExpression(node) ? [node] : [])];
}

/** The values of the constants, declared earlier in the same block, that a condition names. */
function flagsReadBy(condition: ts.Expression): ts.Expression[] {
  const names = findAll(condition, ts.isIdentifier, runsInPlace).filter(isScopeReference);
  const { parent } = ts.findAncestor(condition, ts.isStatement) ?? condition;
  return (ts.isBlock(parent) ? [...parent.statements] : [])
    .filter(ts.isVariableStatement)
    .filter((it) => it.end <= condition.pos && it.declarationList.flags & ts.NodeFlags.Const)
    .flatMap((it) => it.declarationList.declarations)
    .flatMap(({ name, initializer }) => (names.some((it) => it.text === name.getText()) ? (initializer ?? []) : []));
}

/** The method that is called on the tested object afterwards, or on what a `filter` with this test lets through. */
function callGuardedBy(test: ts.Expression, instance: ts.Expression): string | undefined {
  const frame = ts.findAncestor(test, (it) => ts.isStatement(it) || ts.isFunctionLike(it)) ?? test;
  if (ts.isStatement(frame)) return methodCalledOn(instance, [frame, ...statementsAfter(frame)]);
  const taker = takerOfFilter(frame);
  return taker && ts.isIdentifier(taker.name)
    ? methodCalledOn(taker.name, [taker.code])
    : methodCalledOn(instance, [frame]);
}

/** The first method that the nodes call on an object. */
export function methodCalledOn(object: ts.Expression, nodes: readonly ts.Node[]): string | undefined {
  return nodes
    .flatMap((node) => findAll(node, ts.isCallExpression))
    .map((call) => call.expression)
    .filter(ts.isPropertyAccessExpression)
    .find((callee) => isSameExpression(callee.expression, object))?.name.text;
}
