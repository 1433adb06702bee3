import {
  declaredMembersOf,
  isAbstract,
  isParameterProperty,
  isPublic,
  isStatic,
  type Member,
  memberNameOf,
} from "./class-members";
import { ts } from "./compiler";
import { innermost } from "./transparent";
import { findAll, hasModifier, isClosure, isJavaScript, isSuper, isThis, isWritten, sharesThis } from "./tree";

type Visibility = "public" | "protected" | "private";

/** All that a class declares under one name: a field, a method with its overloads, or a getter with its setter. */
export interface Part {
  readonly name: string;
  readonly kind: "field" | "method" | "accessor";
  readonly visibility: Visibility;
  /** Empty for a field that JavaScript only assigns. */
  readonly declarations: readonly Member[];
  /** The node at which a message about the member is shown. */
  readonly place: ts.Node;
}

/** By name, in source order. */
export function partsOf(
  owner: ts.ClassLikeDeclaration,
  side: "instance" | "static" = "instance",
): ReadonlyMap<string, Part> {
  const known = knownParts[side].get(owner) ?? readParts(owner, side);
  knownParts[side].set(owner, known);
  return known;
}

/** Callers ask once for each member, which would take time with the square of a large class. */
const knownParts = {
  instance: new WeakMap<ts.Node, ReadonlyMap<string, Part>>(),
  static: new WeakMap<ts.Node, ReadonlyMap<string, Part>>(),
};

function readParts(owner: ts.ClassLikeDeclaration, side: "instance" | "static"): Map<string, Part> {
  const parts = new Map<string, Part>();
  for (const member of declaredMembersOf(owner).filter((it) => isStatic(it) === (side === "static"))) {
    const name = memberNameOf(member);
    const kind = ts.isMethodDeclaration(member) ? "method" : ts.isAccessor(member) ? "accessor" : "field";
    const declarations = [...(parts.get(name)?.declarations ?? []), member];
    parts.set(name, { name, kind, visibility: visibilityOf(member), declarations, place: member.name ?? member });
  }
  if (side === "static" || !isJavaScript(owner)) return parts;
  const assigned = owner.members
    .filter((it) => !isStatic(it))
    .flatMap((it) => findAll(it, ts.isPropertyAccessExpression, sharesThis))
    .filter((it) => isThis(it.expression) && isWritten(it));
  for (const { name } of assigned) {
    if (parts.has(name.text)) continue;
    parts.set(name.text, { name: name.text, kind: "field", visibility: "public", declarations: [], place: name });
  }
  return parts;
}

function visibilityOf(member: ts.Declaration): Visibility {
  if (isPublic(member)) return "public";
  return ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Protected ? "protected" : "private";
}

export function hasModifierOn(part: Part, kind: ts.ModifierSyntaxKind): boolean {
  return part.declarations.some((it) => hasModifier(it, kind));
}

export function isReadonly(part: Part): boolean {
  return hasModifierOn(part, ts.SyntaxKind.ReadonlyKeyword);
}

export function initialiserOf(part: Part): ts.Expression | undefined {
  return part.declarations.find(ts.isPropertyDeclaration)?.initializer;
}

export function isFunctionValue(value: ts.Expression | undefined): boolean {
  return value !== undefined && isClosure(innermost(value));
}

/** A method, an accessor, or a field that holds a function: code that runs when the member is used. */
export function isRoutine(part: Part): boolean {
  return part.kind !== "field" || isFunctionValue(initialiserOf(part));
}

/** The declarations that stand in the body of the class, which a parameter property does not. */
export function elementsOfPart(part: Part): Member[] {
  return part.declarations.filter((it) => !isParameterProperty(it));
}

/** The `super(…)` that stands as a statement of the constructor. */
export function superCallIn(constructor: ts.ConstructorDeclaration | undefined): ts.CallExpression | undefined {
  return constructor?.body?.statements
    .flatMap((it) => (ts.isExpressionStatement(it) && ts.isCallExpression(it.expression) ? [it.expression] : []))
    .find((call) => isSuper(call.expression));
}

export function isOverloadSignature(member: ts.Node): boolean {
  return ts.isMethodDeclaration(member) && !member.body && !isAbstract(member);
}

export function defaultsOf(constructor: ts.SignatureDeclaration | undefined): ts.Expression[] {
  return constructor?.parameters.flatMap((it) => it.initializer ?? []) ?? [];
}
