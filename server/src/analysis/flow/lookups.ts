import { isSameExpression } from "../../syntax/case-test";
import { ts } from "../../syntax/compiler";
import { innermost, outermost } from "../../syntax/transparent";
import { findAll, isWithin, runsInPlace } from "../../syntax/tree";
import { type Compilation, isInTest } from "../compilation";
import { declarationsAt } from "../symbols";
import { canComplete } from "./exits";
import { unnarrowedTypeOf } from "./narrowing";
import { sourcesOf } from "./sources";

/** A lookup by index or key that the value may come from. It can find nothing, whatever its type says. */
export function uncheckedLookupBehind(code: Compilation, value: ts.Expression): ts.Node | undefined {
  const { checker } = code;
  if (code.project.options.noUncheckedIndexedAccess) return undefined;
  const type = unnarrowedTypeOf(code, value);
  // `sourcesOf` also leads from an element to its collection. A lookup that gave the collection says nothing about the
  // element.
  const isTheValue = (node: ts.Node): boolean => {
    if (!ts.isExpression(node) && !ts.isBindingElement(node)) return true;
    const own = checker.getTypeAtLocation(node);
    return checker.isTypeAssignableTo(checker.getAwaitedType(own) ?? own, type);
  };
  const reached = new Set<ts.Node>([value]);
  for (const node of reached) {
    // A test controls the contents of its collections, so its lookups are taken to succeed.
    if (isInTest(code, node) !== isInTest(code, value)) continue;
    if (ts.isExpression(node) && isKnownPresent(code, node)) continue;
    if (mayFindNothing(code, node)) return node;
    if (ts.isElementAccessExpression(node)) continue;
    for (const source of sourcesOf(code, node).filter(isTheValue)) reached.add(source);
  }
  return undefined;
}

function mayFindNothing(code: Compilation, node: ts.Node): boolean {
  const { checker } = code;
  if (ts.isBindingElement(node)) {
    const { parent: pattern } = node;
    const isOfList = ts.isArrayBindingPattern(pattern) && checker.isArrayType(checker.getTypeAtLocation(pattern));
    return (
      isOfList && !node.initializer && !isSpelledOut(code, pattern.parent.initializer, pattern.elements.indexOf(node))
    );
  }
  if (!ts.isElementAccessExpression(node) && !ts.isPropertyAccessExpression(node)) return false;
  const whole = checker.getTypeAtLocation(node.expression).getNonNullableType();
  if (checker.getIndexInfosOfType(whole).length === 0) return false;
  if (ts.isPropertyAccessExpression(node)) return !whole.getProperty(node.name.text);
  const key = innermost(node.argumentExpression);
  if (!ts.isLiteralExpression(key)) return !isLoopKey(code, key, node.expression);
  return !whole.getProperty(key.text) && !isSpelledOut(code, node.expression, Number(key.text));
}

/** Whether the list is written with an element at the index. */
function isSpelledOut(code: Compilation, list: ts.Expression | undefined, index: number): boolean {
  const written = list && (declarationsAt(code, list).find(ts.isVariableDeclaration)?.initializer ?? list);
  if (!written || !ts.isArrayLiteralExpression(written)) return false;
  return written.elements.filter((it) => !ts.isSpreadElement(it)).length > index;
}

/** The counter or key of a loop over the same collection. */
function isLoopKey(code: Compilation, key: ts.Expression, collection: ts.Expression): boolean {
  const loop = ts.isIdentifier(key) ? declarationsAt(code, key)[0]?.parent.parent : undefined;
  if (!loop || !ts.isIterationStatement(loop, false)) return false;
  return findAll(loop, ts.isExpression, (it) => it !== loop.statement).some((it) => isSameExpression(it, collection));
}

/**
 * Whether the value is asserted with `!`, has a fallback, or is only reached after code that rules out a missing one.
 */
function isKnownPresent(code: Compilation, value: ts.Expression): boolean {
  const { parent: user } = outermost(value);
  const hasAlternative =
    ts.isBinaryExpression(user) && isWithin(value, user.left) && /^(\?\?|\|\|)=?$/.test(user.operatorToken.getText());
  if (ts.isNonNullExpression(value) || hasAlternative) return true;
  const settles = (statement: ts.Statement): boolean =>
    ts.isIfStatement(statement) && asksFor(statement.expression, value, "absent")
      ? !canComplete(code.checker, [statement.thenStatement])
      : failsWithout(value, statement);
  for (let node: ts.Node = value; !ts.isSourceFile(node) && !ts.isFunctionLike(node); node = node.parent) {
    const { parent, pos } = node;
    if (ts.isIfStatement(parent) && parent.thenStatement === node && asksFor(parent.expression, value, "present")) {
      return true;
    }
    if (ts.isBlock(parent) && parent.statements.some((it) => it.end <= pos && settles(it))) return true;
  }
  return false;
}

/** `present` for a condition that holds only with the value, and `absent` for one that always holds without it. */
function asksFor(condition: ts.Expression, value: ts.Expression, state: "present" | "absent"): boolean {
  const node = innermost(condition);
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken) {
    return asksFor(node.operand, value, state === "present" ? "absent" : "present");
  }
  if (!ts.isBinaryExpression(node)) return state === "present" && isSameExpression(node, value);
  const operator = node.operatorToken.getText();
  if (operator === (state === "present" ? "&&" : "||")) {
    return asksFor(node.left, value, state) || asksFor(node.right, value, state);
  }
  if (operator === "instanceof") return state === "present" && isSameExpression(node.left, value);
  const comparison = state === "present" ? /^(!==?undefined|!=null)$/ : /^(===?undefined|==null)$/;
  return isSameExpression(node.left, value) && comparison.test(operator + node.right.getText());
}

/** Whether a simple statement or an expression always reads a member of the value, and so throws where it is missing. */
export function failsWithout(value: ts.Expression, node: ts.Node): boolean {
  const alwaysRuns = (it: ts.Node): boolean =>
    runsInPlace(it) &&
    !ts.isConditionalExpression(it) &&
    !ts.isOptionalChain(it) &&
    !(ts.isBinaryExpression(it) && /^(\?\?|\|\||&&)/.test(it.operatorToken.getText()));
  const isSimple = [
    ts.isExpression,
    ts.isExpressionStatement,
    ts.isVariableStatement,
    ts.isReturnStatement,
    ts.isThrowStatement,
  ].some((test) => test(node));
  const accesses = isSimple && alwaysRuns(node) ? findAll(node, ts.isPropertyAccessExpression, alwaysRuns) : [];
  return accesses.some((it) => !it.questionDotToken && isSameExpression(it.expression, value));
}
