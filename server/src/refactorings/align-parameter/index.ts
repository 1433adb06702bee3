// Gives an override and its base the same parameter types, where the override has narrowed them. The compiler does not
// check such a method against its base. Once the types agree, it checks the body and the callers against each other.
import { Refusal } from "../../analysis/refusal";
import { isNarrowedByAll, narrowsParameter } from "../../facts/queries/narrowed-parameters";
import { ts } from "../../syntax/compiler";
import { describeHost } from "../../syntax/describe";
import { touches } from "../../syntax/place";
import { nodeAt } from "../../syntax/tree";
import { isJavaScriptFile } from "../../workspace/paths";
import type { Offer, OfferContext, PlanContext, Refactoring } from "../refactoring";
import { narrowingsOf } from "./narrowings";
import { restrictBase } from "./restrict";
import { widenOverride } from "./widen";

export const alignParameter: Refactoring = {
  id: "align-parameter",
  summary: "Gives an override and its base the same parameter types, so that the compiler checks every call.",
  group: "rewrite",
  variants: {
    widen: "The override takes all that the base accepts",
    restrict: "The base asks for what all of its implementers need",
  },
  isTypeOnly: true,
  offer,
  plan,
};

function offer({ source, selection, model }: OfferContext): Offer | undefined {
  if (isJavaScriptFile(source.fileName) || source.isDeclarationFile) return undefined;
  const override = model.overridesIn(source.fileName).find(({ member }) => touches(member.span, selection.start));
  if (!override || !narrowsParameter(override, model)) return undefined;
  return {
    title: `Align the parameters of ${override.member.name} with its base`,
    variants: isNarrowedByAll(override, model) ? ["widen", "restrict"] : ["widen"],
  };
}

function plan({ source, selection, editor, choices }: PlanContext): void {
  const isMember = (it: ts.Node): it is ts.ClassElement | ts.ObjectLiteralElementLike =>
    ts.isClassElement(it) || ts.isObjectLiteralElementLike(it);
  const member = ts.findAncestor(nodeAt(source, selection.start), isMember);
  const narrowings = member ? narrowingsOf(editor.code, member) : [];
  if (narrowings.length === 0) {
    throw new Refusal(
      `No parameter of ${describeHost(member ?? source)} has a narrower type than in its base, so there is no type to change. Put the cursor on an override that narrows a parameter`,
      member,
    );
  }
  for (const narrowing of narrowings) {
    if (choices.variant === "restrict") restrictBase(editor, narrowing);
    else widenOverride(editor, narrowing);
  }
}
