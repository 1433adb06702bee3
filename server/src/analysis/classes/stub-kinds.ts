import { isHookName } from "../../facts/queries/member-families";
import { isAbstract } from "../../syntax/class-members";
import { isOverloadSignature } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { alwaysThrows, soleCallOf, type StubKind, stubKindOf } from "../../syntax/stubs";
import { innermost } from "../../syntax/transparent";
import { decoratorsOf, isConstant } from "../../syntax/tree";
import type { Compilation } from "../compilation";
import { declarationsAt, hasBody, implementationCalledBy } from "../symbols";

/** The declarations of each member that an object has, whether its class declares or inherits them. */
type MemberDeclarations = ReadonlyMap<string, readonly ts.Node[]>;

/**
 * What a class or object literal does about one member of its interface.
 * - `implemented`: the member does real work.
 * - `stub`: its body shows that the object cannot do the job.
 * - `default`: it does nothing, which may be a valid answer, as with an empty hook or `return false`.
 * - `abstract`: subclasses decide.
 */
export type Support = "implemented" | "stub" | "default" | "abstract";

export function supportOf(code: Compilation, members: MemberDeclarations, name: string): Support {
  const declarations = members.get(name) ?? [];
  if (declarations.length === 0) return "default";
  if (declarations.some(isAbstract)) return "abstract";
  const kind = stubKindOfMember(code, declarations);
  if (kind === "throws") return "stub";
  if (kind === undefined || isUnfinished(code, members)) return "implemented";
  return kind === "constant" || isHookName(name) ? "default" : "stub";
}

/**
 * Whether no method has real code yet, and some throw. In such a draft, the methods that throw are the ones that the
 * class cannot support, and the empty ones are still to be written.
 */
function isUnfinished(code: Compilation, members: MemberDeclarations): boolean {
  const isMethod = (it: ts.Node): boolean =>
    ts.isFunctionLike(it) || code.checker.getTypeAtLocation(it).getCallSignatures().length > 0;
  const kinds = [...members.values()].filter((it) => it.some(isMethod)).map((it) => stubKindOfMember(code, it));
  return !kinds.includes(undefined) && kinds.includes("throws");
}

/**
 * How a member avoids doing its job, given all its declarations: its overloads, or its getter and setter. It is no stub
 * if one of them does real work, or has a decorator, which may supply the real code.
 */
export function stubKindOfMember(code: Compilation, declarations: readonly ts.Node[]): StubKind | undefined {
  if (declarations.some((it) => decoratorsOf(it).length > 0)) return undefined;
  const kinds = new Set(declarations.filter((it) => !isOverloadSignature(it)).map((it) => stubKindOfCode(code, it)));
  if (kinds.has(undefined)) return undefined;
  return kinds.size > 1 ? "declines" : [...kinds][0];
}

/** Adds to `stubKindOf` what takes the type checker: a body that only calls a helper which never returns. */
function stubKindOfCode(code: Compilation, member: ts.Node): StubKind | undefined {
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

/**
 * The function behind a member: its own body, that of a constant it names, or the one that a call like `refuse("x")`
 * returns.
 */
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
