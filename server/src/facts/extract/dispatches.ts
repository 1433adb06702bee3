import { ts } from "../../syntax/compiler";
import { leavesAtEnd, readConditional, type Arm, type Conditional } from "../../syntax/conditional";
import { innermost } from "../../syntax/transparent";
import type { Dispatch } from "../data/dispatches";
import { checkOf, fallbackCallsOf } from "./dispatch-checks";
import { describeArm } from "./dispatch-arms";
import { expressionTerm } from "./expression-terms";
import { lastNameOf, nameNodeOf } from "./names";
import type { Tables } from "./tables";
import { TAKES_LISTENER } from "../../vocabulary/member-names";
import { NORMALISES_TEXT } from "../../vocabulary/standard-library";

export function dispatchAt(node: ts.Node, tables: Tables): Dispatch | undefined {
  const conditional = readConditional(node);
  if (!conditional || conditional.arms.length + (conditional.fallback?.labels.length ?? 0) < 2) return undefined;
  const subject = withoutNormalisers(conditional.subject);
  if (ts.isTypeOfExpression(subject)) return undefined;
  const fallback = conditional.fallback ?? impliedFallback(conditional);
  const routine = ts.findAncestor(node, ts.isFunctionLike);
  return {
    start: node.getStart(),
    end: headEndOf(node),
    by: lastNameOf(subject) === "constructor" ? "class" : conditional.by,
    subject: expressionTerm(tables, subject),
    subjectText: subject.getText().replace(/\s+/g, ""),
    arms: conditional.arms.map((arm) => describeArm(arm, tables)),
    fallback: fallback && describeArm(fallback, tables),
    check: checkOf(conditional, fallback, tables),
    fallbackCalls: fallback && fallbackCallsOf(fallback, subject, tables),
    setting: settingOf(node),
    functionName: (routine && nameNodeOf(routine)?.text) ?? "",
  };
}

function withoutNormalisers(subject: ts.Expression): ts.Expression {
  if (!ts.isCallExpression(subject) || !ts.isPropertyAccessExpression(subject.expression)) return subject;
  const { name, expression } = subject.expression;
  return NORMALISES_TEXT.test(name.text) || name.text === "toString"
    ? withoutNormalisers(innermost(expression))
    : subject;
}

function impliedFallback({ arms, following }: Conditional): Arm | undefined {
  const [node] = following;
  const allLeave = arms.every(({ body }) => "length" in body && leavesAtEnd(body));
  return node && allLeave ? { node, labels: [], guards: [], body: following, fallsThrough: false } : undefined;
}

function headEndOf(node: ts.Node): number {
  if (ts.isConditionalExpression(node)) return node.condition.end;
  if (ts.isSwitchStatement(node)) return node.caseBlock.pos;
  return ts.isIfStatement(node) ? node.thenStatement.pos : node.end;
}

function settingOf(node: ts.Node): Dispatch["setting"] {
  for (let outer = node.parent; !ts.isSourceFile(outer); outer = outer.parent) {
    if (ts.isCatchClause(outer)) return "catch";
    if (ts.isWhileStatement(outer) || ts.isDoStatement(outer)) return "scan";
    if (ts.isForStatement(outer) && !outer.incrementor) return "scan";
    if (ts.isForOfStatement(outer) && outer.awaitModifier) return "listener";
    if (ts.isFunctionLike(outer)) return settingOfFunction(outer);
  }
  return undefined;
}

function settingOfFunction(routine: ts.SignatureDeclaration): Dispatch["setting"] {
  if ((routine as ts.FunctionLikeDeclaration).asteriskToken) return "scan";
  const taker = ts.isCallExpression(routine.parent) ? lastNameOf(routine.parent.expression) : "";
  if (taker === "catch") return "catch";
  return TAKES_LISTENER.test(taker) ? "listener" : undefined;
}
