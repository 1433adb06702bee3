// The checker resolves a call to one declaration. These tell what else may run in its place.
import { isStatic, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { touches } from "../../syntax/place";
import { innermost } from "../../syntax/transparent";
import { hasModifier, isSuper } from "../../syntax/tree";
import { declarationOfType, ownMembersOf, subtypesOf } from "../classes/hierarchy";
import type { Compilation } from "../compilation";
import { declarationsAt, hasBody } from "../symbols";
import { writesTo } from "./data-flow";
import { membersOfUnion } from "./narrowing";

/** The methods or accessors that take the place of this one, where `object` is of a subtype of its static type. */
export function overridesOn(
  code: Compilation,
  object: ts.Node,
  member: ts.FunctionLikeDeclaration,
): ts.FunctionLikeDeclaration[] {
  if (isSuper(object) || !ts.isClassLike(member.parent) || isStatic(member)) return [];
  const { checker } = code;
  const name = memberNameOf(member);
  return membersOfUnion(checker.getApparentType(checker.getTypeAtLocation(object).getNonNullableType()))
    .flatMap((type) => declarationOfType(type) ?? [])
    .filter((owner) => isRedeclaredBelow(code, owner, name))
    .flatMap((owner) => subtypesOf(code, owner))
    .flatMap((subtype): readonly ts.Node[] => ownMembersOf(subtype))
    .filter(hasBody)
    .filter((it) => it.kind === member.kind && memberNameOf(it) === name && !isStatic(it));
}

/** The facts answer from an index, which spares a search of the workspace for most calls. */
function isRedeclaredBelow({ model }: Compilation, owner: ts.NamedDeclaration, name: string): boolean {
  return model
    .declarationsIn(owner.getSourceFile().fileName)
    .filter(({ extent }) => touches(extent, owner.end))
    .flatMap((it) => model.hierarchy.descendantsOf(it))
    .some(({ members }) => members.some((it) => it.name === name));
}

/** Whether the callee is a parameter, variable or property that need not hold the function that gave it its type. */
export function mayHoldAnother(code: Compilation, callee: ts.Expression): boolean {
  return declarationsAt(code, innermost(callee)).some((holder) => {
    if (ts.isParameter(holder) || (ts.isBindingElement(holder) && holder.initializer)) return true;
    if (ts.isVariableDeclaration(holder)) return writesTo(code, holder, "in its file").length > 0;
    if (!ts.isPropertyDeclaration(holder) && !ts.isPropertyAssignment(holder)) return false;
    const isRestricted =
      hasModifier(holder, ts.SyntaxKind.PrivateKeyword) || hasModifier(holder, ts.SyntaxKind.ReadonlyKeyword);
    return (
      holder.initializer !== undefined && writesTo(code, holder, isRestricted ? "in its file" : "anywhere").length > 0
    );
  });
}
