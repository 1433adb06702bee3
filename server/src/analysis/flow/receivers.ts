// Which of our own parameters an argument arrives in.
import { ts } from "../../syntax/compiler";
import { valueParametersOf } from "../../syntax/signatures";
import { innermost } from "../../syntax/transparent";
import { hasModifier } from "../../syntax/tree";
import { ADDS_TO_ARRAY, LANGUAGE_TYPINGS, PASSES_THIS } from "../../vocabulary/standard-library";
import { hasOwnSource } from "../classes/class-reach";
import { counterpartsOfParameter, namesakesOf } from "../classes/counterparts";
import type { Compilation } from "../compilation";
import { requiredBy } from "../references";
import { declarationsAt, hasBody } from "../symbols";

export type Call = ts.CallExpression | ts.NewExpression;

/** Undefined where the call may run code that we do not have. */
export function receiversOf(code: Compilation, call: Call, argument: ts.Node): ts.ParameterDeclaration[] | undefined {
  const callee = innermost(call.expression);
  const index = call.arguments?.findIndex((it) => it === argument) ?? 0;
  const parametersOf = (signature: ts.SignatureDeclaration, position: number): ts.ParameterDeclaration[] => {
    const parameters = valueParametersOf(signature);
    const last = ts.isSpreadElement(argument) ? undefined : position + 1;
    const given = parameters.filter((it, at) => (at >= position || it.dotDotDotToken) && at < (last ?? Infinity));
    return given.flatMap((it) => [it, ...counterpartsOfParameter(code, it)]);
  };
  const signature = code.checker.getResolvedSignature(call)?.declaration;
  if (signature && ts.isFunctionLike(signature) && hasOwnSource(code, signature)) {
    const isAmbient = ts.findAncestor(signature, (it) => hasModifier(it, ts.SyntaxKind.DeclareKeyword)) !== undefined;
    const receivers = parametersOf(signature, index);
    // A signature that takes anything, and that none of our code implements, stands for code that we do not have.
    const isOpen =
      ts.isMethodSignature(signature) && receivers.length > 0 && !receivers.some((it) => hasBody(it.parent));
    return isAmbient || (isOpen && receivers.some(takesAnything)) ? undefined : receivers;
  }
  if (!ts.isPropertyAccessExpression(callee)) {
    // `new type(…)` on a parameter is a container of the project's own. The constructors that it calls are found by
    // their parameters' types instead.
    return ts.isNewExpression(call) && !signature && declarationsAt(code, callee).some(ts.isParameter) ? [] : undefined;
  }
  if (PASSES_THIS.test(callee.name.text)) {
    const targets = code.checker.getTypeAtLocation(callee.expression).getCallSignatures();
    const own = targets.flatMap((it) => it.declaration ?? []).filter((it) => hasOwnSource(code, it));
    if (own.length > 0) return own.filter(ts.isFunctionLike).flatMap((it) => parametersOf(it, index - 1));
  }
  if (signature || isImported(code, callee)) return undefined;
  const methods = namesakesOf(code, callee.name.text).filter((it) => hasBody(it));
  return methods.length > 0 ? methods.flatMap((it) => parametersOf(it, index)) : undefined;
}

/** Whether the callee is declared by the language or the platform. An untyped `push` is taken to be an array's. */
export function isCallOfLanguage(code: Compilation, call: Call): boolean {
  const signature = code.checker.getResolvedSignature(call)?.declaration;
  if (signature) return LANGUAGE_TYPINGS.test(signature.getSourceFile().fileName);
  const callee = innermost(call.expression);
  return ts.isPropertyAccessExpression(callee) && ADDS_TO_ARRAY.test(callee.name.text);
}

function takesAnything({ type }: ts.ParameterDeclaration): boolean {
  return !type || /^(any|unknown|object)\b/.test(type.getText());
}

/** Whether the expression starts from an import that has no types, or from a global that nothing declares. */
function isImported(code: Compilation, node: ts.Expression): boolean {
  if (ts.isPropertyAccessExpression(node) || ts.isCallOrNewExpression(node)) return isImported(code, node.expression);
  if (!ts.isIdentifier(node)) return false;
  return declarationsAt(code, node).every(
    (it) =>
      ts.findAncestor(it, ts.isImportDeclaration) ??
      (ts.isVariableDeclaration(it) && it.initializer && (requiredBy(it) ?? isBuiltFromImport(code, it.initializer))),
  );
}

function isBuiltFromImport(code: Compilation, value: ts.Expression): boolean {
  return ts.isNewExpression(value) && isImported(code, value.expression);
}
