import { groupBy } from "../../facts/lists";
import { isParameterProperty } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { describeHost, quoteCode } from "../../syntax/describe";
import { decoratorsOf } from "../../syntax/tree";
import { HOLDS_VALUES } from "../../vocabulary/standard-library";
import { isTypeDeclaration, referencesToType, type TypeDeclaration } from "../classes/hierarchy";
import type { Compilation } from "../compilation";
import { expressionOf, referencesTo } from "../references";
import { type Holder, isHolder } from "./uses";

/**
 * A place whose written type applies to values: a parameter, field, variable or assertion. A function stands for its
 * result, and a type parameter for its constraint.
 */
export type Slot =
  Holder | ts.SignatureDeclaration | ts.AssertionExpression | ts.SatisfiesExpression | ts.TypeParameterDeclaration;

export function typeReferencesTo(code: Compilation, owner: ts.Declaration): ts.TypeReferenceNode[] {
  return (isTypeDeclaration(owner) ? referencesToType(code, owner) : referencesTo(code, owner))
    .map((reference) => expressionOf(reference).parent)
    .filter(ts.isTypeReferenceNode);
}

export function mentionsBySlot(
  references: readonly ts.TypeNode[],
  mayChange: (slot: Slot) => boolean,
): Map<Slot, ts.TypeNode[]> {
  return new Map(
    [...groupBy(references, slotOf)].flatMap(([slot, types]) => (slot && mayChange(slot) ? [[slot, types]] : [])),
  );
}

export function isContainer(node: ts.TypeReferenceNode | ts.NewExpression): boolean {
  return HOLDS_VALUES.test((ts.isNewExpression(node) ? node.expression : node.typeName).getText());
}

/** The slot whose values have this type, or hold values of it: `Lamp`, `Lamp[] | undefined`, `() => Promise<Lamp>`. */
export function slotOf(type: ts.TypeNode): Slot | undefined {
  const { parent } = type;
  if (holdsValuesOf(parent, type)) return slotOf(parent);
  if (ts.isIndexSignatureDeclaration(parent)) {
    return ts.isTypeLiteralNode(parent.parent) ? slotOf(parent.parent) : undefined;
  }
  if (ts.isNewExpression(parent)) return isContainer(parent) && isHolder(parent.parent) ? parent.parent : undefined;
  if (ts.isTypeParameterDeclaration(parent)) {
    return parent.constraint === type && ts.isFunctionLike(parent.parent) && !parent.default ? parent : undefined;
  }
  // What implements a call or construct signature cannot be found, so its parameters cannot be followed.
  if (ts.isParameter(parent)) {
    return parent.name.getText() === "this" || !isTraceable(parent.parent) ? undefined : parent;
  }
  if (ts.isFunctionLike(parent)) return isTraceable(parent) ? parent : undefined;
  return isHolder(parent) || ts.isAssertionExpression(parent) || ts.isSatisfiesExpression(parent) ? parent : undefined;
}

function holdsValuesOf(parent: ts.Node, type: ts.TypeNode): parent is ts.TypeNode {
  if (ts.isTypeReferenceNode(parent)) return isContainer(parent);
  if (ts.isTypeOperatorNode(parent)) return parent.operator === ts.SyntaxKind.ReadonlyKeyword;
  if (ts.isFunctionTypeNode(parent) || ts.isConstructorTypeNode(parent)) return parent.type === type;
  return (
    ts.isUnionTypeNode(parent) ||
    ts.isIntersectionTypeNode(parent) ||
    ts.isParenthesizedTypeNode(parent) ||
    ts.isArrayTypeNode(parent) ||
    ts.isTupleTypeNode(parent) ||
    ts.isNamedTupleMember(parent)
  );
}

function isTraceable(signature: ts.SignatureDeclaration): boolean {
  return (
    ts.isFunctionTypeNode(signature) ||
    ts.isMethodSignature(signature) ||
    !(ts.isTypeNode(signature) || ts.isTypeElement(signature)) ||
    ts.isAccessor(signature)
  );
}

/**
 * Whether the member is a brand, such as `_serviceBrand`, that an injected parameter needs although no code uses it.
 * The typings of some containers tell by the brand which parameters they fill in.
 */
export function isBrandFor(slots: readonly Slot[], member: string): boolean {
  return /^_*(brand|\w+Brand)$/.test(member) && slots.some((it) => ts.isParameter(it) && decoratorsOf(it).length > 0);
}

/** The slot in words, for a message. */
export function describeSlot(slot: Slot): string {
  if (ts.isAssertionExpression(slot) || ts.isSatisfiesExpression(slot)) return `the assertion ${quoteCode(slot)}`;
  const name = ts.getNameOfDeclaration(slot);
  const named = name && ts.isMemberName(name) ? `\`${name.text}\`` : undefined;
  if (ts.isFunctionLike(slot)) return `the result of ${named ?? `the function in ${describeHost(slot)}`}`;
  return named ?? `the ${isParameterProperty(slot) ? "field" : "parameter"} ${quoteCode(name ?? slot)}`;
}

/** A parameter, field or variable that is declared with a type, alone or beside `null` and `undefined`. */
export interface Client {
  readonly holder: Holder;
  readonly type: ts.TypeReferenceNode;
}

export function clientsOf(code: Compilation, owner: TypeDeclaration): Client[] {
  return referencesToType(code, owner).flatMap((reference) => {
    const type = expressionOf(reference).parent;
    if (!ts.isTypeReferenceNode(type)) return [];
    const isNullable = ts.isUnionTypeNode(type.parent) && type.parent.types.every((it) => it === type || isNullish(it));
    const holder = isNullable ? type.parent.parent : type.parent;
    return isHolder(holder) ? [{ holder, type }] : [];
  });
}

function isNullish(type: ts.TypeNode): boolean {
  const kind = ts.isLiteralTypeNode(type) ? type.literal.kind : type.kind;
  return kind === ts.SyntaxKind.NullKeyword || kind === ts.SyntaxKind.UndefinedKeyword;
}
