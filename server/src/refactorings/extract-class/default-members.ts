import { isSuperUse } from "../../analysis/classes/class-reach";
import { thisUsesIn } from "../../analysis/flow/this-uses";
import { groupLinked } from "../../facts/lists";
import { isHookName } from "../../facts/queries/member-families";
import { elementsOfPart, hasModifierOn, isRoutine, type Part } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { argumentsIn } from "../../syntax/signatures";
import { isDecorated } from "../../transforms/classes/dispatch";
import { ACCESSOR, PLUMBING } from "../../vocabulary/member-names";

const MIN_METHODS_TO_SPLIT = 3;

/** A class with fewer methods, or with only accessors and forwarding methods, has no second job to give away. */
export function isWorthSplitting(parts: ReadonlyMap<string, Part>): boolean {
  const working = [...parts.values()].filter(doesWork);
  return working.length >= MIN_METHODS_TO_SPLIT && !working.every(onlyForwards);
}

/**
 * The members to move when neither the user nor a finding names any: fields with the methods that use them, which the
 * rest of the class leaves alone. The largest such group is the class's own job, and stays.
 */
export function separateGroupIn(parts: ReadonlyMap<string, Part>): string[] {
  const all = [...parts.values()];
  const uses = new Map(all.map((part) => [part, usedBy(part, parts)]));
  const clusters = groupLinked(
    all.filter((it) => !mustStay(it) && (it.kind !== "field" || !PLUMBING.test(it.name))),
    (part, other) => uses.get(part)?.has(other) ?? false,
  ).filter((cluster) => cluster.some(isRoutine) && !cluster.every(isRoutine));
  const [, ...others] = clusters.toSorted((a, b) => b.length - a.length);
  const group = others.find((cluster) => cluster.filter(doesWork).length > 1);
  // A field that a framework fills in links the methods that use it, but cannot move with them.
  return (group ?? []).filter((it) => it.kind !== "field" || !isDecorated(it)).map((it) => it.name);
}

function doesWork(part: Part): boolean {
  const statements = part.declarations.findLast(ts.isMethodDeclaration)?.body?.statements ?? [];
  const isAccessor = ACCESSOR.test(part.name) && statements.length === 1 && !statements[0]?.getText().includes("(");
  return isRoutine(part) && part.kind !== "accessor" && !isAccessor;
}

function onlyForwards({ name, declarations }: Part): boolean {
  const [only, another] = declarations.findLast(ts.isMethodDeclaration)?.body?.statements ?? [];
  const value = only && (ts.isReturnStatement(only) || ts.isExpressionStatement(only)) ? only.expression : undefined;
  const call = value && ts.isAwaitExpression(value) ? value.expression : value;
  const callee = call && ts.isCallExpression(call) ? call.expression : undefined;
  return !another && callee !== undefined && ts.isPropertyAccessExpression(callee) && callee.name.text === name;
}

/** A forwarding method passes its named parameters on, which would change what `arguments` holds. */
function mustStay(part: Part): boolean {
  return (
    hasModifierOn(part, ts.SyntaxKind.AbstractKeyword) || isRequiredByBase(part) || part.declarations.some(argumentsIn)
  );
}

/** Overrides and lifecycle hooks are called on the class itself, so they are not chosen by default. */
function isRequiredByBase(part: Part): boolean {
  if (!ts.findAncestor(part.place, ts.isClassLike)?.heritageClauses) return false;
  const isHook = isRoutine(part) && (part.name === "render" || (isHookName(part.name) && !/^handle/.test(part.name)));
  return isHook || hasModifierOn(part, ts.SyntaxKind.OverrideKeyword) || thisUsesIn(part.declarations).some(isSuperUse);
}

function usedBy(part: Part, parts: ReadonlyMap<string, Part>): Set<Part> {
  return new Set(thisUsesIn(elementsOfPart(part)).flatMap((use) => parts.get(use.member ?? "") ?? []));
}
