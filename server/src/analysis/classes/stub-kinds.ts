import { ts } from "../../syntax/compiler";
import { alwaysThrows, soleCallOf, type StubKind, stubKindOf } from "../../syntax/stubs";
import { innermost } from "../../syntax/transparent";
import { isConstant } from "../../syntax/tree";
import type { Compilation } from "../compilation";
import { declarationsAt, hasBody, implementationCalledBy } from "../symbols";

/** How a member avoids doing its job, also by way of a helper that never returns. */
export function stubKindOfMember(code: Compilation, member: ts.Node): StubKind | undefined {
  const routine = routineOf(code, member);
  if (!routine) return undefined;
  const call = soleCallOf(routine);
  const callee = call && implementationCalledBy(code, call);
  const kind = stubKindOf(routine);
  if (kind || !callee) return kind;
  const returnsNever = (code.checker.getTypeAtLocation(call).flags & ts.TypeFlags.Never) !== 0 && endsInThrow(callee);
  const isFinal = ts.getCombinedModifierFlags(callee) & (ts.ModifierFlags.Static | ts.ModifierFlags.Private);
  const isOverridable = ts.isClassLike(callee.parent) && !isFinal && !callee.name?.getText().startsWith("#");
  return alwaysThrows({ stub: stubKindOf(callee), returnsNever, isOverridable }) ? "throws" : undefined;
}

function endsInThrow({ body }: ts.FunctionLikeDeclaration): boolean {
  const last = body && ts.isBlock(body) ? body.statements.at(-1) : undefined;
  return last !== undefined && ts.isThrowStatement(last);
}

/** The code behind a member: its own, that of a constant that it names, or what a call such as `refuse("x")` makes. */
function routineOf(
  code: Compilation,
  node: ts.Node | undefined,
  seen: readonly ts.Node[] = [],
): ts.FunctionLikeDeclaration | undefined {
  if (!node || seen.includes(node)) return undefined;
  if (hasBody(node)) return node;
  const next = (it: ts.Node | undefined): ts.FunctionLikeDeclaration | undefined =>
    routineOf(code, it, [...seen, node]);
  if (ts.isShorthandPropertyAssignment(node)) return next(node.name);
  if (ts.isIdentifier(node)) return next(declarationsAt(code, node)[0]);
  if (ts.isCallExpression(node)) {
    const body = node.arguments.every(ts.isLiteralExpression) ? implementationCalledBy(code, node)?.body : undefined;
    const [only, another] = body && ts.isBlock(body) ? body.statements : [];
    const made = only && !another && ts.isReturnStatement(only) ? only.expression : body;
    return made && hasBody(made) ? made : undefined;
  }
  const hasValue =
    ts.isPropertyAssignment(node) ||
    ts.isPropertyDeclaration(node) ||
    (ts.isVariableDeclaration(node) && isConstant(node));
  const value = hasValue ? (node as ts.HasExpressionInitializer).initializer : undefined;
  return next(value && innermost(value));
}
