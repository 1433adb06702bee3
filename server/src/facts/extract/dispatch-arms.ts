import { ts } from "../../syntax/compiler";
import type { Arm } from "../../syntax/conditional";
import { isLogging } from "../../syntax/stubs";
import { innermost } from "../../syntax/transparent";
import { callOf, isAssignment, isClosure, isThis } from "../../syntax/tree";
import type { DispatchArm } from "../data/dispatches";
import { expressionTerm } from "./expression-terms";
import { describeLabel } from "./labels";
import { flag, isThisMember, lastNameOf } from "./names";
import { countsAsStatement, isCalculation } from "./policy";
import type { Tables } from "./tables";

type Ending = Pick<DispatchArm, "outcome" | "target"> & { readonly result?: ts.Expression };

/** Enough names to tell whether arms are alike. */
const MAX_NAMES = 12;
/** Text that starts with a folder or a route is the key of something, however it is put together. */
const PATH = /^["'`][\w.-]*\/[\w-]/;

export function describeArm(arm: Arm, tables: Tables): DispatchArm {
  const nodes = "length" in arm.body ? arm.body : [arm.body];
  const { outcome, target, result } = "length" in arm.body ? endingOf(arm.body) : returning(arm.body);
  const value = result && definitionOf(result, nodes, tables);
  const first = arm.labels[0] ?? arm.node;
  return {
    start: first.getStart(),
    end: arm.labels.at(-1)?.end ?? first.getStart() + 1,
    labels: arm.labels.map((label) => describeLabel(label, tables)),
    isGuarded: flag(arm.guards.length > 0),
    outcome,
    target,
    value: value && valueKindOf(value),
    isBlank: flag(value !== undefined && isBlank(value)),
    callee: value && ts.isCallExpression(value) ? expressionTerm(tables, value.expression) : undefined,
    ...contentsOf(nodes, tables),
  };
}

function returning(result: ts.Expression): Ending {
  return { outcome: "returns", result };
}

function endingOf(statements: readonly ts.Statement[]): Ending {
  const last = statements.at(-1);
  if (!last) return { outcome: "nothing" };
  if (ts.isThrowStatement(last)) return { outcome: "throws" };
  if (ts.isReturnStatement(last) && last.expression) return returning(last.expression);
  if (ts.isReturnStatement(last) || ts.isBreakOrContinueStatement(last)) return endingOf(statements.slice(0, -1));
  if (ts.isBlock(last)) return endingOf(last.statements);
  if (ts.isTryStatement(last)) return endingOf(last.tryBlock.statements);
  if (ts.isIfStatement(last)) {
    const ending = endingOf([last.thenStatement]);
    return {
      outcome: ending.outcome === "returns" || ending.outcome === "assigns" ? ending.outcome : "acts",
      target: ending.target,
    };
  }
  if (!ts.isExpressionStatement(last) || !isAssignment(last.expression)) return { outcome: "acts" };
  return { outcome: "assigns", target: last.expression.left.getText(), result: last.expression.right };
}

/** The expression itself, or what the arm set the variable that it names to. */
function definitionOf(result: ts.Expression, arm: readonly ts.Node[], tables: Tables): ts.Expression {
  const node = innermost(result);
  if (ts.isAwaitExpression(node)) return definitionOf(node.expression, arm, tables);
  const variable = ts.isIdentifier(node) ? tables.scopes.find(node, node.text, "value") : undefined;
  const value = variable && ts.isVariableDeclaration(variable) && liesIn(variable, arm) && variable.initializer;
  return value ? innermost(value) : node;
}

function valueKindOf(node: ts.Expression): DispatchArm["value"] {
  if (ts.isNewExpression(node)) return "construction";
  if (ts.isCallExpression(node)) return "call";
  if (ts.isObjectLiteralExpression(node)) return node.properties.some(ts.isSpreadAssignment) ? "copy" : "record";
  if (ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node) || ts.isJsxFragment(node)) return "markup";
  if (isClosure(node)) return "function";
  if (isTest(node)) return "test";
  if (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
    return "lookup";
  }
  return ts.isLiteralExpression(node) || ts.isToken(node) ? "constant" : "computed";
}

