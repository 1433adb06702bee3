import { bindingOf, isSuperUse } from "../../analysis/classes/class-reach";
import { freeVariablesOf } from "../../analysis/flow/data-flow";
import { exitsOf, findInPlace } from "../../analysis/flow/exits";
import { type ThisUse, thisUsesIn } from "../../analysis/flow/this-uses";
import { Refusal } from "../../analysis/refusal";
import { isAbstract, isParameterProperty } from "../../syntax/class-members";
import {
  elementsOfPart,
  hasModifierOn,
  initialiserOf,
  isReadonly,
  isRoutine,
  type Part,
} from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { isWithin, isWritten } from "../../syntax/tree";
import { isDecorated, mayBeReplaced } from "../../transforms/classes/dispatch";
import { isSetByName, mustKeepShape, observerOf } from "../../transforms/classes/shape";
import { type OwnStatic, staticsOnlyFor } from "./own-statics";
import { functionUsingThisIn, inheritedPropertyOf, overrideOf, type SourceClass, writesTo } from "./source-class";

/** The members that move to the new class. */
export interface Group {
  readonly parts: ReadonlyMap<string, Part>;
  /** The statements of the constructor that give the moved fields their first values. */
  readonly statements: readonly ts.Statement[];
  /** Those statements, and the declarations of the moved members in the body of the class. */
  readonly nodes: readonly ts.Node[];
  /** The private statics that only this code uses. */
  readonly statics: readonly OwnStatic[];
  /** What the moved code does with `this`. */
  readonly uses: readonly ThisUse[];
  /** Members that a subclass, a decorator, a spy or an assignment may replace: moved code still asks the old class for them. */
  readonly dispatched: ReadonlySet<string>;
}

/** The chosen members, and the private ones that belong with them, except those named in `staying`. */
export function groupOf(
  old: SourceClass,
  chosen: readonly Part[],
  takesFields: boolean,
  staying: ReadonlySet<string> = new Set(),
): Group {
  for (const part of chosen) {
    const obstacle = whyImmovable(old, part);
    if (obstacle) throw obstacle;
  }
  const mayTake = (part: Part): boolean =>
    part.visibility === "private" &&
    !staying.has(part.name) &&
    !old.lookup &&
    !old.isFoundByName(part) &&
    (part.kind !== "field" || (takesFields && !mustStayOnObject(old, part))) &&
    (part.kind !== "field" || !isSetByName(old.code, old.owner, part.name)) &&
    !whyImmovable(old, part) &&
    !mayBeReplaced(old.code, old.owner, part) &&
    old.outsideUsesOf(part).length === 0;
  const reached = new Set(chosen);
  for (const part of reached) {
    for (const { member = "" } of thisUsesIn(elementsOfPart(part))) {
      const used = old.parts.get(member);
      if (used && mayTake(used)) reached.add(used);
    }
  }
  for (let group = assemble(old, [...reached]); ; group = assemble(old, [...reached])) {
    const stays = [...reached].filter((part) => !chosen.includes(part) && !belongsIn(old, group, part));
    if (stays.length === 0) return group;
    for (const part of stays) reached.delete(part);
  }
}

/** Whether the member is a field that other code expects to find on the object itself. */
export function mustStayOnObject({ code, owner }: SourceClass, { kind, name }: Part): boolean {
  return kind === "field" && (mustKeepShape(code, owner) || (!name.startsWith("#") && !!observerOf(code, owner)));
}

/**
 * A private member that was not chosen moves too if only the group uses it, or if it is a field that the group writes.
 */
function belongsIn(old: SourceClass, group: Group, part: Part): boolean {
  const uses = old.uses.filter((it) => it.member === part.name);
  const working = uses.filter((use) => isMoved(group, use.node) && !isInSetUp(group, use.node));
  if (working.some((use) => use.kind === "write") && part.kind === "field") return true;
  return working.length > 0 && !isPlainParameterProperty(old, part) && uses.every((use) => isMoved(group, use.node));
}

/** A string, number or boolean that the constructor takes, such as a name, describes the old object and stays with it. */
function isPlainParameterProperty({ code }: SourceClass, { declarations }: Part): boolean {
  const { StringLike, NumberLike, BooleanLike } = ts.TypeFlags;
  const isPlain = (it: ts.Node): boolean =>
    (code.checker.getTypeAtLocation(it).flags & (StringLike | NumberLike | BooleanLike)) !== 0;
  return declarations.some((it) => isParameterProperty(it) && isPlain(it));
}

export function isMoved(group: Group, node: ts.Node): boolean {
  return group.nodes.some((it) => isWithin(node, it));
}

