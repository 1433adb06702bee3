import { groupBy } from "../../facts/lists";
import { isParameterProperty } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { decoratorsOf } from "../../syntax/tree";
import { isReadAtRunTime, READ_AT_RUN_TIME } from "./clients";
import type { Compilation } from "../compilation";
import { classNamedBy, declarationOfType, referencesToType, type TypeDeclaration } from "../classes/hierarchy";
import { expressionOf, referencesTo } from "../references";
import { whyUnseenReadersNeedIt } from "../hazards/unseen-readers";
import { type Holder, isHolder } from "./uses";

/** Where values pass under a written type. A function stands for its result, a type parameter for its constraint. */
export type Slot =
  Holder | ts.SignatureDeclaration | ts.AssertionExpression | ts.SatisfiesExpression | ts.TypeParameterDeclaration;

/** Generic types that only hold values, and ask nothing of them. */
const CONTAINER =
  /^(Readonly|(Readonly|Weak)?(Array|Set|Map)|Record|Promise(Like)?|(Async)?(Iterable|Iterator|IterableIterator|Generator)|WeakRef|Observable)$/;

export function typeReferencesTo(code: Compilation, owner: TypeDeclaration): ts.TypeReferenceNode[] {
  return referencesToType(code, owner)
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
  return CONTAINER.test((ts.isNewExpression(node) ? node.expression : node.typeName).getText());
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

/** Why a slot must keep its type, whatever is done with its values. One that `getsToken` need not be its own token. */
export function whySlotIsFixed(code: Compilation, slot: Slot, getsToken = false): string | undefined {
  const source = slot.getSourceFile();
  const role = code.workspace.roleOf(source.fileName);
  if (role !== "source" && role !== "test") {
    return `it is in a file that is ${role === "declaration" ? "only declarations" : role}`;
  }
  // Any interface is emitted as `Object`, so only a class can be missed.
  const isClass = (): boolean =>
    code.checker.getTypeAtLocation(slot).getNonNullableType().getSymbol()?.declarations?.some(ts.isClassLike) ?? false;
  if (!getsToken && isHolder(slot) && isReadAtRunTime(code, slot) && isClass()) return READ_AT_RUN_TIME;
  const unseen = isHolder(slot) || ts.isFunctionLike(slot) ? whyUnseenReadersNeedIt(code, slot) : undefined;
  if (unseen) return unseen;
  if (isHolder(slot) && isToldApartByTest(code, slot)) {
    return "a test for this very type tells it from the others in its union";
  }
  const { strict, strictFunctionTypes = strict } = code.workspace.projectOf(source.fileName).options;
  if (ts.isFunctionTypeNode(slot.parent) && !ts.isPropertySignature(slot.parent.parent) && !strictFunctionTypes) {
    return "without `strictFunctionTypes`, nothing would check the callbacks that are given for it";
  }
  return code.workspace.whyNotWritable(source.fileName);
}

/** After `Buffer.isBuffer(chunk)` fails, a `Buffer | string` is a string. With a narrower type it could be either. */
function isToldApartByTest(code: Compilation, holder: Holder): boolean {
  if (!holder.type || !ts.isUnionTypeNode(holder.type)) return false;
  const type = code.checker.getTypeAtLocation(holder).getNonNullableType();
  const alternatives = type.isUnion() ? type.types.flatMap((it) => declarationOfType(it) ?? []) : [];
  const uses = alternatives.length > 0 ? referencesTo(code, holder).map(expressionOf) : [];
  return uses.some(({ parent }) => alternatives.some((it) => it === typeTestedBy(code, parent)));
}

function typeTestedBy(code: Compilation, test: ts.Node): TypeDeclaration | undefined {
  if (ts.isBinaryExpression(test) && test.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword) {
    return classNamedBy(code, test.right);
  }
  const signature = ts.isCallExpression(test) ? code.checker.getResolvedSignature(test) : undefined;
  const guarded = signature && code.checker.getTypePredicateOfSignature(signature)?.type;
  return guarded && declarationOfType(guarded);
}

/** The typings of a container tell by a brand which parameters it fills in, so those need it although no code uses it. */
export function isBrandFor(slots: readonly Slot[], member: string): boolean {
  return /^_*(brand|\w+Brand)$/.test(member) && slots.some((it) => ts.isParameter(it) && decoratorsOf(it).length > 0);
}

/** The slot in words, for a message. */
export function describeSlot(slot: Slot): string {
  if (ts.isAssertionExpression(slot) || ts.isSatisfiesExpression(slot)) return "this assertion";
  const name = ts.getNameOfDeclaration(slot);
  const named = name && ts.isMemberName(name) ? `\`${name.text}\`` : undefined;
  if (ts.isFunctionLike(slot)) return `the result of ${named ?? "this function"}`;
  return named ?? (isParameterProperty(slot) ? "this field" : "this parameter");
}
