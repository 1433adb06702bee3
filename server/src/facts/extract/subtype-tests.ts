import { ts } from "../../syntax/compiler";
import { leavesAtEnd, statementsAfter } from "../../syntax/conditional";
import { takerOfFilter } from "../../syntax/filter";
import { spanOf } from "../../syntax/place";
import { innermost, outermost } from "../../syntax/transparent";
import { callOf, findAll, isWritten } from "../../syntax/tree";
import type { AvoidedUse, SubtypeTest } from "../data/contracts";
import { expressionTerm } from "./expression-terms";
import { flag, nameNodeOf } from "./names";
import type { Tables } from "./tables";

const { SyntaxKind: Kind } = ts;

/** For each operator that can test a class, whether it is true of that class. */
const MATCHES: ReadonlyMap<ts.SyntaxKind, boolean> = new Map([
  [Kind.InstanceOfKeyword, true],
  [Kind.EqualsEqualsToken, true],
  [Kind.EqualsEqualsEqualsToken, true],
  [Kind.ExclamationEqualsToken, false],
  [Kind.ExclamationEqualsEqualsToken, false],
]);

/** The code that runs only for the tested class, and only for the others. */
interface Branches {
  readonly start: number;
  readonly matching: readonly ts.Node[];
  readonly others: readonly ts.Node[];
  /** The subject's name in the branch for other classes, if it differs, as after a `filter`. */
  readonly alias?: string;
}

/** The branch on a value's class at this operator. A plain downcast is none, since it withholds nothing from that class. */
export function subtypeTestAt(node: ts.BinaryExpression, tables: Tables): SubtypeTest | undefined {
  const matches = MATCHES.get(node.operatorToken.kind);
  const operands = matches === undefined ? undefined : operandsOf(node);
  if (matches === undefined || !operands) return undefined;
  const routine = ts.findAncestor(node, ts.isFunctionLike);
  const branches = routine?.type && ts.isTypePredicateNode(routine.type) ? undefined : branchesOn(node, matches);
  if (!branches) return undefined;
  const [subject, tested] = operands;
  const subjectText = subject.getText();
  const shared = new Set(usesIn(branches.matching, subjectText).map(({ member }) => member));
  const avoided = usesIn(branches.others, branches.alias ?? subjectText).filter(({ member }) => !shared.has(member));
  if (avoided.length === 0) return undefined;
  return {
    ...spanOf(node),
    subject: expressionTerm(tables, subject),
    subjectText,
    tested: expressionTerm(tables, withoutName(tested)),
    branchStart: branches.start,
    avoided: avoided.filter((use, index) => avoided.findIndex(({ member }) => member === use.member) === index),
    functionName: (routine && nameNodeOf(routine)?.text) ?? "",
  };
}

function operandsOf({
  left,
  right,
  operatorToken,
}: ts.BinaryExpression): [subject: ts.Expression, tested: ts.Expression] | undefined {
  if (operatorToken.kind === Kind.InstanceOfKeyword) return [innermost(left), right];
  const [first, second] = [instanceBehind(left), instanceBehind(right)];
  if (first) return second ? undefined : [first, right];
  return second && [second, left];
}

/** The `x` of `x.constructor` or `x.constructor.name`. */
function instanceBehind(operand: ts.Expression): ts.Expression | undefined {
  const node = withoutName(operand);
  return ts.isPropertyAccessExpression(node) && node.name.text === "constructor"
    ? innermost(node.expression)
    : undefined;
}

function withoutName(operand: ts.Expression): ts.Expression {
  const node = innermost(operand);
  return ts.isPropertyAccessExpression(node) && node.name.text === "name" ? innermost(node.expression) : node;
}

/** `matches` is the value that the condition has for the tested class. */
function branchesOn(condition: ts.Node, matches: boolean): Branches | undefined {
  const test = outermost(condition);
  const { parent } = test;
  const split = (whenTrue: readonly ts.Node[], whenFalse: readonly ts.Node[]): Branches => ({
    start: parent.getStart(),
    matching: matches ? whenTrue : whenFalse,
    others: matches ? whenFalse : whenTrue,
  });
  if (ts.isPrefixUnaryExpression(parent)) {
    return parent.operator === Kind.ExclamationToken ? branchesOn(parent, !matches) : undefined;
  }
  if (ts.isBinaryExpression(parent)) return branchesOnOperand(parent, test, matches);
  if (ts.isConditionalExpression(parent)) {
    return parent.condition === test ? split([parent.whenTrue], [parent.whenFalse]) : undefined;
  }
  if (ts.isIfStatement(parent)) {
    const { thenStatement, elseStatement } = parent;
    const [thenLeaves, elseLeaves] = [thenStatement, elseStatement].map((it) => it !== undefined && leavesAtEnd([it]));
    const rest = thenLeaves === elseLeaves ? [] : statementsAfter(parent);
    return split(
      [thenStatement, ...(elseLeaves ? rest : [])],
      [...(elseStatement ? [elseStatement] : []), ...(thenLeaves ? rest : [])],
    );
  }
  if (ts.isVariableDeclaration(parent)) return branchesOnFlag(parent, matches);
  return ts.isArrowFunction(parent) && !matches ? branchesOfFilter(parent) : undefined;
}

function branchesOnOperand(node: ts.BinaryExpression, operand: ts.Node, matches: boolean): Branches | undefined {
  const { kind } = node.operatorToken;
  if (kind !== Kind.AmpersandAmpersandToken && kind !== Kind.BarBarToken) return undefined;
  const outer = branchesOn(node, matches);
  // The right side of `x instanceof C && ready` only narrows the exception down.
  if ((kind === Kind.AmpersandAmpersandToken) === matches) return outer;
  const others = node.left === operand ? [node.right] : [];
  return { start: node.getStart(), matching: [], ...outer, others: [...others, ...(outer?.others ?? [])] };
}

/** `const isFixed = x instanceof C`, and the first branch on it. */
function branchesOnFlag({ name, parent: list }: ts.VariableDeclaration, matches: boolean): Branches | undefined {
  if (!ts.isIdentifier(name) || !(list.flags & ts.NodeFlags.Const) || !ts.isVariableStatement(list.parent)) {
    return undefined;
  }
  const isFlag = (node: ts.Node): node is ts.Identifier => ts.isIdentifier(node) && node.text === name.text;
  const [first] = statementsAfter(list.parent).flatMap((statement) => findAll(statement, isFlag));
  return first && !ts.isVariableDeclaration(first.parent) ? branchesOn(first, matches) : undefined;
}

/** `all.filter((x) => !(x instanceof C))`, and the callback or loop that takes what is left. */
function branchesOfFilter(predicate: ts.ArrowFunction): Branches | undefined {
  const taker = takerOfFilter(predicate);
  return (
    taker && { start: predicate.parent.getStart(), matching: [], others: [taker.code], alias: taker.name.getText() }
  );
}

function usesIn(code: readonly ts.Node[], subjectText: string): AvoidedUse[] {
  const isOnSubject = ({ expression }: ts.PropertyAccessExpression): boolean =>
    innermost(expression).getText() === subjectText;
  return code
    .flatMap((node) => findAll(node, ts.isPropertyAccessExpression))
    .filter(isOnSubject)
    .map((access) => {
      const isCalled = callOf(access) !== undefined;
      return { member: access.name.text, acts: flag(isCalled || isWritten(access)), ...spanOf(access) };
    });
}
