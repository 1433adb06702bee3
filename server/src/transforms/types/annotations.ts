// The one decision on whether a written type may be replaced with another. It does not depend on what the code does
// with the values; `Flow` answers that.
import { isInstanceTest } from "../../analysis/classes/class-values";
import { classNamedBy, declarationOfType, relativesOf, type TypeDeclaration } from "../../analysis/classes/hierarchy";
import { isUntyped } from "../../analysis/classes/subject";
import type { Compilation } from "../../analysis/compilation";
import { describeSlot, type Slot, slotOf } from "../../analysis/flow/slots";
import { type Holder, isHolder } from "../../analysis/flow/uses";
import { isPublished, isReadableElsewhere } from "../../analysis/hazards/published";
import { whyUnseenReadersNeedIt } from "../../analysis/hazards/unseen-readers";
import { expressionOf, referencesTo } from "../../analysis/references";
import { Refusal } from "../../analysis/refusal";
import { hasBody } from "../../analysis/symbols";
import { type Editor, fileOf } from "../../edits/editor";
import { isParameterProperty, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { decoratorsOf } from "../../syntax/tree";

/**
 * A reason to keep a type that a refactoring may waive, because it deals with the consequences itself.
 * - `token`: a container or decorator reads the class at run time.
 * - `decorated`: they read the type at run time, but it is no class, so they see only `Object` or `Array`.
 * - `published`: other packages can read the variable, field or result.
 * - `published-interface`: it is a property of an interface that other packages can use.
 * - `signature`: it is a parameter of a signature without a body, which other code implements.
 * - `redeclared`: a supertype, a subtype or a getter declares the same member, and has to change with it.
 * - `result`: it is the result of a function, which promises something to the callers.
 */
export type Restriction =
  "token" | "decorated" | "published" | "published-interface" | "signature" | "redeclared" | "result";

/** The restrictions that only protect what a declaration promises to other code. */
export const PROMISES: readonly Restriction[] = ["published", "published-interface", "signature", "result"];

/** Why the slot must keep its type, as a clause to follow a colon. Undefined if it may change. */
export function whyTypeMustStay(
  code: Compilation,
  slot: Slot,
  waived: readonly Restriction[] = [],
): string | undefined {
  for (const [restriction, check] of Object.entries(RESTRICTIONS)) {
    const reason = !waived.some((it) => it === restriction) && check(code, slot);
    if (reason) return reason;
  }
  return whyTypeCanNeverChange(code, slot);
}

/** Refuses to replace a class in a type that is read at run time. Enough where the new type offers no less. */
export function checkNotToken(code: Compilation, annotation: ts.TypeNode): void {
  const slot = slotOf(annotation) ?? ts.findAncestor(annotation, isHolder);
  const reason = slot && RESTRICTIONS.token(code, slot);
  if (!reason) return;
  throw new Refusal(
    `The type of ${describeSlot(slot)} would have to change, but ${reason}. Name the token in a decorator first`,
    annotation,
  );
}

/** For a slot whose `published` restriction was waived: the user has to accept that other packages may break. */
export function riskPublishedType(editor: Editor, slot: Slot): void {
  if (RESTRICTIONS.published(editor.code, slot)) {
    editor.risk(
      {
        problem: `Other packages can read ${describeSlot(slot)}, whose type would have fewer members`,
        effect: "their code will stop compiling where it uses the others",
        advice: "Go on only if the next release may break them",
      },
      slot,
    );
  }
}

const READ_AT_RUN_TIME = "its type is read at run time, as the token of a container or as decorator metadata";

const RESTRICTIONS: Record<Restriction, (code: Compilation, slot: Slot) => string | false> = {
  token: (code, slot) => isReadAtRunTime(code, slot) && mayBeClass(code, slot) && READ_AT_RUN_TIME,
  decorated: (code, slot) => isReadAtRunTime(code, slot) && !mayBeClass(code, slot) && READ_AT_RUN_TIME,
  result: (_, slot) => ts.isFunctionLike(slot) && "it is the result type of a function, which its callers rely on",
  signature: (_, slot) =>
    ts.isParameter(slot) && !hasBody(slot.parent) && "it belongs to a signature that other code implements",
  published: (code, slot) => isReadableElsewhere(code, slot) && "other packages can read it",
  "published-interface": (code, slot) =>
    ts.isPropertySignature(slot) &&
    ts.isInterfaceDeclaration(slot.parent) &&
    isPublished(code, slot.parent) &&
    "other packages can use its interface",
  redeclared: (code, slot) => isRedeclared(code, slot) && "another declaration of the same member must agree with it",
};

function whyTypeCanNeverChange(code: Compilation, slot: Slot): string | undefined {
  const { workspace } = code;
  const file = fileOf(slot);
  const role = workspace.roleOf(file);
  if (role !== "source" && role !== "test") {
    return `it is in a file that is ${role === "declaration" ? "only declarations" : role}`;
  }
  const unseen = isHolder(slot) || ts.isFunctionLike(slot) ? whyUnseenReadersNeedIt(code, slot) : undefined;
  if (unseen) return unseen;
  if (isHolder(slot) && isToldApartByTest(code, slot)) {
    return "a test for this very type distinguishes it from the others in its union";
  }
  const { strict, strictFunctionTypes = strict } = workspace.projectOf(file).options;
  if (ts.isFunctionTypeNode(slot.parent) && !ts.isPropertySignature(slot.parent.parent) && !strictFunctionTypes) {
    return "without `strictFunctionTypes`, nothing would check the callbacks that are given for it";
  }
  return workspace.whyNotWritable(file);
}

/**
 * Whether a container takes the written type as its token, or the compiler emits it as metadata for a decorator.
 * Neither matters where a decorator such as `@Inject(TOKEN)` names the token.
 */
export function isReadAtRunTime(code: Compilation, slot: Slot): boolean {
  const hasOwnToken = decoratorsOf(slot).some(
    ({ expression: it }) =>
      ts.isCallExpression(it) && it.arguments.length > 0 && /inject/i.test(it.expression.getText()),
  );
  const isInjected = ts.isConstructorDeclaration(slot.parent) && decoratorsOf(slot.parent.parent).length > 0;
  return !hasOwnToken && (isInjected || isEmittedAsMetadata(code, slot));
}

/**
 * Under `emitDecoratorMetadata`, one decorator on a member or on any of its parameters emits the types of all its
 * parameters and of its result. A constructor shares the decorators of its class, and a getter those of its setter.
 */
export function isEmittedAsMetadata({ workspace }: Compilation, slot: ts.Node): boolean {
  const member = ts.isParameter(slot) ? slot.parent : slot;
  if (!ts.isClassElement(member) || !ts.isClassLike(member.parent) || (ts.isFunctionLike(slot) && !slot.type)) {
    return false;
  }
  if (!workspace.projectOf(fileOf(slot)).options.emitDecoratorMetadata) return false;
  const members = ts.isAccessor(member)
    ? member.parent.members.filter((it) => memberNameOf(it) === memberNameOf(member))
    : [member];
  const parameters = members.flatMap((it) => (ts.isFunctionLike(it) ? [...it.parameters] : []));
  const decorated = [...(ts.isConstructorDeclaration(member) ? [member.parent] : members), ...parameters];
  return decorated.some((it) => decoratorsOf(it).length > 0);
}

/** A type from a package that is not installed is `any` to the checker, and may well be a class. */
function mayBeClass({ checker }: Compilation, slot: Slot): boolean {
  const declared = checker.getTypeAtLocation((ts.isFunctionLike(slot) && slot.type) || slot);
  // The metadata of a rest parameter is the type of its elements.
  const element = ts.isParameter(slot) && slot.dotDotDotToken ? declared.getNumberIndexType() : undefined;
  const type = (element ?? declared).getNonNullableType();
  return isUntyped(type) || (type.getSymbol()?.declarations?.some(ts.isClassLike) ?? false);
}

function isRedeclared(code: Compilation, slot: Slot): boolean {
  if (ts.isParameter(slot) && !isParameterProperty(slot)) {
    const { parent } = slot;
    return ts.isSetAccessor(parent) || (ts.isMethodDeclaration(parent) && relativesOf(code, parent).below.length > 0);
  }
  if (!ts.isClassElement(slot) && !ts.isTypeElement(slot) && !ts.isParameter(slot)) return false;
  const { above, below } = relativesOf(code, slot);
  return above.length + below.length > 0;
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
  if (isInstanceTest(test)) {
    return classNamedBy(code, test.right);
  }
  const signature = ts.isCallExpression(test) ? code.checker.getResolvedSignature(test) : undefined;
  const guarded = signature && code.checker.getTypePredicateOfSignature(signature)?.type;
  return guarded && declarationOfType(guarded);
}
