// Retypes a parameter, field or prop to the narrowest existing abstraction that suffices, or else to a new role.
//
// Hazards: the value may be handed on to where more is needed; what it is handed to under the same type, such as an
// override, a helper or the field behind a constructor parameter, changes with it. A type that a container or a
// decorator reads at run time must stay. An abstraction may declare a member less usefully than the class does.
// Object literals and JSX elements that callers write would have excess properties.
import { classNamedBy } from "../../analysis/classes/hierarchy";
import { Refusal } from "../../analysis/refusal";
import { describeSlot, type Slot } from "../../analysis/flow/slots";
import type { Editor } from "../../edits/editor";
import { typeArgumentsOf } from "../../edits/types/supertypes";
import { angled, whereIs } from "../../edits/text/text";
import { ts } from "../../syntax/compiler";
import { findAll, runsInPlace } from "../../syntax/tree";
import { isJavaScriptFile } from "../../workspace/paths";
import type { Offer, OfferContext, PlanContext, Refactoring } from "../refactoring";
import { existingAbstraction } from "./abstractions";
import { suppliersOf, trimSuppliers } from "./excess";
import { canTrimInPlace, trimInPlace } from "./in-place";
import { type Narrowing, narrowingOf } from "./needs";
import { newRole } from "./role";
import { holderAt, targetsOf } from "./target";

export const narrowType: Refactoring = {
  id: "narrow-type",
  summary: "Retypes a parameter, field or prop to the narrowest abstraction that suffices.",
  group: "rewrite",
  variants: {},
  isTypeOnly: false,
  offer,
  plan,
};

function offer({ source, selection }: OfferContext): Offer | undefined {
  const holder = holderAt(source, selection.start);
  if (!holder || isJavaScriptFile(source.fileName) || source.isDeclarationFile) return undefined;
  return { title: `Narrow the type of ${describeSlot(holder).replaceAll("`", "")}`, canChooseFile: true };
}

function plan(context: PlanContext): void {
  const { editor, choices } = context;
  const narrowing = firstNarrowing(context);
  const suppliers = suppliersOf(editor.code, narrowing);
  if (!choices.name && !choices.to && canTrimInPlace(editor.code, narrowing)) {
    return trimInPlace(editor, narrowing, suppliers);
  }
  const type =
    existingAbstraction(editor, narrowing, suppliers, choices) ?? newRole(editor, narrowing, suppliers, choices);
  for (const slot of narrowing.slots) {
    const mentions = narrowing.flow.mentions.get(slot) ?? [];
    for (const mention of mentions) editor.replace(mention, type.textFor(mention));
    keepTypeArguments(editor, narrowing, slot);
    if (slot === narrowing.target.holder && mentions.length === 0) {
      const { name, questionToken } = narrowing.target.holder;
      editor.append(questionToken ?? name, `: ${type.textFor(narrowing.target.written)}`);
    }
  }
  trimSuppliers(editor, narrowing, suppliers, type.members);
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

/** If all of a component's props are needed, one of them may still ask for too much. */
function firstNarrowing({ source, selection, editor, choices }: PlanContext): Narrowing {
  const holder = holderAt(source, selection.start);
  let first: Refusal | undefined;
  for (const target of holder ? targetsOf(editor.code, holder, selection.start) : []) {
    const result = narrowingOf(editor.code, target, choices.members ?? []);
    if (!(result instanceof Refusal)) {
      if (result.readElsewhere) {
        editor.risk(`Other packages can read ${describeSlot(target.holder)}, which would offer less`, target.holder);
      }
      if (result.serialised) {
        editor.notes.push(
          `All of the value is written out at ${whereIs(result.serialised)}, and callers may now pass less.`,
        );
      }
      return result;
    }
    first ??= result;
  }
  throw first ?? new Refusal("This is not declared with a class, an interface or an object type", holder);
}
