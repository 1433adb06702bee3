// Sorts the code that names a member of a capability. Where no refusing object can arrive, the written type becomes the
// role. Every other use needs a guard.
import { namesakesOf } from "../../analysis/classes/counterparts";
import { declarationOfType } from "../../analysis/classes/hierarchy";
import { isUntyped } from "../../analysis/classes/subject";
import { isInTest } from "../../analysis/compilation";
import { type MemberUse, possibleUsesOf } from "../../analysis/flow/member-uses";
import { slotOf } from "../../analysis/flow/slots";
import { sourcesOf, writtenTypeOf } from "../../analysis/flow/sources";
import { allOccurrencesOf } from "../../analysis/references";
import type { Editor } from "../../edits/editor";
import { ts } from "../../syntax/compiler";
import { findAll, isConstant, isWithin } from "../../syntax/tree";
import { pinsOf } from "../../transforms/classes/pinned-stubs";
import { PROMISES, whyTypeMustStay } from "../../transforms/types/annotations";
import { isFullyTraced, reachOfInstances } from "../../transforms/types/drop-stubs";
import { REPLACES_MEMBER } from "../../vocabulary/test-tools";
import { type Capability, declarationsOf, stubsOf } from "./capabilities";
import type { Original } from "./model";

interface SortedUses {
  /** The names in the uses that need a guard. */
  readonly guarded: readonly ts.Node[];
  /** The mentions of the old type that have to name the role. */
  readonly retyped: readonly ts.TypeReferenceNode[];
  /** The object literals that have the member and no annotation of their own, and so need `as` the role. */
  readonly asserted: readonly ts.ObjectLiteralExpression[];
}

export function sortUses(editor: Editor, original: Original, capability: Capability, name: string): SortedUses {
  const guarded: ts.Node[] = [];
  const retyped = lookupsOf(original, name);
  const asserted: ts.ObjectLiteralExpression[] = [];
  for (const use of usesOf(original, capability, name)) {
    const annotations = annotationsFreeOfRefusers(original, capability, name, use);
    // A test mostly names the member of a mock without calling it, where no guard could help.
    const isRetyped =
      annotations.length > 0 &&
      (isInTest(original.code, use.name) ||
        editor.tries("give the role to callers that only get objects which implement it"));
    if (isRetyped) retyped.push(...annotations);
    else guarded.push(use.name);
  }
  for (const literal of supportingLiteralsOf(original, capability, name)) {
    const annotations = ownAnnotationsOf(original, literal);
    if (annotations.length > 0) retyped.push(...annotations);
    else asserted.push(literal);
  }
  return { guarded, retyped, asserted };
}

/** The stubs that a guard has to stand in for. One whose objects never get to a use of the member is not among them. */
export function calledStubsOf({ flow }: Original, { refusers }: Capability, name: string): ts.Declaration[] {
  const called = refusers.filter(
    ({ node }) => !isFullyTraced(flow, node) || reachOfInstances(flow, node).members.has(name),
  );
  return stubsOf(called.length > 0 ? called : refusers, name);
}

export function usesOf(original: Original, { refusers }: Capability, name: string): MemberUse[] {
  const { code } = original;
  const stubs = stubsOf(refusers, name);
  const declarations = [...declarationsOf(original, name), ...stubs];
  const pinned = stubs.flatMap((it) => pinsOf(code, it)).map(({ access }): ts.Node => access.name);
  const isMeant = (use: MemberUse): boolean =>
    code.checker.getTypeAtLocation(use.receiver).getNonNullableType().getProperty(name) !== undefined ||
    ts.isBindingElement(use.name.parent) ||
    (isUntyped(code.checker.getTypeAtLocation(use.receiver)) && isReached(original, refusers, name, use));
  const spies = allOccurrencesOf(code, name).flatMap((key): MemberUse[] => {
    const call = key.parent;
    const [receiver] =
      ts.isCallExpression(call) && REPLACES_MEMBER.test(call.expression.getText()) ? call.arguments : [];
    const meant = receiver && code.checker.getTypeAtLocation(receiver).getProperty(name)?.declarations;
    return receiver && meant?.some((it) => declarations.includes(it)) ? [{ name: key, receiver }] : [];
  });
  return [...possibleUsesOf(code, name, declarations, "anywhere"), ...spies].filter(
    (use) => isMeant(use) && !pinned.includes(use.name) && !stubs.some((it) => isWithin(use.name, it)),
  );
}

