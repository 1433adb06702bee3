// Decides whether a guard can stand right before the statement of a call.
import type { Compilation } from "../../analysis/compilation";
import { effectsOf, noticeable } from "../../analysis/flow/effects";
import { ts } from "../../syntax/compiler";
import { isTransparent, outermost } from "../../syntax/transparent";
import { findAll, hasModifier, isLiteralValue, isThis, isWithin, isWritten } from "../../syntax/tree";
import { fails, parametersReadBy, type StubBehaviour } from "./stub-behaviour";

export interface GuardedCall {
  readonly call: ts.CallExpression & { readonly expression: ts.PropertyAccessExpression };
  readonly statement: ts.Statement;
  /** What the guard does. For a call that is awaited, a rejection has become a `throw`. */
  readonly behaviour: StubBehaviour;
}

export function placementOf(
  code: Compilation,
  call: GuardedCall["call"],
  stub: StubBehaviour,
): GuardedCall | undefined {
  const receiver = call.expression.expression;
  const statement = statementStartedBy(code, call);
  if (!statement || !isNarrowable(receiver) || stub.steps.length > 0) return undefined;
  if (![receiver, ...call.arguments].every((it) => isInert(code, it))) return undefined;
  const isPlain = (value: ts.Node | undefined): boolean =>
    value !== undefined && (ts.isIdentifier(value) || isLiteralValue(value));
  if (!parametersReadBy(code, stub).every((position) => isPlain(call.arguments[position]))) return undefined;
  const ending = endingAt(call, stub);
  return ending && { call, statement, behaviour: { ...stub, ending } };
}

function endingAt(call: ts.CallExpression, { ending, value }: StubBehaviour): StubBehaviour["ending"] | undefined {
  const { parent } = outermost(call);
  const routine = ts.findAncestor(call, ts.isFunctionLike);
  const isInAsync = routine !== undefined && hasModifier(routine, ts.SyntaxKind.AsyncKeyword);
  switch (ending) {
    case "throws":
      return ending;
    case "returns":
      return !value && ts.isExpressionStatement(parent) ? ending : undefined;
    case "rejects": {
      if (ts.isAwaitExpression(parent)) return "throws";
      if (!ts.isReturnStatement(parent)) return undefined;
      // A `catch` around the call never saw the rejection of a promise that was only returned.
      const isInTry = ts.findAncestor(call, (it) => (it === routine ? "quit" : ts.isTryStatement(it))) !== undefined;
      return isInAsync && !isInTry ? "throws" : ending;
    }
    case "calls":
      return ts.isReturnStatement(parent) ? ending : undefined;
    case "resolves":
      return undefined;
  }
}

/** The statement of a block that always makes the call, and does nothing before it that could be noticed. */
function statementStartedBy(code: Compilation, node: ts.Node): ts.Statement | undefined {
  const { parent } = node;
  if (ts.isStatement(node)) return "statements" in parent ? node : undefined;
  if (!alwaysEvaluates(parent, node)) return undefined;
  const earlier: ts.Node[] = [];
  ts.forEachChild(parent, (child) => void (child.end <= node.pos && earlier.push(child)));
  const isHarmless = (it: ts.Node): boolean => !ts.isVariableDeclaration(it) && isInert(code, it);
  return earlier.every(isHarmless) ? statementStartedBy(code, parent) : undefined;
}

function alwaysEvaluates(parent: ts.Node, child: ts.Node): boolean {
  if (ts.isOptionalChain(parent)) return parent.expression === child;
  if (ts.isIfStatement(parent) || ts.isForOfStatement(parent)) return parent.expression === child;
  if (ts.isConditionalExpression(parent)) return parent.condition === child;
  if (ts.isBinaryExpression(parent)) {
    return parent.left === child || !/^(&&|\|\||\?\?)/.test(parent.operatorToken.getText());
  }
  return isTransparent(parent) || EVALUATES_ALL_PARTS.some((test) => test(parent));
}

const EVALUATES_ALL_PARTS = [
  ts.isExpressionStatement,
  ts.isReturnStatement,
  ts.isVariableStatement,
  ts.isVariableDeclarationList,
  ts.isVariableDeclaration,
  ts.isAwaitExpression,
  ts.isCallOrNewExpression,
  ts.isPropertyAccessExpression,
  ts.isPrefixUnaryExpression,
  ts.isTemplateExpression,
  ts.isTemplateSpan,
  ts.isArrayLiteralExpression,
  ts.isObjectLiteralExpression,
  ts.isPropertyAssignment,
];

/** The compiler carries the result of a test over to the next line only for a name or a chain of names. */
function isNarrowable(node: ts.Expression): boolean {
  if (ts.isOptionalChain(node)) return false;
  return (
    ts.isIdentifier(node) || isThis(node) || (ts.isPropertyAccessExpression(node) && isNarrowable(node.expression))
  );
}

/** Whether nothing would change if the code did not run. */
export function isInert(code: Compilation, node: ts.Node): boolean {
  const effects = effectsOf(code, node);
  const changes = (it: ts.Node): it is ts.Node => ts.isAwaitExpression(it) || ts.isYieldExpression(it) || isWritten(it);
  // The target of an assignment is only written once the call has returned.
  const isTarget = isWritten(node) && ts.isExpression(node) && isNarrowable(node);
  return isTarget || (!noticeable(effects) && !effects.alters && findAll(node, changes).length === 0);
}

/** Whether the guard of the `earlier` call has already turned away every object that could fail the later one. */
export function isCoveredBy(later: GuardedCall, earlier: GuardedCall): boolean {
  const [first, second] = [earlier, later].map(({ call }) => call.expression.expression);
  const block = earlier.statement.parent;
  if (!first || !second || !ts.isIdentifier(first) || first.text !== second.getText()) return false;
  if (!fails(earlier.behaviour) || earlier.call.end >= later.call.end || !isWithin(later.call, block)) return false;
  const isRebound = (it: ts.Identifier): boolean =>
    it.text === first.text && it.pos >= first.end && (isWritten(it) || (it.parent as ts.NamedDeclaration).name === it);
  return (
    ts.findAncestor(first, ts.isFunctionLike) === ts.findAncestor(second, ts.isFunctionLike) &&
    !findAll(block, ts.isIdentifier).some(isRebound)
  );
}
