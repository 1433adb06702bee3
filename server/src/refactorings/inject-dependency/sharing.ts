import { hasOwnSource } from "../../analysis/classes/class-reach";
import { baseClassOf, classNamedBy } from "../../analysis/classes/hierarchy";
import type { Compilation } from "../../analysis/compilation";
import { effectsOf, noticeable } from "../../analysis/flow/effects";
import { ownValuesIn } from "../../analysis/flow/own-values";
import { thisUsesIn } from "../../analysis/flow/this-uses";
import { usesOf } from "../../analysis/flow/uses";
import { hasBase, isStatic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { isWritten } from "../../syntax/tree";
import { holdsConstant } from "./constant-fields";
import type { Use } from "./target";

/** Whether nobody can tell one instance, built early, from a fresh one each time. */
export function isShareable(code: Compilation, use: Use): boolean {
  const built = classNamedBy(code, use.expression);
  if (!built || !isStateless(code, built) || !isFreeToBuild(code, use)) return false;
  const { members, handoffs } = usesOf(code, use);
  return handoffs.length === 0 && ![...members.values()].flat().some(isWritten);
}

/** Whether it makes no difference when and how often the object is built. */
export function isFreeToBuild(code: Compilation, use: ts.Expression): boolean {
  const effects = effectsOf(code, use);
  return !noticeable(effects) && !effects.reads && ownValuesIn(code, [use]).length === 0;
}

/** Whether instances of the class hold nothing but constant settings that their constructor sets. */
function isStateless(code: Compilation, built: ts.ClassLikeDeclaration): boolean {
  if (!hasOwnSource(code, built)) return false;
  const { checker } = code;
  const bodies = built.members.flatMap((member): ts.Node[] => {
    if (isStatic(member) || ts.isConstructorDeclaration(member)) return [];
    if (ts.isPropertyDeclaration(member)) return member.initializer ? [member.initializer] : [];
    return ts.isMethodDeclaration(member) || ts.isAccessor(member) ? (member.body ? [member.body] : []) : [];
  });
  if (thisUsesIn(bodies).some(({ kind }) => kind === "write" || kind === "whole")) return false;
  const holdsObject = checker
    .getTypeAtLocation(built)
    .getProperties()
    .some((it) => !(it.flags & (ts.SymbolFlags.Method | ts.SymbolFlags.Accessor)) && !holdsConstant(code, it));
  if (holdsObject || ts.isClassExpression(built)) return false;
  const base = baseClassOf(code, built);
  return base ? isStateless(code, base) : !hasBase(built);
}