function isReached({ flow }: Original, refusers: Capability["refusers"], name: string, use: MemberUse): boolean {
  return refusers.some(({ node }) => reachOfInstances(flow, node).members.get(name)?.includes(use.name.parent));
}

/** The mentions of the type on the way to a use, if all of them may change and no refusing object passes through. */
function annotationsFreeOfRefusers(
  original: Original,
  { refusers }: Capability,
  name: string,
  use: MemberUse,
): ts.TypeReferenceNode[] {
  const { code, flow, references } = original;
  const isTest = isInTest(code, use.name);
  if (isReached(original, refusers, name, use)) return [];
  if (!isTest && !refusers.every(({ node }) => isFullyTraced(flow, node))) return [];
  const origins = new Set([use.receiver]);
  for (const node of origins) sourcesOf(code, node).forEach((it) => origins.add(it));
  const isRefuser = (origin: ts.Node): boolean =>
    refusers.some(
      ({ node }) =>
        node === origin ||
        (ts.isExpression(origin) && node === declarationOfType(code.checker.getTypeAtLocation(origin))),
    );
  const annotations = [...origins]
    .flatMap(writtenTypeOf)
    .flatMap((it) => findAll(it, ts.isTypeReferenceNode))
    .filter((it) => references.includes(it));
  const mayChange = (annotation: ts.TypeReferenceNode): boolean => {
    if (isTest) return isInTest(code, annotation);
    const slot = slotOf(annotation);
    if (!slot || refusers.some(({ node }) => reachOfInstances(flow, node).slots.has(slot))) return false;
    return !whyTypeMustStay(
      code,
      slot,
      PROMISES.filter((it) => it === "result"),
    );
  };
  return ![...origins].some(isRefuser) && annotations.every(mayChange) ? annotations : [];
}

/** The old type in `Source["seek"]` and `Pick<Source, "seek">`. */
function lookupsOf({ references }: Original, name: string): ts.TypeReferenceNode[] {
  return references.filter((reference) => {
    const { parent } = reference;
    const isPicked = ts.isTypeReferenceNode(parent) && parent.typeName.getText() === "Pick";
    const keys = ts.isIndexedAccessTypeNode(parent)
      ? parent.indexType
      : isPicked
        ? parent.typeArguments?.[1]
        : undefined;
    return keys !== undefined && findAll(keys, ts.isStringLiteral).some((it) => it.text === name);
  });
}

/** The object literals that are written for the old type and keep the member, which that type no longer declares. */
function supportingLiteralsOf(
  original: Original,
  { refusers }: Capability,
  name: string,
): ts.ObjectLiteralExpression[] {
  const { code } = original;
  const declarations: readonly ts.Node[] = declarationsOf(original, name);
  return namesakesOf(code, name)
    .map((it) => it.parent)
    .filter(ts.isObjectLiteralExpression)
    .filter((literal) => {
      const expected = code.checker.getContextualType(literal)?.getNonNullableType().getProperty(name);
      return (
        expected?.declarations?.some((it) => declarations.includes(it)) && !refusers.some((it) => it.node === literal)
      );
    });
}

/** The mentions of the type in an annotation that describes this object and no other. */
function ownAnnotationsOf({ references }: Original, { parent }: ts.ObjectLiteralExpression): ts.TypeReferenceNode[] {
  const isOnlyResult =
    ts.isReturnStatement(parent) && ts.isBlock(parent.parent) && parent.parent.statements.length === 1;
  const holder = isOnlyResult ? parent.parent.parent : ts.isParenthesizedExpression(parent) ? parent.parent : parent;
  const isOwn =
    ts.isAssertionExpression(holder) ||
    ts.isSatisfiesExpression(holder) ||
    ts.isFunctionDeclaration(holder) ||
    ts.isArrowFunction(holder) ||
    (ts.isVariableDeclaration(holder) && isConstant(holder));
  const type = isOwn ? holder.type : undefined;
  return type ? references.filter((it) => isWithin(it, type)) : [];
}
