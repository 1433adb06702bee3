// Code that is handed an abstraction and singles out one subtype, to avoid or replace a call on the abstraction.
//
// It ignores type guards, `equals` and its like, error handling, a plain downcast, a class that knows its own kind,
// unions, types that the project does not own, and conditionals with arms for several subtypes (see type-switch).
import type { SubtypeTest } from "../../facts/data/contracts";
import { labelsOf } from "../../facts/data/dispatches";
import { nameOfRoutine, placeAt, type Declaration, type Routine } from "../../facts/entities";
import { groupBy } from "../../facts/lists";
import type { Model } from "../../facts/model";
import { furtherDemandsOf } from "../../facts/queries/narrowing";
import { isClass } from "../../facts/queries/overrides";
import { standsIn } from "../../facts/queries/stubs";
import { instantiatedBy } from "../../facts/resolve/type";
import { COMPARES } from "../../vocabulary/member-names";
import { FAILURE } from "../../vocabulary/type-names";
import { capitalised, listOf } from "../../vocabulary/words";
import { relatedAt } from "../override-reports";
import type { Report, Rule } from "../rule";
import { causeNamed, named } from "../wording";

export const subtypeCheck: Rule = {
  id: "subtype-check",
  principle: "L",
  severity: "info",
  summary: "Code that is handed an abstraction singles out one subtype to avoid or replace a call on it.",
  advice: "Move the difference into a method that the subtype overrides, so that callers can treat all subtypes alike.",
  check: ({ file, model }) =>
    model.routinesIn(file).flatMap((routine) => exceptionsIn(routine, model).map((it) => reportOn(it, model))),
};

/** A test that keeps one subtype from calls that the others get. */
interface Exception {
  readonly routine: Routine;
  readonly test: SubtypeTest;
  readonly subtype: Declaration;
  readonly abstraction: Declaration;
  readonly avoided: SubtypeTest["avoided"];
}

/** One for each condition, however many subtypes it lists. */
function exceptionsIn(routine: Routine, model: Model): Exception[] {
  const tests = (routine.body.subtypeTests ?? []).filter(
    (test) => !COMPARES.test(test.functionName) && !isInDispatch(test, routine),
  );
  return [...groupBy(tests, ({ branchStart }) => branchStart).values()].flatMap(
    ([test]) => (test && exceptionAt(test, routine, model)) ?? [],
  );
}

function isInDispatch({ start, subjectText }: SubtypeTest, { body }: Routine): boolean {
  return body.dispatches.some(
    (dispatch) =>
      labelsOf(dispatch).length > 1 &&
      [subjectText, `${subjectText}.constructor`, `${subjectText}.constructor.name`].includes(dispatch.subjectText) &&
      dispatch.start <= start &&
      dispatch.arms.some(({ end }) => start < end),
  );
}

function exceptionAt(test: SubtypeTest, routine: Routine, model: Model): Exception | undefined {
  const subject = model.termsIn(routine.file)[test.subject];
  if (subject?.[0] === "variable" && subject[3] === "caught") return undefined;
  const pair = typesOf(test, routine, model);
  if (!pair) return undefined;
  const { subtype, abstraction } = pair;
  if (routine.owner === subtype || model.hierarchy.isError(subtype) || FAILURE.test(subtype.name)) return undefined;
  const avoided = test.avoided.filter(({ member, acts }) => acts && model.hierarchy.memberOf(abstraction, member));
  if (avoided.length === 0 || standsIn(subtype, model.types)) return undefined;
  return { routine, test, subtype, abstraction, avoided };
}

function reportOn(exception: Exception, model: Model): Report {
  const { routine, test, subtype, abstraction, avoided } = exception;
  const { file } = routine;
  const members = avoided.map(({ member }) => member);
  const cost = `so every other user of \`${abstraction.name}\` has to know that exception too`;
  return {
    span: { start: test.start, end: test.end },
    message: `${ownerOf(routine)} singles out \`${subtype.name}\` to keep it from ${listOf(members)}, ${cost}.`,
    basis: "pattern",
    cause: causeNamed(subtype.name, subtype.file, model),
    related: [
      ...avoided.map((use) => ({ ...placeAt(file, use), message: `every other \`${abstraction.name}\` gets here` })),
      ...subtype.members
        .filter(({ name }) => members.includes(name))
        .map((it) => relatedAt(it, "is what it steps round")),
    ],
    fixes: [{ refactoring: "replace-conditional", place: placeAt(file, { start: test.start, end: test.start }) }],
    subject: `${nameOfRoutine(routine)}>${subtype.name}`,
  };
}

function ownerOf(routine: Routine): string {
  return capitalised(named(nameOfRoutine(routine), "this code"));
}

/** The tested class and the abstraction that it is singled out from. A class tested by name may have namesakes. */
function typesOf(
  test: SubtypeTest,
  { file }: Routine,
  model: Model,
): { subtype: Declaration; abstraction: Declaration } | undefined {
  const tested = model.types.of(file, test.tested);
  const namesakes = tested.kind === "literal" ? model.hierarchy.classesNamed(String(tested.value)) : [];
  const held = model.types.of(file, test.subject);
  return (tested.kind === "declaration" ? [tested.of] : namesakes).filter(isClass).flatMap((subtype) => {
    const abstraction = held.kind === "untyped" ? baseOffering(test, subtype, model) : instantiatedBy(held);
    return abstraction?.name && isSubtype(subtype, abstraction, model) ? [{ subtype, abstraction }] : [];
  })[0];
}

/** Where nobody wrote a type, the base that has what the others are asked for is the abstraction. */
function baseOffering({ avoided }: SubtypeTest, subtype: Declaration, model: Model): Declaration | undefined {
  return model.hierarchy
    .ancestorsOf(subtype)
    .findLast((base) => avoided.every(({ member, acts }) => !acts || model.hierarchy.memberOf(base, member)));
}

function isSubtype(subtype: Declaration, abstraction: Declaration, model: Model): boolean {
  if (model.hierarchy.ancestorsOf(subtype).includes(abstraction)) return true;
  return !isClass(abstraction) && furtherDemandsOf(abstraction, subtype, model).length === 0;
}
