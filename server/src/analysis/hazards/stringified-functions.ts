// A function whose source text is sent to a browser page or a worker runs without the module that it stands in.
import { ts } from "../../syntax/compiler";
import { valueParametersOf } from "../../syntax/signatures";
import { outermost } from "../../syntax/transparent";
import { RUNS_FUNCTION_ELSEWHERE } from "../../vocabulary/object-handling";
import { type Compilation, isOwn } from "../compilation";
import { usesOfVariable } from "../flow/data-flow";
import { expressionOf, referencesTo } from "../references";
import { implementationCalledBy } from "../symbols";

/** A place that turns the function into text, or gives it to a library that does. */
export function stringificationOf(code: Compilation, routine: ts.SignatureDeclaration): ts.Node | undefined {
  const values = new Set<ts.Node>(ts.isFunctionDeclaration(routine) ? usesOf(code, routine) : [routine]);
  for (const value of values) {
    const node = outermost(value);
    const { parent } = node;
    if (isTurnedIntoText(node)) return value;
    if (ts.isVariableDeclaration(parent)) for (const use of usesOf(code, parent)) values.add(use);
    // As in `executeScript({ func })`.
    const isProperty = ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent);
    const argument = isProperty ? parent.parent : node;
    const call = argument.parent;
    const index = ts.isCallExpression(call) ? call.arguments.findIndex((it) => it === argument) : -1;
    if (!ts.isCallExpression(call) || index < 0) continue;
    const callee = implementationCalledBy(code, call);
    if (!callee || !isOwn(code, callee)) {
      if (RUNS_FUNCTION_ELSEWHERE.test(call.expression.getText())) return value;
    } else if (!isProperty) {
      const parameter = valueParametersOf(callee)[index];
      for (const use of parameter ? usesOfVariable(code, parameter) : []) values.add(use);
    }
  }
  return undefined;
}

function usesOf(code: Compilation, declaration: ts.FunctionDeclaration | ts.VariableDeclaration): ts.Node[] {
  return referencesTo(code, declaration).map(expressionOf);
}

/** `run.toString()`, `String(run)`, `` `(${run})()` `` or `"(" + run`. A tag gets the function itself. */
function isTurnedIntoText({ parent }: ts.Node): boolean {
  if (ts.isPropertyAccessExpression(parent)) return parent.name.text === "toString";
  if (ts.isCallExpression(parent)) return parent.expression.getText() === "String";
  if (ts.isTemplateSpan(parent)) return !ts.isTaggedTemplateExpression(parent.parent.parent);
  return ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.PlusToken;
}