function isBlank(node: ts.Expression): boolean {
  if (ts.isStringLiteralLike(node)) return node.text === "";
  return node.kind === ts.SyntaxKind.NullKeyword || (ts.isIdentifier(node) && node.text === "undefined");
}

/** A comparison or a negation, or several of them joined. */
function isTest(node: ts.Expression): boolean {
  if (ts.isPrefixUnaryExpression(node)) return node.operator === ts.SyntaxKind.ExclamationToken;
  if (!ts.isBinaryExpression(node)) return false;
  const operator = node.operatorToken.getText();
  if (operator === "&&" || operator === "||") return [node.left, node.right].some((it) => isTest(innermost(it)));
  return /^([<>]=?|[!=]==?)$/.test(operator);
}

type Contents = Pick<
  DispatchArm,
  "calls" | "inputs" | "statements" | "calculates" | "composes" | "stores" | "soleCallee"
>;

function contentsOf(arm: readonly ts.Node[], tables: Tables): Contents {
  const calls = new Set<string>();
  const callees = new Set<string>();
  const inputs = new Set<string>();
  let statements = 0;
  let calculates = false;
  let composes = false;
  let stores = false;
  const visit = (node: ts.Node): void => {
    if (countsAsStatement(node)) statements++;
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
      calls.add(calledNameOf(node));
      if (callees.size < 2) callees.add(node.expression.getText());
    }
    if (ts.isBinaryExpression(node)) calculates ||= isCalculation(node) || addsAmount(node) || isProduct(node);
    stores ||= isAssignment(node);
    composes ||= isComposition(node) && !PATH.test(node.getText());
    if (isAssignment(node) && (ts.isIdentifier(node.left) || isThisMember(node.left))) visit(node.right);
    else if (ts.isPropertyAccessExpression(node)) {
      if (!isThis(node.expression)) visit(node.expression);
      else if (!callOf(node)) inputs.add(`this.${node.name.text}`);
    } else if (ts.isPropertyAssignment(node)) visit(node.initializer);
    else if (!ts.isIdentifier(node)) ts.forEachChild(node, visit);
    else if (isInput(node, arm, tables)) inputs.add(node.text);
  };
  arm.forEach(visit);
  return {
    calls: [...calls].slice(0, MAX_NAMES),
    inputs: [...inputs].slice(0, MAX_NAMES),
    statements,
    calculates: flag(calculates),
    composes: flag(composes),
    stores: flag(stores),
    soleCallee: callees.size === 1 ? [...callees][0] : undefined,
  };
}

function isComposition(node: ts.Node): boolean {
  const isSum = (it: ts.Node): boolean =>
    ts.isBinaryExpression(it) && it.operatorToken.kind === ts.SyntaxKind.PlusToken;
  return (ts.isTemplateExpression(node) || isSum(node)) && !isSum(node.parent);
}

function addsAmount({ operatorToken, left, right }: ts.BinaryExpression): boolean {
  const isAmount = (operand: ts.Node): boolean => ts.isNumericLiteral(operand) && operand.text !== "1";
  return operatorToken.kind === ts.SyntaxKind.PlusToken && (isAmount(left) || isAmount(right));
}

function calledNameOf(call: ts.CallExpression | ts.NewExpression): string {
  const { expression: callee } = call;
  return isLogging(call) ? "log" : lastNameOf(callee);
}

function isInput(name: ts.Identifier, arm: readonly ts.Node[], tables: Tables): boolean {
  const variable = tables.scopes.localOf(name);
  return variable !== undefined && !liesIn(variable, arm);
}

function liesIn(node: ts.Node, arm: readonly ts.Node[]): boolean {
  return node.pos >= (arm[0]?.pos ?? Infinity) && node.end <= (arm.at(-1)?.end ?? 0);
}

/** In `length * width` or `size * size`, a length is a measure, and no count of items. */
function isProduct({ left, operatorToken: { kind }, right }: ts.BinaryExpression): boolean {
  if (kind === ts.SyntaxKind.AsteriskAsteriskToken) return !ts.isNumericLiteral(left);
  return kind === ts.SyntaxKind.AsteriskToken && !ts.isNumericLiteral(left) && !ts.isNumericLiteral(right);
}
