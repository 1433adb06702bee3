import { ts } from "../../syntax/compiler";
import { findAll, isWithin, runsInPlace } from "../../syntax/tree";
import { membersOfUnion } from "./narrowing";

export type Exit = ts.ReturnStatement | ts.BreakOrContinueStatement;

/** What runs as part of these nodes, as opposed to inside a function that they only define. */
export function findInPlace<T extends ts.Node>(nodes: readonly ts.Node[], test: (node: ts.Node) => node is T): T[] {
  return nodes.filter(runsInPlace).flatMap((node) => findAll(node, test, runsInPlace));
}

/** The statements by which control leaves a run of statements, other than by a throw. */
export function exitsOf(nodes: readonly ts.Node[]): Exit[] {
  const isExit = (node: ts.Node): node is Exit => ts.isReturnStatement(node) || ts.isBreakOrContinueStatement(node);
  return findInPlace(nodes, isExit).filter((exit) => {
    const target = targetOfExit(exit);
    return !target || !nodes.some((node) => isWithin(target, node));
  });
}

/** The function, loop, switch or labelled statement that an exit leaves or continues. */
export function targetOfExit(exit: Exit): ts.Node | undefined {
  if (ts.isReturnStatement(exit)) return ts.findAncestor(exit, ts.isFunctionLike);
  const { label } = exit;
  if (label) {
    return ts.findAncestor(exit, (it): it is ts.LabeledStatement => {
      return ts.isLabeledStatement(it) && it.label.text === label.text;
    })?.statement;
  }
  return ts.findAncestor(
    exit,
    (it) => ts.isIterationStatement(it, false) || (ts.isBreakStatement(exit) && ts.isSwitchStatement(it)),
  );
}

export function awaitsIn(nodes: readonly ts.Node[]): ts.Node[] {
  const waits = (node: ts.Node): node is ts.Node =>
    ts.isAwaitExpression(node) || (ts.isForOfStatement(node) && node.awaitModifier !== undefined);
  return findInPlace(nodes, waits);
}

export function yieldsIn(nodes: readonly ts.Node[]): ts.Node[] {
  return findInPlace(nodes, ts.isYieldExpression);
}

/** Whether control can reach the end of the statements. The compiler knows which calls and switches never let it. */
export function canComplete(checker: ts.TypeChecker, statements: readonly ts.Statement[]): boolean {
  const completes = (node: ts.Statement): boolean => {
    if (ts.isReturnStatement(node) || ts.isThrowStatement(node) || ts.isBreakOrContinueStatement(node)) return false;
    if (ts.isBlock(node)) return node.statements.every(completes);
    if (ts.isIfStatement(node)) {
      return !node.elseStatement || completes(node.thenStatement) || completes(node.elseStatement);
    }
    if (ts.isTryStatement(node)) {
      const tried = completes(node.tryBlock) || (node.catchClause !== undefined && completes(node.catchClause.block));
      return tried && (!node.finallyBlock || completes(node.finallyBlock));
    }
    if (ts.isExpressionStatement(node) && ts.isCallExpression(node.expression)) {
      return !(checker.getTypeAtLocation(node.expression).flags & ts.TypeFlags.Never);
    }
    if (ts.isSwitchStatement(node)) {
      const last = node.caseBlock.clauses.at(-1);
      return isBrokenOutOf(node) || !isExhaustive(checker, node) || !last || last.statements.every(completes);
    }
    const isEndless = ts.isForStatement(node)
      ? !node.condition
      : ts.isWhileStatement(node) && node.expression.kind === ts.SyntaxKind.TrueKeyword;
    return !isEndless || isBrokenOutOf(node);
  };
  return statements.every(completes);
}

function isBrokenOutOf(statement: ts.Statement): boolean {
  return findInPlace([statement], ts.isBreakStatement).some((exit) => targetOfExit(exit) === statement);
}

function isExhaustive(checker: ts.TypeChecker, { expression, caseBlock }: ts.SwitchStatement): boolean {
  if (caseBlock.clauses.some(ts.isDefaultClause)) return true;
  const labels = caseBlock.clauses.filter(ts.isCaseClause).map((it) => checker.getTypeAtLocation(it.expression));
  const type = checker.getTypeAtLocation(expression);
  return membersOfUnion(type).every(
    (member) => member.flags & ts.TypeFlags.Unit && labels.some((label) => checker.isTypeAssignableTo(member, label)),
  );
}

/** Whether taking the exit comes to the same as running off the end of the statement `last`. */
export function isSameAsCompleting(exit: Exit, last: ts.Node): boolean {
  if (ts.isReturnStatement(exit) && exit.expression) return false;
  const target = targetOfExit(exit);
  for (const { node, next } of enclosingEndsOf(last)) {
    if (node === target) return !ts.isContinueStatement(exit);
    if (ts.isContinueStatement(exit) && node.parent === target) return true;
    if (next) return next.kind === exit.kind && next.getText() === exit.getText();
  }
  return false;
}

/** Whether the function ends when the statement does. */
export function endsFunction(last: ts.Node): boolean {
  return enclosingEndsOf(last).some(({ node }) => ts.isFunctionLike(node));
}

/** The nodes that end when this one does, from the inside out. The last may have a statement that runs next. */
function enclosingEndsOf(node: ts.Node): { readonly node: ts.Node; readonly next?: ts.Statement }[] {
  const { parent } = node;
  if (ts.isFunctionLike(node) || ts.isSourceFile(node)) return [{ node }];
  const siblings: readonly ts.Statement[] = "statements" in parent ? (parent as ts.Block).statements : [];
  const next = siblings.slice(siblings.indexOf(node as ts.Statement) + 1).find((it) => !ts.isFunctionDeclaration(it));
  if (next) {
    const left = ts.isBreakStatement(next) ? targetOfExit(next) : undefined;
    return left ? [{ node }, ...enclosingEndsOf(left)] : [{ node, next }];
  }
  const goesOn =
    ts.isBlock(parent) ||
    ts.isIfStatement(parent) ||
    ts.isLabeledStatement(parent) ||
    ts.isFunctionLike(parent) ||
    ts.isCaseClause(parent) ||
    ts.isDefaultClause(parent) ||
    ts.isSwitchStatement(parent) ||
    ts.isCatchClause(parent) ||
    (ts.isTryStatement(parent) && parent.finallyBlock !== node) ||
    (ts.isCaseBlock(parent) && parent.clauses.at(-1) === node);
  return goesOn ? [{ node }, ...enclosingEndsOf(parent)] : [{ node }];
}

/** The `try` of the same function that sees what the node throws. */
export function tryAround(node: ts.Node): ts.TryStatement | undefined {
  const guarded = ts.findAncestor(node, (it) => {
    if (ts.isFunctionLike(it) || ts.isSourceFile(it)) return "quit";
    const { parent } = it;
    return ts.isTryStatement(parent) && (parent.tryBlock === it || (ts.isCatchClause(it) && !!parent.finallyBlock));
  });
  return guarded && ts.isTryStatement(guarded.parent) ? guarded.parent : undefined;
}
