// Code that is handed an abstraction and singles out one subtype, to avoid or replace a call on the abstraction.
//
// It ignores type guards, `equals` and its like, error handling, a plain downcast, a class that knows its own kind,
// unions, types that the project does not own, and conditionals with arms for several subtypes (see type-switch).
import type { SubtypeTest } from "../../facts/data/contracts";
import { nameOfRoutine, placeAt, type Declaration, type Routine } from "../../facts/entities";
import { groupBy } from "../../facts/lists";
import type { Model } from "../../facts/model";
import { furtherDemandsOf } from "../../facts/queries/narrowing";
import { isClass } from "../../facts/queries/overrides";
import { instantiatedBy } from "../../facts/resolve/type";
import { standsIn } from "../../facts/queries/stubs";
import { capitalised } from "../../vocabulary/words";
import { noteOn } from "../override-reports";
import type { Report, Rule } from "../rule";
import { listOf, named } from "../wording";
import { COMPARES } from "../../vocabulary/member-names";
import { FAILURE } from "../../vocabulary/type-names";

export const subtypeCheck: Rule = {
  id: "subtype-check",
  principle: "L",
  severity: "info",
  summary: "Code that is handed an abstraction singles out one subtype to avoid or replace a call on it.",
  check: ({ file, model }) =>
    model.routinesIn(file).flatMap((routine) => {
      const tests = (routine.body.subtypeTests ?? []).filter(
        (test) => !COMPARES.test(test.functionName) && !isInDispatch(test, routine),
      );
      return [...groupBy(tests, ({ branchStart }) => branchStart).values()].flatMap(
        ([test, another]) => (test && reportOn(test, routine, another?.subject === test.subject, model)) ?? [],
      );
    }),
};

function isInDispatch({ start, subjectText }: SubtypeTest, { body }: Routine): boolean {
  return body.dispatches.some(
    (dispatch) =>
      [subjectText, `${subjectText}.constructor`, `${subjectText}.constructor.name`].includes(dispatch.subjectText) &&
      dispatch.start <= start &&
      dispatch.arms.some(({ end }) => start < end),
  );
}

function reportOn(test: SubtypeTest, routine: Routine, isOneOfSeveral: boolean, model: Model): Report | undefined {
  const { file } = routine;
  const subject = model.termsIn(file)[test.subject];
  if (subject?.[0] === "variable" && subject[3] === "caught") return undefined;
  const pair = typesOf(test, routine, model);
  if (!pair) return undefined;
  const { subtype, abstraction } = pair;
  if (routine.owner === subtype || model.hierarchy.isError(subtype) || FAILURE.test(subtype.name)) return undefined;
  const avoided = test.avoided.filter(({ member }) => model.hierarchy.memberOf(abstraction, member));
  const acts = avoided.filter((use) => use.acts);
  const shown =
    acts.length > 0 ? acts : avoided.filter(({ member }) => subtype.members.some(({ name }) => name === member));
  if (shown.length === 0) return undefined;
  const overrides = subtype.members.filter(({ name }) => shown.some(({ member }) => member === name));
  return {
    span: { start: test.start, end: test.end },
    message:
      `${capitalised(named(nameOfRoutine(routine), "this code"))} singles out \`${subtype.name}\` to keep it from ` +
      `${listOf(shown.map(({ member }) => member))}, so every other user of \`${abstraction.name}\` has to know that exception too.`,
    basis: acts.length > 0 && !isOneOfSeveral && !standsIn(subtype, model.types) ? "pattern" : "weak",
    related: [
      ...shown.map((use) => ({ ...placeAt(file, use), message: `every other \`${abstraction.name}\` gets here` })),
      ...overrides.map((member) => noteOn(member, "is what it steps round")),
    ],
    fixes: [{ refactoring: "replace-conditional", place: placeAt(file, { start: test.start, end: test.start }) }],
    subject: `${nameOfRoutine(routine)}>${subtype.name}`,
  };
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
