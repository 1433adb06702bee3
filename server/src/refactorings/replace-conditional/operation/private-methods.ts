// The private methods of the host's class that only the arms call. They leave the class with the arms, as functions.
// Otherwise each would have to be passed to the new code, and the next case would add another one to the class.
import { isSuperUse } from "../../../analysis/classes/class-reach";
import type { Compilation } from "../../../analysis/compilation";
import { mayRunLater } from "../../../analysis/flow/data-flow";
import { thisOwnerOf, thisUsesIn } from "../../../analysis/flow/this-uses";
import { expressionOf, referencesTo } from "../../../analysis/references";
import { declarationsAt } from "../../../analysis/symbols";
import { classNameOf, isStatic, memberNameOf } from "../../../syntax/class-members";
import { ts } from "../../../syntax/compiler";
import { decoratorsOf, findAll, hasModifier, isThis, withinAny } from "../../../syntax/tree";

export interface PrivateMethod {
  readonly declaration: ts.MethodDeclaration;
  readonly calls: readonly ts.CallExpression[];
  /** It uses `this`, or calls a method that does, so the function takes what stands for the host. */
  readonly needsHost: boolean;
}

export function privateMethodsOnlyCalledIn(code: Compilation, nodes: readonly ts.Node[]): PrivateMethod[] {
  const owner = nodes[0] && thisOwnerOf(nodes[0])?.parent;
  if (!owner || !ts.isClassDeclaration(owner) || owner.typeParameters || !ts.isSourceFile(owner.parent)) return [];
  const found = new Map<ts.MethodDeclaration, ts.CallExpression[]>();
  // A method is looked at again whenever another of its callers turns out to move.
  const pending = [...nodes];
  let isMoved = withinAny(nodes);
  for (const node of pending) {
    for (const { expression } of findAll(node, ts.isCallExpression)) {
      const [method, overload] = ts.isPropertyAccessExpression(expression) ? declarationsAt(code, expression) : [];
      if (!method || overload || !canBeFunction(method, owner) || found.has(method)) continue;
      const calls = referencesTo(code, method).map((it) => plainCallOf(it, method, owner));
      const isOwn = (call: ts.CallExpression | undefined): call is ts.CallExpression =>
        call !== undefined && (isMoved(call) || withinAny([method])(call)) && !mayRunLater(call, pending);
      if (!calls.every(isOwn)) continue;
      found.set(method, calls);
      pending.push(...codeOf(method));
      isMoved = withinAny(pending);
    }
  }
  return withNeedOfHost(found).sort((a, b) => a.declaration.pos - b.declaration.pos);
}

/** The parameters and the body. */
export function codeOf({ parameters, body }: ts.MethodDeclaration): ts.Node[] {
  return [...parameters, ...(body ? [body] : [])];
}

function canBeFunction(member: ts.Declaration, owner: ts.ClassDeclaration): member is ts.MethodDeclaration {
  if (!ts.isMethodDeclaration(member) || member.parent !== owner || !member.body || member.asteriskToken) return false;
  const isPrivate = hasModifier(member, ts.SyntaxKind.PrivateKeyword) || memberNameOf(member).startsWith("#");
  const uses = thisUsesIn(codeOf(member));
  return (
    isPrivate &&
    [member, ...member.parameters].every((it) => decoratorsOf(it).length === 0) &&
    !findAll(member, ts.isIdentifier).some(({ text }) => text === "arguments") &&
    findAll(member, ts.isThisTypeNode).length === 0 &&
    !uses.some((use) => isSuperUse(use) || isStatic(member))
  );
}

/** `this.save(…)` or, for a static method, `Store.save(…)`. */
function plainCallOf(
  reference: ts.Node,
  method: ts.MethodDeclaration,
  owner: ts.ClassDeclaration,
): ts.CallExpression | undefined {
  const callee = expressionOf(reference);
  const call = callee.parent;
  if (!ts.isPropertyAccessExpression(callee) || !ts.isCallExpression(call) || call.expression !== callee) {
    return undefined;
  }
  const isOnClass = isStatic(method) && callee.expression.getText() === classNameOf(owner)?.text;
  const isOnThis = isThis(callee.expression) && thisOwnerOf(callee)?.parent === owner;
  return isOnClass || isOnThis ? call : undefined;
}

function withNeedOfHost(found: ReadonlyMap<ts.MethodDeclaration, readonly ts.CallExpression[]>): PrivateMethod[] {
  const callees = new Set<ts.Node>([...found.values()].flat().map((call) => call.expression));
  const usesThis = (method: ts.MethodDeclaration): boolean =>
    thisUsesIn(codeOf(method)).some(({ node }) => !callees.has(node));
  const needing = new Set([...found.keys()].filter(usesThis));
  for (const method of needing) {
    for (const caller of found.get(method)?.map(thisOwnerOf) ?? []) {
      if (caller && ts.isMethodDeclaration(caller) && found.has(caller)) needing.add(caller);
    }
  }
  return [...found].map(([declaration, calls]) => ({ declaration, calls, needsHost: needing.has(declaration) }));
}
