// Ends the inheritance between a subclass and its base: the subclass holds the base, or both implement one interface.
//
// Hazards: a base that calls overridden members and a base that hands on `this` stop `delegate` (delegable.ts), which
// makes the protected members that it needs public, while `siblings` copies all that code along; written types that are
// given the subclass, and `instanceof` tests of the base, are widened (usage.ts, retyping.ts); fields are still set in
// the order that they were (set-up.ts); moved code may meet other variables of its names (inlining.ts, set-up.ts).
import { checkNoBrandTest } from "../../analysis/classes/class-reach";
import { Refusal } from "../../analysis/refusal";
import { nameOfClass } from "../../edits/declarations/names";
import { classNamedAt } from "../../syntax/class-at";
import { heritageOf } from "../../syntax/class-members";
import { type Part, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { stubKindOf } from "../../syntax/stubs";
import type { Offer, OfferContext, PlanContext, Refactoring } from "../refactoring";
import { delegate } from "./delegate";
import { pairOf } from "./pair";
import { siblings } from "./siblings";

export const replaceInheritance: Refactoring = {
  id: "replace-inheritance",
  summary: "Has a subclass hold its base instead of extending it, or makes the two siblings under one interface.",
  group: "rewrite",
  variants: {
    delegate: "hold the base, and forward what is used",
    siblings: "put both under an interface of what they share",
  },
  isTypeOnly: false,
  offer,
  plan,
};

function offer({ source, selection, model }: OfferContext): Offer | undefined {
  const subclass = classNamedAt(source, selection.start);
  const [heritage] = subclass ? heritageOf(subclass, ts.SyntaxKind.ExtendsKeyword) : [];
  if (!subclass || !heritage || source.isDeclarationFile) return undefined;
  const name = nameOfClass(subclass);
  const declaration = model.declarationsIn(source.fileName).find((it) => it.name === name);
  const base = declaration && model.hierarchy.basesOf(declaration).find((it) => it.kind === "class");
  const title = `Replace the inheritance of ${name}`;
  if (!base) return { title, variants: ["delegate"] };
  const differs = [...partsOf(subclass).values()].some(
    (it) => model.hierarchy.memberOf(base, it.name) && !onlyThrows(it),
  );
  return { title, variants: differs ? ["siblings", "delegate"] : ["delegate", "siblings"], canChooseFile: true };
}

function onlyThrows({ declarations }: Part): boolean {
  return declarations.every((it) => ts.isMethodDeclaration(it) && stubKindOf(it) === "throws");
}

function plan({ source, selection, editor, choices, hasAlternatives }: PlanContext): void {
  const subclass = classNamedAt(source, selection.start);
  if (!subclass) throw new Refusal("There is no subclass here");
  const pair = pairOf(editor.code, subclass);
  // Classes above the base stay above a sibling.
  const left = pair.ancestors.filter((it) => choices.variant !== "siblings" || it === pair.base);
  for (const ancestor of left) checkNoBrandTest(ancestor.members, nameOfClass(ancestor));
  if (choices.variant === "siblings") siblings(editor, pair, choices);
  else delegate(editor, pair, choices.name, !hasAlternatives);
}
