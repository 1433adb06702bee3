// Gives parameters, fields, variables and results a type with fewer members. `flowForRetyping` finds the slots that may
// change, its `reachOf` says what each of them needs, and `retype` changes one.
import { declaredTypeOf, isTypeDeclaration, subtypesOf } from "../../analysis/classes/hierarchy";
import { isTypedLiteral, lookalikesOf } from "../../analysis/classes/implementers";
import { Subject } from "../../analysis/classes/subject";
import type { Compilation } from "../../analysis/compilation";
import { Flow, type Reach, type Source } from "../../analysis/flow/flow";
import { mentionsBySlot, type Slot, typeReferencesTo } from "../../analysis/flow/slots";
import { isHolder } from "../../analysis/flow/uses";
import type { Editor } from "../../edits/editor";
import { angled } from "../../edits/text/text";
import { typeArgumentsOf } from "../../edits/types/supertypes";
import { memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { isWithin } from "../../syntax/tree";
import { type Restriction, riskPublishedType, whyTypeMustStay } from "./annotations";

interface RetypingOptions {
  /** The restrictions that the refactoring deals with itself. */
  readonly waived?: (slot: Slot) => readonly Restriction[];
  /** The slots to consider. By default, all but the type's own members, whose signatures a new interface copies. */
  readonly only?: (slot: Slot) => boolean;
  /** The classes and object literals whose values count as the type's. By default, its subclasses. */
  readonly implementations?: readonly ts.Node[];
  /** The declaration whose name the slots are written with, where that is an alias or import of the type. */
  readonly namedAs?: ts.Declaration;
  /** Slots that have the type without an annotation that names it, each with the nodes to replace, if any. */
  readonly inferred?: ReadonlyMap<Slot, readonly ts.TypeNode[]>;
}

/** How the values of a type move between the slots that may be retyped. Any other slot needs all that it declares. */
export function flowForRetyping(code: Compilation, owner: ts.Node, options: RetypingOptions = {}): Flow {
  const { waived, only, inferred = [] } = options;
  const declaration = isTypeDeclaration(owner) ? owner : undefined;
  const named = options.namedAs ?? declaration;
  const mayChange = (slot: Slot): boolean =>
    (only?.(slot) ?? !isWithin(slot, owner)) && !whyTypeMustStay(code, slot, waived?.(slot));
  const mentions = mentionsBySlot(named ? typeReferencesTo(code, named) : [], mayChange);
  for (const [slot, nodes] of inferred) if (!mentions.has(slot) && mayChange(slot)) mentions.set(slot, [...nodes]);
  const implementations =
    options.implementations ?? (declaration ? subtypesOf(code, declaration).filter(ts.isClassLike) : []);
  return new Flow(code, new Subject(code.checker, owner, implementations), mentions);
}

/**
 * The places where no type with fewer members would do for the values from `sources`. Besides the uses that need the
 * whole type, these are the slots that infer their type from the values, and so would change without being allowed to.
 */
export function placesNeedingWholeType(flow: Flow, sources: readonly Source[], reach: Reach): ts.Node[] {
  const { code, subject, mentions } = flow;
  const isInferred = (it: Source): it is Slot =>
    (isHolder(it) || ts.isFunctionLike(it)) &&
    !it.type &&
    !mentions.has(it) &&
    (ts.isFunctionLike(it) || subject.isIn(code.checker.getTypeAtLocation(it)));
  const fixed = [...sources, ...reach.slots]
    .filter(isInferred)
    .filter((it) => whyTypeMustStay(code, it, ["result", "redeclared", "signature"]));
  return [...reach.wholeUses, ...fixed];
}

/**
 * The annotations that name the class and could name a type with just these members, also as the element of a
 * collection. The result of a function is among them only if the value of such a parameter or field arrives there.
 */
export function annotationsNeedingOnly(
  code: Compilation,
  owner: ts.ClassLikeDeclaration,
  members: readonly string[],
  only: (slot: Slot) => boolean = () => true,
): ts.TypeNode[] {
  const all = flowForRetyping(code, owner, {
    waived: () => ["result"],
    only: (it) => !isWithin(it, owner) && only(it),
  });
  // An object literal that is given as the class would have excess properties under a type with fewer members.
  const givenLiterals = lookalikesOf(code, declaredTypeOf(code, owner))
    .filter((it) => isTypedLiteral(code, all.subject, it))
    .filter((it) => it.properties.some((one) => one.name && !members.includes(memberNameOf(one))))
    .flatMap((it) => [...all.outflowOf(it).slots.keys()]);
  const mentions = new Map([...all.mentions].filter(([slot]) => !givenLiterals.includes(slot)));
  const flow = givenLiterals.length === 0 ? all : new Flow(code, all.subject, mentions);
  const slots = [...mentions.keys()].filter(isHolder).flatMap((holder) => {
    const reach = flow.reachOf([holder]);
    const isEnough = [...reach.members.keys()].every((name) => members.includes(name) || name in Object.prototype);
    return isEnough && placesNeedingWholeType(flow, [], reach).length === 0 ? [holder, ...reach.slots] : [];
  });
  const annotations = new Set(slots.flatMap((slot) => mentions.get(slot) ?? []));
  return typeReferencesTo(code, owner).filter((it) => annotations.has(it));
}

/** The new type as it is written in the place of `mention`, where the old one has these type arguments. */
export type NewType = (mention: ts.Node, typeArguments: readonly string[]) => string;

/** Gives one of the flow's slots the new type. A slot whose type was inferred gets an annotation. */
export function retype(editor: Editor, flow: Flow, slot: Slot, newType: NewType): void {
  const mentions = flow.mentions.get(slot);
  if (!mentions) return;
  riskPublishedType(editor, slot);
  replaceAnnotations(editor, mentions, newType);
  if (mentions.length > 0 || !isHolder(slot)) return;
  const questionToken = ts.isVariableDeclaration(slot) ? undefined : slot.questionToken;
  const value = ts.isPropertySignature(slot) ? undefined : slot.initializer;
  const inferredFrom = value && ts.isNewExpression(value) ? value : slot;
  editor.append(questionToken ?? slot.name, `: ${newType(inferredFrom, typeArgumentsOf(inferredFrom))}`);
}

/** For annotations that were found to be free to change. Type arguments that stay the same are left as they are written. */
export function replaceAnnotations(editor: Editor, annotations: Iterable<ts.TypeNode>, newType: NewType): void {
  for (const annotation of annotations) {
    const typeArguments = typeArgumentsOf(annotation);
    const text = newType(annotation, typeArguments);
    const suffix = angled(typeArguments);
    if (ts.isTypeReferenceNode(annotation) && suffix !== "" && text.endsWith(suffix)) {
      editor.replace(annotation.typeName, text.slice(0, -suffix.length));
    } else editor.replace(annotation, text);
  }
}