function isInSetUp(group: Group, node: ts.Node): boolean {
  return group.statements.some((it) => isWithin(node, it));
}

/** Whether the new class can serve a use of `this` in moved code by itself. */
export function isInner(group: Group, use: ThisUse): boolean {
  const name = use.member ?? bindingOf(use)?.name.text ?? "";
  return !isSuperUse(use) && group.parts.has(name) && !group.dispatched.has(name);
}

function assemble(old: SourceClass, members: readonly Part[]): Group {
  const parts = new Map([...old.parts].filter(([, part]) => members.includes(part)));
  const statements = setUpOf(old, parts);
  const nodes = [...members.flatMap(elementsOfPart), ...statements].sort((a, b) => a.pos - b.pos);
  const dispatched = new Set(members.filter((it) => isDispatched(old, it)).map((it) => it.name));
  return { parts, statements, nodes, statics: staticsOnlyFor(old, nodes), uses: thisUsesIn(nodes), dispatched };
}

function isDispatched(old: SourceClass, part: Part): boolean {
  if (part.kind === "field") return false;
  if (mayBeReplaced(old.code, old.owner, part)) return true;
  if (part.kind === "accessor") return false;
  const isHandedOn = old.uses.some(
    (use) => use.member === part.name && use.kind !== "call" && !bindingOf(use) && usesThis(part),
  );
  return part.declarations.length > 1 || isHandedOn || writesTo(old, part).length > 0;
}

export function usesThis(part: Part): boolean {
  return thisUsesIn(part.declarations).length > 0;
}

/** The statements that give a moved field its first value, and do nothing else that belongs to the old class. */
function setUpOf(old: SourceClass, parts: ReadonlyMap<string, Part>): ts.Statement[] {
  const isSet = (part: Part): boolean =>
    initialiserOf(part) !== undefined || part.declarations.some(isParameterProperty);
  const waiting = new Set([...parts.values()].filter((it) => it.kind === "field" && (isReadonly(it) || !isSet(it))));
  return (old.constructor?.body?.statements ?? []).filter((statement) => {
    const inPlace = findInPlace([statement], ts.isPropertyAccessExpression);
    const written = thisUsesIn([statement])
      .filter((use) => use.kind === "write" && inPlace.some((it) => it === use.node))
      .map((use) => parts.get(use.member ?? ""));
    const isSetUp = written.some((it) => it && waiting.has(it)) && written.every((it) => it?.kind === "field");
    if (!isSetUp || ts.isVariableStatement(statement) || exitsOf([statement]).length > 0) return false;
    if (freeVariablesOf(old.code, [statement]).some((it) => it.isLocal && it.references.some(isWritten))) return false;
    for (const part of written) if (part && !isReadonly(part)) waiting.delete(part);
    return true;
  });
}

function whyImmovable(old: SourceClass, part: Part): Refusal | undefined {
  const refusal = (reason: string, place = part.place): Refusal => new Refusal(`\`${part.name}\` ${reason}`, place);
  if (hasModifierOn(part, ts.SyntaxKind.AbstractKeyword) || hasModifierOn(part, ts.SyntaxKind.DeclareKeyword)) {
    return refusal("has no code to move, since it is only declared. Leave it out");
  }
  const declaresThis = (it: ts.Node): boolean => ts.isFunctionLike(it) && it.parameters[0]?.name.getText() === "this";
  if (part.declarations.some(declaresThis)) {
    return refusal(
      "declares the type of its `this`, which would be wrong in the new class. Remove its `this` parameter first, or leave it out",
    );
  }
  if (part.kind !== "field") return undefined;
  if (isDecorated(part)) {
    return refusal(`has a decorator, which expects the field on \`${old.name}\` itself. Leave that field out`);
  }
  const override = overrideOf(old, part.name);
  if (override) {
    return refusal(
      "is declared again by a subclass, so the two would become separate fields. Leave that field out",
      override.place,
    );
  }
  const inherited = inheritedPropertyOf(old, part.name)?.declarations ?? [];
  if (inherited.some((it) => !isAbstract(it))) {
    return refusal("is also declared by a base class, so the two would become separate fields. Leave that field out");
  }
  const isCalled = isRoutine(part) || old.uses.some((it) => it.member === part.name && it.kind === "call");
  const value = isCalled ? functionUsingThisIn(old, part) : undefined;
  return (
    value &&
    refusal(
      "holds a function that uses `this`, which would be another object after the move. Make it an arrow function first, or leave it out",
      value,
    )
  );
}
