// Ends the inheritance between a subclass and its base. With `delegate` the subclass holds an object of the base, which
// only works if the base does not depend on being one object with it (delegable.ts). With `siblings` it gets a copy of
// the base's code, and both implement one interface. Either way, types and `instanceof` tests that name the base and
// meet the subclass are widened.
import { checkNoBrandTest } from "../../analysis/classes/class-reach";
import { Refusal } from "../../analysis/refusal";
import { nameOfClass } from "../../edits/declarations/names";
import type { Declaration } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { isUsedByOwnClass } from "../../facts/queries/base-calls";
import { isTooLargeToCopy } from "../../facts/queries/overrides";
import { stubOf } from "../../facts/queries/stubs";
import { classNamedAt } from "../../syntax/class-at";
import { heritageOf } from "../../syntax/class-members";
import { type Part, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { stubKindOf } from "../../syntax/stubs";
import { EXTENDED_FOR_REUSE } from "../../vocabulary/standard-library";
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
  const isUnlisted = !declaration || !isWorthReplacing(declaration, base, heritage.expression.getText(), model);
  if (!base) return { title, isUnlisted, variants: ["delegate"] };
  if (isTooLargeToCopy(base)) return { title, isUnlisted: isUnlisted || base.isAbstract, variants: ["delegate"] };
  const overrides = [...partsOf(subclass).values()].filter((it) => model.hierarchy.memberOf(base, it.name));
  // Where the subclass changes nothing of its base, `siblings` would only make a copy of that code.
  if (overrides.length === 0) return { title, isUnlisted, variants: ["delegate"], canChooseFile: true };
  const differs = !overrides.every(onlyThrows);
  return {
    title,
    isUnlisted,
    variants: differs ? ["siblings", "delegate"] : ["delegate", "siblings"],
    canChooseFile: true,
  };
}

/**
 * Some classes exist to be subclasses: errors, records of data, the classes of a framework, and those that fill in the steps of their
 * base. A class that refuses a member is worth a look whatever else it does.
 */
function isWorthReplacing(
  subclass: Declaration,
  base: Declaration | undefined,
  baseName: string,
  model: Model,
): boolean {
  const { hierarchy, exposure, types } = model;
  if (hierarchy.isError(subclass) || subclass.decorators || subclass.isAbstract) return false;
  if (!base) return EXTENDED_FOR_REUSE.test(baseName);
  const overridden = subclass.members.flatMap((own) => {
    const inherited = own.kind === "constructor" ? undefined : hierarchy.memberOf(base, own.name);
    return inherited ? [{ own, inherited }] : [];
  });
  if (overridden.some(({ own }) => stubOf(own, types) === "throws")) return true;
  if (!hierarchy.selfAndAncestorsOf(base).some(({ members }) => members.some((it) => it.kind === "method"))) {
    return false;
  }
  if (exposure.isPublicApi(subclass) && exposure.isPublicApi(base)) return false;
  const fillsIn = overridden.some(({ inherited }) => inherited.isAbstract === true || isUsedByOwnClass(inherited));
  // Callers hold the members of such a family by their base.
  const isOneOfFamily = base.isAbstract === true || hierarchy.subtypesOf(base).length > 1;
  return !fillsIn && !isOneOfFamily && hierarchy.externalBasesOf(base).length === 0;
}

function onlyThrows({ declarations }: Part): boolean {
  return declarations.every((it) => ts.isMethodDeclaration(it) && stubKindOf(it) === "throws");
}

function plan({ source, selection, editor, choices, hasAlternatives }: PlanContext): void {
  const subclass = classNamedAt(source, selection.start);
  if (!subclass) {
    throw new Refusal("There is no subclass at the cursor. Put the cursor on the name of a class that extends another");
  }
  const pair = pairOf(editor.code, subclass);
  // With `siblings` the subclass leaves only its direct base, and still inherits from the classes above that.
  const left = pair.ancestors.filter((it) => choices.variant !== "siblings" || it === pair.base);
  for (const ancestor of left) checkNoBrandTest(ancestor.members, nameOfClass(ancestor));
  if (choices.variant === "siblings") siblings(editor, pair, choices);
  else delegate(editor, pair, choices.name, !hasAlternatives);
}
