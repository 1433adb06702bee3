import { LOG_LEVEL } from "../vocabulary/member-names";
import { wordsOf } from "../vocabulary/words";
import { ts } from "./compiler";
import { innermost } from "./transparent";

/**
 * How a body avoids doing its job.
 * - `throws`: it can only throw, or reject with, an error of its own making. Logging first changes nothing.
 * - `empty`: it does nothing and yields nothing.
 * - `constant`: it only returns a blank, such as `null`, `false`, `0`, `""`, `[]`, or an object of nothing but blanks.
 * - `declines`: it only logs, or answers in words, that it cannot.
 */
export type StubKind = "throws" | "empty" | "constant" | "declines";

const REFUSAL = /\b(can ?not|\w+n['’]t|not|unsupported|unimplemented|unable|never|no need|ha(s|ve) no)\b/i;
const INABILITY = /\b(?:can ?not|do(?:es)? not|\w+n['’]t) (\w+)/i;

export function stubKindOf(routine: ts.FunctionLikeDeclaration): StubKind | undefined {
  const { body } = routine;
  if (!body) return undefined;
  if (!ts.isBlock(body)) return isLogging(body) ? declining([body]) : stubKindOfResult(body, routine);
  const logs = body.statements.filter(isLoggingStatement).map((statement) => statement.expression);
  const [only, another] = effectiveStatements(body);
  if (another) return undefined;
  let kind: StubKind | undefined;
  if (!only) kind = "empty";
  else if (ts.isThrowStatement(only)) kind = isOwnError(only.expression, routine) ? "throws" : undefined;
  else if (ts.isReturnStatement(only)) kind = only.expression ? stubKindOfResult(only.expression, routine) : "empty";
  else if (awaitsRejection(only, routine)) kind = "throws";
  return kind && kind !== "throws" && logs.length > 0 ? declining(logs) : kind;
}

/**
 * Whether a call of a helper is sure to throw, which makes a body that only calls it a `throws` stub. A throwing method
 * that can be overridden does not count, because it may be a step that a subclass fills in.
 */
export function alwaysThrows(helper: { stub?: StubKind; returnsNever: boolean; isOverridable: boolean }): boolean {
  return helper.returnsNever || (helper.stub === "throws" && !helper.isOverridable);
}

/** The call that is the whole of a body. */
export function soleCallOf({ body }: ts.FunctionLikeDeclaration): ts.CallExpression | undefined {
  if (!body) return undefined;
  let result: ts.Expression | undefined;
  if (ts.isBlock(body)) {
    const [only, another] = effectiveStatements(body);
    if (only && !another && (ts.isReturnStatement(only) || ts.isExpressionStatement(only))) result = only.expression;
  } else result = body;
  const call = result && awaited(result);
  return call && ts.isCallExpression(call) ? call : undefined;
}

/** `console.log(...)`, `logger.warn(...)`, `this.log.info(...)` and their like. */
export function isLogging(expression: ts.Expression): expression is ts.CallExpression {
  if (!ts.isCallExpression(expression) || !ts.isPropertyAccessExpression(expression.expression)) return false;
  const receiver = expression.expression.expression;
  const name = ts.isPropertyAccessExpression(receiver) ? receiver.name : receiver;
  if (!ts.isMemberName(name) || !/^[#_]?(console|log|logger)$/i.test(name.text)) return false;
  return LOG_LEVEL.test(expression.expression.name.text);
}

function isLoggingStatement(node: ts.Statement): node is ts.ExpressionStatement & { expression: ts.CallExpression } {
  return ts.isExpressionStatement(node) && isLogging(node.expression);
}

/** The first two statements that matter: not logging, `void unused`, the making of an error, or behind a `throw`. */
function effectiveStatements(body: ts.Block): ts.Statement[] {
  const found: ts.Statement[] = [];
  const last = body.statements.at(-1);
  const endsInThrow = last !== undefined && ts.isThrowStatement(last);
  for (const statement of body.statements) {
    if (endsInThrow && preparesError(statement, last)) continue;
    if (ts.isEmptyStatement(statement) || isLoggingStatement(statement) || isDiscard(statement)) continue;
    found.push(statement);
    if (found.length === 2 || ts.isThrowStatement(statement)) break;
  }
  return found;
}

/** `const text = "..."`, `const error = new Error(text)`, or `error.code = 1` on what is thrown. */
function preparesError(statement: ts.Statement, { expression: thrown }: ts.ThrowStatement): boolean {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.every(
      ({ initializer: value }) =>
        value && (ts.isStringLiteralLike(value) || ts.isTemplateExpression(value) || ts.isNewExpression(value)),
    );
  }
  const target =
    ts.isExpressionStatement(statement) && ts.isBinaryExpression(statement.expression) && statement.expression.left;
  return target && ts.isPropertyAccessExpression(target) && target.expression.getText() === thrown.getText();
}

/** `new Promise((_, reject) => reject(...))`. */
function onlyRejects({ expression, arguments: values }: ts.NewExpression): boolean {
  const executor = values?.[0];
  if (expression.getText() !== "Promise" || !executor || !ts.isArrowFunction(executor)) return false;
  const reject = executor.parameters[1]?.name.getText();
  return reject !== undefined && soleCallOf(executor)?.expression.getText() === reject;
}

function awaitsRejection(node: ts.Statement, routine: ts.FunctionLikeDeclaration): boolean {
  if (!ts.isExpressionStatement(node) || !ts.isAwaitExpression(node.expression)) return false;
  return stubKindOfResult(node.expression, routine) === "throws";
}

/** `void unused;`, which only quiets the compiler. */
export function isDiscard(node: ts.Statement): boolean {
  return (
    ts.isExpressionStatement(node) &&
    ts.isVoidExpression(node.expression) &&
    ts.isIdentifier(node.expression.expression)
  );
}

function declining(logs: readonly ts.CallExpression[]): StubKind | undefined {
  return logs.every((log) => log.arguments.some((text) => REFUSAL.test(text.getText()))) ? "declines" : undefined;
}

function stubKindOfResult(result: ts.Expression, routine: ts.FunctionLikeDeclaration): StubKind | undefined {
  const node = awaited(result);
  if (ts.isIdentifier(node)) return node.text === "undefined" ? "empty" : undefined;
  if (ts.isVoidExpression(node)) return ts.isNumericLiteral(node.expression) ? "empty" : undefined;
  if (ts.isStringLiteralLike(node) && isExcuse(node.text, routine)) return "declines";
  if (ts.isNewExpression(node)) return onlyRejects(node) ? "throws" : undefined;
  if (!ts.isCallExpression(node)) return isBlank(node) ? "constant" : undefined;
  const { expression: callee, arguments: values } = node;
  if (!ts.isPropertyAccessExpression(callee) || !ts.isIdentifier(callee.expression)) return undefined;
  if (callee.expression.text !== "Promise") return undefined;
  if (callee.name.text === "reject") return !values[0] || isOwnError(values[0], routine) ? "throws" : undefined;
  if (callee.name.text !== "resolve") return undefined;
  return values[0] ? stubKindOfResult(values[0], routine) : "empty";
}

/** "Penguins cannot fly", as the result of `fly`. */
function isExcuse(text: string, { name }: ts.FunctionLikeDeclaration): boolean {
  const [verb] = name && ts.isIdentifier(name) ? wordsOf(name.text) : [];
  return verb !== undefined && INABILITY.exec(text)?.[1]?.toLowerCase() === verb;
}

function isBlank(node: ts.Expression): boolean {
  if (ts.isArrayLiteralExpression(node)) return node.elements.length === 0;
  if (ts.isObjectLiteralExpression(node)) {
    return node.properties.every((it) => ts.isPropertyAssignment(it) && isBlank(innermost(it.initializer)));
  }
  if (ts.isStringLiteralLike(node)) return node.text === "";
  if (ts.isNumericLiteral(node)) return node.text === "0";
  return node.kind === ts.SyntaxKind.NullKeyword || node.kind === ts.SyntaxKind.FalseKeyword;
}

/** Whether the function makes the error itself. Rethrowing an argument or a stored error, even as a `cause`, is no stub. */
function isOwnError(thrown: ts.Expression, routine: ts.FunctionLikeDeclaration): boolean {
  const node = innermost(thrown);
  if (ts.isPropertyAccessExpression(node)) return node.expression.kind !== ts.SyntaxKind.ThisKeyword;
  const passed = ts.isNewExpression(node) ? causeOf(node) : node;
  if (!passed || !ts.isIdentifier(passed)) return true;
  return !routine.parameters.some(({ name }) => ts.isIdentifier(name) && name.text === passed.text);
}

function causeOf({ arguments: values }: ts.NewExpression): ts.Node | undefined {
  const options = values?.find(ts.isObjectLiteralExpression)?.properties;
  const cause = options?.find(({ name }) => name?.getText() === "cause");
  return cause && ts.isPropertyAssignment(cause) ? cause.initializer : cause?.name;
}

function awaited(expression: ts.Expression): ts.Expression {
  const node = innermost(expression);
  return ts.isAwaitExpression(node) ? awaited(node.expression) : node;
}
