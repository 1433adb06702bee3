// Retypes a parameter, field or prop to the narrowest existing abstraction that suffices, or else to a new role.
//
// needs.ts finds the members that are used, and the places that have to change together, such as an override, a helper
// or the field behind a constructor parameter. excess.ts deals with the object literals and JSX elements of callers,
// which would have excess properties under the new type.
import { classNamedBy } from "../../analysis/classes/hierarchy";
import { describeSlot, type Slot } from "../../analysis/flow/slots";
import { Refusal } from "../../analysis/refusal";
import type { Editor } from "../../edits/editor";
import { angled } from "../../edits/text/text";
import { typeArgumentsOf } from "../../edits/types/supertypes";
import { isAbstract } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { whereIs } from "../../syntax/describe";
import { findAll, runsInPlace } from "../../syntax/tree";
import { riskPublishedType } from "../../transforms/types/annotations";
import type { Abstraction } from "../../transforms/types/declare-abstraction";
import { findAbstraction } from "../../transforms/types/find-abstraction";
import { retype } from "../../transforms/types/retype";
import { capitalised } from "../../vocabulary/words";
import { isJavaScriptFile } from "../../workspace/paths";
import type { Choices, Offer, OfferContext, PlanContext, Refactoring } from "../refactoring";
import { contextAt, seemsToReadFewMembers } from "./context-uses";
import { membersThatMustStay, type PassedLiteral, literalsPassedTo, trimLiterals } from "./excess";
import { canTrimInPlace, trimInPlace } from "./in-place";
import { type Narrowing, narrowingOf } from "./needs";
import { passMember } from "./pass-member";
import { newRole } from "./role";
import { holderAt, targetsOf } from "./target";
import { replaceUnion, unitedClassesOf } from "./union";

export const narrowType: Refactoring = {
  id: "narrow-type",
  summary: "Retypes a parameter, field or prop to the narrowest abstraction that suffices.",
  group: "rewrite",
  variants: {
    role: "Keeps the object, and gives it a type with just the members that are used",
    member: "Takes the one or two members that are used in place of the object, and changes the callers",
  },
  isTypeOnly: false,
  offer,
  subjectAt: ({ source, selection }) => holderAt(source, selection.start),
  plan,
};

function offer({ source, selection }: OfferContext): Offer | undefined {
  const holder = holderAt(source, selection.start);
  if (!holder || isJavaScriptFile(source.fileName) || source.isDeclarationFile) return undefined;
  const context = contextAt(holder);
  return {
    title: `Narrow the type of ${describeSlot(holder).replaceAll("`", "")}`,
    variants: context && seemsToReadFewMembers(context) ? ["role", "member"] : undefined,
    hasNoFallback: true,
    canChooseFile: true,
  };
}

function plan(context: PlanContext): void {
  if (context.choices.variant === "member") planMember(context);
  else planRole(context);
}

function planMember({ source, selection, editor, choices }: PlanContext): void {
  const holder = holderAt(source, selection.start);
  const context = holder && contextAt(holder);
  if (!context) {
    throw new Refusal(
      `${capitalised(holder ? describeSlot(holder) : "the field")} is not set from a parameter of the constructor, so no caller could pass a member instead. Use the variant \`role\``,
      holder,
    );
  }
  if (choices.name ?? choices.to ?? choices.members) {
    throw new Refusal(
      "The variant `member` declares no type, and so takes no name, file or members. Leave those options out, or use the variant `role`",
      holder,
    );
  }
  passMember(editor, context);
}

function planRole(context: PlanContext): void {
  const { editor, choices } = context;
  const holder = holderAt(context.source, context.selection.start);
  const classes = holder && unitedClassesOf(editor.code, holder);
  if (classes) return replaceUnion(editor, holder, classes, choices);
  const narrowing = firstNarrowing(context);
  const passedLiterals = literalsPassedTo(editor.code, narrowing);
  if (!choices.name && !choices.to && canTrimInPlace(editor.code, narrowing)) {
    riskPublishedType(editor, narrowing.target.holder);
    return trimInPlace(editor, narrowing, passedLiterals);
  }
  const type =
    existingAbstraction(editor, narrowing, passedLiterals, choices) ??
    newRole(editor, narrowing, passedLiterals, choices);
  for (const slot of narrowing.slots) {
    retype(editor, narrowing.flow, slot, type.textAt);
    keepTypeArguments(editor, narrowing, slot);
  }
  trimLiterals(editor, narrowing, passedLiterals, type.members);
}

function existingAbstraction(
  editor: Editor,
  { owner, type, needs, target }: Narrowing,
  passedLiterals: readonly PassedLiteral[],
  choices: Choices,
): Abstraction | undefined {
  if (!owner || (choices.to && !choices.name)) return undefined;
  const staying = membersThatMustStay(passedLiterals);
  return findAbstraction(editor, {
    type,
    owner,
    uses: needs,
    site: target.holder,
    scope: "package",
    accepts: ({ name, members }) =>
      (choices.name ?? name) === name &&
      ((ts.isClassLike(owner) && !isAbstract(owner)) || members.length < type.getProperties().length) &&
      staying.every((it) => members.includes(it)),
  });
}

/** A `new` in the initial value may have taken its type arguments from the annotation that goes. */
function keepTypeArguments(editor: Editor, { flow, owner }: Narrowing, slot: Slot): void {
  const [mention] = flow.mentions.get(slot) ?? [];
  const typeArguments = mention ? typeArgumentsOf(mention) : [];
  const value = ts.isPropertyDeclaration(slot) || ts.isVariableDeclaration(slot) ? slot.initializer : undefined;
  for (const it of value && typeArguments.length > 0 ? findAll(value, ts.isNewExpression, runsInPlace) : []) {
    const isBare = !it.typeArguments && !it.arguments?.length;
    if (isBare && classNamedBy(editor.code, it.expression) === owner) {
      editor.append(it.expression, angled(typeArguments));
    }
  }
}

/**
 * The first target at the cursor that can be narrowed. A component may need all its props, and only part of one prop's
 * type.
 */
function firstNarrowing({ source, selection, editor, choices }: PlanContext): Narrowing {
  const holder = holderAt(source, selection.start);
  let first: Refusal | undefined;
  for (const target of holder ? targetsOf(editor.code, holder, selection.start) : []) {
    const result = narrowingOf(editor.code, target, choices.members ?? []);
    if (!(result instanceof Refusal)) {
      if (result.serialised) {
        editor.notes.push(
          `The code at ${whereIs(result.serialised)} serialises the whole value, and callers may now pass one with fewer properties. Check that this is fine.`,
        );
      }
      return result;
    }
    first ??= result;
  }
  throw (
    first ??
    new Refusal(
      `${capitalised(holder ? describeSlot(holder) : "the parameter or field")} is not declared with a class, an interface or an object type, so there is no type to narrow. Annotate it with one first`,
      holder,
    )
  );
}
