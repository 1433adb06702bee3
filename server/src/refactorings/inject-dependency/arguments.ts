// When the `new` that moves to the callers reads a parameter of its function, each caller needs that argument twice.
import type { Compilation } from "../../analysis/compilation";
import type { Call } from "../../analysis/flow/callers";
import { usesOfVariable } from "../../analysis/flow/data-flow";
import { effectsOf, orderMatters } from "../../analysis/flow/effects";
import { mayBeMissing } from "../../analysis/flow/narrowing";
import { declarationsAt } from "../../analysis/symbols";
import { copy } from "../../edits/declarations/copy";
import { claimLocalName } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { ts } from "../../syntax/compiler";
import { positionOf } from "../../syntax/signatures";
import { innermost } from "../../syntax/transparent";
import { findAll, isAssignment, isBinding, isLiteralValue, isThis, isWritten, runsInPlace } from "../../syntax/tree";
import { guards } from "./timing";

const namesGiven = new WeakMap<Editor, Map<ts.Node, string>>();

/**
 * The argument that the call gives the parameter, if evaluating it again after the other arguments gives the same
 * value.
 */
export function repeatedArgument(
  { code }: Editor,
  call: Call,
  parameter: ts.ParameterDeclaration,
): ts.Expression | undefined {
  const written = call.arguments ?? [];
  const index = positionOf(parameter);
  if (written.slice(0, index + 1).some(ts.isSpreadElement)) return undefined;
  const { initializer } = parameter;
  const argument = written[index];
  if (!argument) return initializer && isLiteralValue(initializer) ? initializer : undefined;
  if (isLiteralValue(argument)) return argument.getText() === "undefined" && initializer ? undefined : argument;
  if (!isPlainRead(code, argument) || maySelectDefault(code, argument, parameter)) return undefined;
  const later = written.slice(index + 1);
  const isWrittenLater = later.some((it) => findAll(it, ts.isExpression, runsInPlace).some(isWritten));
  return isWrittenLater || orderMatters(effectsOf(code, later), effectsOf(code, argument)) ? undefined : argument;
}

/**
 * Whether a closure in the construction can read the argument: it must not change later, or be hidden by a name there.
 */
export function isSafeInClosure(code: Compilation, construction: ts.Node, argument: ts.Expression): boolean {
  if (!ts.isIdentifier(argument)) return isLiteralValue(argument);
  const isHidden = findAll(construction, isBinding).some((it) => it.name.getText() === argument.text);
  const variables = declarationsAt(code, argument).filter(isBinding);
  return !isHidden && !variables.some((it) => usesOfVariable(code, it).some(isWritten));
}

/** Whether the expression only reads variables and plain properties, so that it has no effect and creates no object. */
function isPlainRead(code: Compilation, expression: ts.Expression): boolean {
  const node = innermost(expression);
  const areAll = (...parts: ts.Expression[]): boolean => parts.every((it) => isPlainRead(code, it));
  if (ts.isPropertyAccessExpression(node)) {
    return !declarationsAt(code, node).some(ts.isAccessor) && areAll(node.expression);
  }
  if (ts.isElementAccessExpression(node)) return areAll(node.expression, node.argumentExpression);
  if (ts.isTemplateExpression(node)) return areAll(...node.templateSpans.map((it) => it.expression));
  if (ts.isConditionalExpression(node)) return areAll(node.condition, node.whenTrue, node.whenFalse);
  if (ts.isBinaryExpression(node)) return !isWritten(node.left) && areAll(node.left, node.right);
  return ts.isIdentifier(node) || isThis(node) || isLiteralValue(node);
}

/** Moves the argument into a constant above the call's statement, if nothing can tell, and returns its name. */
export function namedArgument(editor: Editor, call: Call, parameter: ts.ParameterDeclaration): string | undefined {
  const { code } = editor;
  const index = positionOf(parameter);
  const argument = call.arguments?.[index];
  if (!argument || call.arguments.slice(0, index + 1).some(ts.isSpreadElement)) return undefined;
  const given = namesGiven.get(editor) ?? new Map<ts.Node, string>();
  if (given.has(argument)) return given.get(argument);
  const statement = statementToPrecede(code, argument);
  if (!statement || maySelectDefault(code, argument, parameter)) return undefined;
  const name = claimLocalName(editor, statement.parent, [
    parameter.name.getText(),
    `${parameter.name.getText()}Argument`,
  ]);
  namesGiven.set(editor, given.set(argument, name));
  // A literal took its type from the parameter.
  const isLiteral = ts.isObjectLiteralExpression(argument) || ts.isArrayLiteralExpression(argument);
  const type = isLiteral && parameter.type ? `: ${copy(editor, parameter.type, statement)}` : "";
  const value = copy(editor, argument, statement);
  editor.insertBefore(statement, `const ${name}${type} = ${value}${editor.style(statement).semicolon}`);
  editor.replace(argument, name);
  return name;
}

/**
 * The statement around the argument, if it always evaluates the argument once and does nothing before whose order
 * matters.
 */
function statementToPrecede(code: Compilation, argument: ts.Expression): ts.Statement | undefined {
  const earlier: ts.Node[] = [];
  let node: ts.Node = argument;
  for (; !ts.isStatement(node); node = node.parent) {
    const { parent, pos } = node;
    if (ts.isFunctionLike(parent) || ts.isClassElement(parent) || guards(parent, node)) return undefined;
    if (ts.isVariableDeclarationList(parent) && parent.declarations[0] !== node) return undefined;
    if (ts.isBinaryExpression(parent) && isAssignment(parent) && isPlainRead(code, parent.left)) continue;
    ts.forEachChild(parent, (child) => void (child.end <= pos && earlier.push(child)));
  }
  const isPlain = ts.isExpressionStatement(node) || ts.isVariableStatement(node) || ts.isReturnStatement(node);
  if (!isPlain || !("statements" in node.parent)) return undefined;
  const [before, own] = [effectsOf(code, earlier), effectsOf(code, argument)];
  const writes = [...earlier, argument].some((it) => findAll(it, ts.isExpression, runsInPlace).some(isWritten));
  return writes || orderMatters(before, own) ? undefined : node;
}

function maySelectDefault(code: Compilation, argument: ts.Expression, parameter: ts.ParameterDeclaration): boolean {
  return parameter.initializer !== undefined && mayBeMissing(code, code.checker.getTypeAtLocation(argument), false);
}
