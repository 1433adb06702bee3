// A conditional that picks between ways of doing one thing by a type code or a class, so that a new case means editing
// it, and nothing says so. It is proven where another function makes the same choice, and the two disagree on the cases.
//
// It ignores dispatches that the compiler checks, value tables, parsers, key codes, opcodes, status codes, event
// dispatch, reducers, factories, error classification, `typeof`, types that the project does not own, and cases that a
// standard decides.
import { caseNamesOf, labelsOf } from "../../facts/data/dispatches";
import { nameOfRoutine, placeAt } from "../../facts/entities";
import type { Model } from "../../facts/model";
import type { DispatchSite } from "../../facts/queries/type-codes";
import { capitalised, counted, listOf } from "../../vocabulary/words";
import { causeOf, functionNameOf } from "../case-wording";
import type { Related, Report, Rule } from "../rule";
import { causeNamed, named } from "../wording";
import { casesOf } from "./arms";
import { siblingsOf, type Sibling } from "./disagreement";
import { classesTestedBy, isPattern } from "./pattern";
import { repetitionsOf } from "./repetition";

const MAX_RELATED = 10;
const MAX_PARAMETERS = 5;

export const typeSwitch: Rule = {
  id: "type-switch",
  principle: "O",
  severity: "info",
  summary: "A conditional picks behaviour by a type code or a class, so every new case means editing it.",
  advice: "Put each case into a table or a class of its own, or have the compiler check that every case is handled.",
  check: ({ file, model }) =>
    model
      .routinesIn(file)
      .flatMap((routine) => routine.body.dispatches.map((dispatch) => ({ routine, dispatch })))
      .flatMap((site) => {
        if (isPattern(site, model)) return reportOn(site, siblingsOf(site, model), model);
        // Methods that name the same cases cannot disagree, so repetition is never a proof.
        const alike = repetitionsOf(site, model).map((other) => ({ site: other, lackedHere: [], lackedThere: [] }));
        return alike.length > 0 ? reportOn(site, alike, model) : [];
      }),
};

function reportOn(site: DispatchSite, siblings: readonly Sibling[], model: Model): Report {
  const { routine, dispatch } = site;
  const disagreeing = siblings.filter(({ lackedHere, lackedThere }) => lackedHere.length + lackedThere.length > 0);
  const proof = disagreeing.find(({ lackedHere }) => lackedHere.length > 0) ?? disagreeing[0];
  const closed = model.cases.of(routine, dispatch)?.type;
  const related = [...new Set([...disagreeing, ...siblings])].map(describeSibling);
  return {
    span: { start: dispatch.start, end: dispatch.end },
    message: proof ? describeDisagreement(site, proof) : describePattern(site, siblings),
    basis: proof ? "proven" : "pattern",
    cause: closed ? causeOf(closed, model) : causeOfOpenCode(site, model),
    patternAt: [dispatch, ...labelsOf(dispatch)].map((span) => placeAt(routine.file, span)),
    related: (related.length > 0 ? related : describeCases(site, model)).slice(0, MAX_RELATED),
    fixes: [
      ...(closed ? [{ refactoring: "make-exhaustive" }] : []),
      ...(canMoveArms(site) ? [{ refactoring: "replace-conditional" }] : []),
    ],
    subject: `${nameOfRoutine(routine)}>${dispatch.subjectText}`,
  };
}

/** Arms that read many variables of their function would need them all as parameters, which is no improvement. */
function canMoveArms({ dispatch }: DispatchSite): boolean {
  const inputs = dispatch.arms.flatMap((arm) => arm.inputs.map((name) => name.replace(/^this\..*/, "this")));
  return new Set(inputs).size <= MAX_PARAMETERS;
}

function causeOfOpenCode(site: DispatchSite, model: Model): string | undefined {
  const { declaredBy } = model.typeCodes.of(site);
  const owner = declaredBy && "owner" in declaredBy ? declaredBy.owner.name : "";
  return declaredBy && causeNamed([owner, declaredBy.name].filter(Boolean).join("."), declaredBy.file, model);
}

function describeDisagreement(site: DispatchSite, { site: other, lackedHere, lackedThere }: Sibling): string {
  const [lacking, cases] = lackedHere.length > 0 ? [site, lackedHere] : [other, lackedThere];
  return (
    `${capitalised(ownerOf(site))} and ${ownerOf(other)} both pick what to do by \`${site.dispatch.subjectText}\`, and ` +
    `have drifted apart: ${ownerOf(lacking)} has no case for ${listOf(cases)}, and the compiler does not say so.`
  );
}

function describePattern(site: DispatchSite, siblings: readonly Sibling[]): string {
  const { dispatch } = site;
  const [owner, cases] = [capitalised(ownerOf(site)), listOf(caseNamesOf(dispatch))];
  if (dispatch.by === "class") {
    return `${owner} does the work of ${cases} by testing the class of \`${dispatch.subjectText}\`, so each new class means editing it.`;
  }
  const count = new Set(siblings.map(({ site: other }) => `${other.routine.file} ${ownerOf(other)}`)).size;
  const others = count > 0 ? `as ${count > 1 ? "do" : "does"} ${counted(count, "other function")}, ` : "";
  return (
    `${owner} picks what to do by \`${dispatch.subjectText}\` (${cases}), ${others}` +
    `so a new case means editing ${count > 0 ? "each" : "it"}, and the compiler will not say so.`
  );
}

function ownerOf({ routine, dispatch }: DispatchSite): string {
  return named(functionNameOf(routine, dispatch), "this code");
}

function describeSibling({ site, lackedHere, lackedThere }: Sibling): Related {
  const differences = [
    ...(lackedHere.length > 0 ? [`handles ${listOf(lackedHere)}`] : []),
    ...(lackedThere.length > 0 ? [`has no case for ${listOf(lackedThere)}`] : []),
  ];
  const message = `${capitalised(ownerOf(site))} ${differences.join(", but ") || "makes the same choice"}`;
  return { ...placeAt(site.routine.file, site.dispatch), message };
}

function describeCases(site: DispatchSite, model: Model): Related[] {
  const { routine, dispatch } = site;
  if (dispatch.by === "class") {
    return classesTestedBy(site, model).map(({ file, span, name }) => ({
      ...placeAt(file, span),
      message: `\`${name}\` could do this itself`,
    }));
  }
  return casesOf(dispatch).map((arm) => ({
    ...placeAt(routine.file, arm),
    message: `The case for ${listOf(arm.labels.map(({ name }) => name))}`,
  }));
}
