import { ts } from "../../syntax/compiler";
import { leavesAtEnd, readConditional, type Arm, type Conditional } from "../../syntax/conditional";
import { jsxRunsIn } from "../../syntax/jsx-runs";
import { innermost } from "../../syntax/transparent";
import { NORMALISES_TEXT } from "../../vocabulary/standard-library";
import { KIND } from "../../vocabulary/type-codes";
import type { Dispatch, DispatchArm } from "../data/dispatches";
import { describeArm } from "./dispatch-arms";
import { checkOf, fallbackCallsOf } from "./dispatch-checks";
import { followsGuardCall, hasPresetResult, isWholeFunction, providesForRest, settingOf } from "./dispatch-context";
import { expressionTerm } from "./expression-terms";
import { flag, lastNameOf, nameNodeOf } from "./names";
import type { Tables } from "./tables";

export function dispatchAt(node: ts.Node, tables: Tables): Dispatch | undefined {
  const conditional = readConditional(node);
  return conditional && describeDispatch(conditional, tables);
}

export function dispatchesAmongChildrenOf(node: ts.JsxElement | ts.JsxFragment, tables: Tables): Dispatch[] {
  return jsxRunsIn(node).flatMap((run) => describeDispatch(run, tables) ?? []);
}

function describeDispatch(conditional: Conditional, tables: Tables): Dispatch | undefined {
  const cases = conditional.arms.length + (conditional.fallback?.labels.length ?? 0);
  if (cases < 2 && !isPairOfFormulas(conditional, tables)) return undefined;
  const [node] = conditional.nodes;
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
    arms: withDistinctLabels(
      conditional.arms.map((arm) => describeArm(arm, tables)),
      node.getSourceFile(),
    ),
    fallback: fallback && describeArm(fallback, tables),
    check: checkOf(conditional, fallback, tables),
    fallbackCalls: fallback && fallbackCallsOf(fallback, subject, tables),
    setting: settingOf(node),
    syntax: ts.isSwitchStatement(node) ? "switch" : ts.isBinaryExpression(node) ? "jsx" : "chain",
    hasPresetResult: flag(hasPresetResult(conditional, tables)),
    providesForRest: flag(providesForRest(conditional, fallback, tables)),
    isWholeFunction: flag(isWholeFunction(conditional)),
    followsGuardCall: flag(followsGuardCall(conditional)),
    functionName: (routine && nameNodeOf(routine)?.text) ?? "",
  };
}

/** In `if (shape.type === "disc") ... else ...` with a formula on each side, the `else` is the second case. */
function isPairOfFormulas({ form, by, subject, arms, fallback }: Conditional, tables: Tables): boolean {
  const asksForKind = by === "class" || (ts.isPropertyAccessExpression(subject) && KIND.test(subject.name.text));
  if (form !== "if-chain" || !fallback || !asksForKind) return false;
  return [...arms, fallback].every((arm) => describeArm(arm, tables).calculates);
}

/** `Card.Name` and `Cheque.Name` end alike, so they go by their whole text. */
function withDistinctLabels(arms: readonly DispatchArm[], { text }: ts.SourceFile): readonly DispatchArm[] {
  const names = new Set(arms.flatMap(({ labels }) => labels.map(({ name }) => name)));
  const terms = new Set(arms.flatMap(({ labels }) => labels.map(({ term }) => term)));
  if (names.size > 1 || terms.size < 2) return arms;
  return arms.map((arm) => ({
    ...arm,
    labels: arm.labels.map((it) => ({ ...it, name: text.slice(it.start, it.end) })),
  }));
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
  if (ts.isBinaryExpression(node)) return node.left.end;
  if (ts.isSwitchStatement(node)) return node.caseBlock.pos;
  return ts.isIfStatement(node) ? node.thenStatement.pos : node.end;
}
