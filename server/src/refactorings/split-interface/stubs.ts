import type { Compilation } from "../../analysis/compilation";
import { declarationsAt, hasBody, implementationCalledBy } from "../../analysis/symbols";
import { isHookName } from "../../facts/member-families";
import { ts } from "../../syntax/compiler";
import { soleCallOf, type StubKind, stubKindOf } from "../../syntax/stubs";
import { innermost } from "../../syntax/transparent";
import { decoratorsOf, hasModifier } from "../../syntax/tree";
import type { Implementer } from "./whole";

/**
 * What an implementer makes of a member. A `stub` shows that it cannot do it. `filler` may be a fair answer, such as an
 * empty hook or `return false`, and only goes together with a stub. `open` leaves it to subclasses.
 */
export type Effort = "real" | "stub" | "filler" | "open";

export function effortOf(code: Compilation, { members }: Implementer, name: string): Effort {
  const declarations = members.get(name) ?? [];
  if (declarations.some((it) => hasModifier(it, ts.SyntaxKind.AbstractKeyword))) return "open";
  if (declarations.some((it) => decoratorsOf(it).length > 0)) return "real";
  const isOverload = (it: ts.Node): boolean => ts.isMethodDeclaration(it) && !it.body;
  const kinds = declarations.filter((it) => !isOverload(it)).map((it) => kindOf(code, it));
  if (kinds.includes(undefined)) return "real";
  const isTelling = (kind: StubKind | undefined): boolean =>
    kind === "throws" || (kind !== "constant" && !isHookName(name));
  return kinds.some(isTelling) ? "stub" : "filler";
}

function kindOf(code: Compilation, member: ts.Node): StubKind | undefined {
  const routine = routineOf(code, member);
  if (!routine) return undefined;
  const call = soleCallOf(routine);
  const callee = call && implementationCalledBy(code, call);
  const neverReturns = call && code.checker.getTypeAtLocation(call).flags & ts.TypeFlags.Never;
  return (
    stubKindOf(routine) ??
    (callee && (stubKindOf(callee) === "throws" || (neverReturns && endsInThrow(callee))) ? "throws" : undefined)
  );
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
  const isConstant = ts.isVariableDeclaration(node) && ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const;
  const hasValue = ts.isPropertyAssignment(node) || ts.isPropertyDeclaration(node) || isConstant;
  const value = hasValue ? (node as ts.HasExpressionInitializer).initializer : undefined;
  return next(value && innermost(value));
}
