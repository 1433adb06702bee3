// The two ways in which a wide parameter type is seen to cost something.
import { nameOfRoutine, placeAt, type Declaration, type Member, type Routine } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { fieldNameOf } from "../../facts/queries/chains";
import { partialFakesOf, requiredMembersOf } from "../../facts/queries/fakes";
import { declaredAs, instantiatedBy } from "../../facts/resolve/type";
import type { Related, Report } from "../rule";
import { listOf } from "../../vocabulary/words";
import { causeNamed, named } from "../wording";
import { needsOf, type Demand, type Needs } from "./parameter-needs";
import { holdsServices, isCommon, isService, MIN_MEMBERS_OF_WIDE_TYPE } from "./type-kinds";

const MAX_CASTS_SHOWN = 3;
const MAX_USED_OF_CONTEXT = 2;
/** The code uses at most one in this many of the required members. */
const MEMBERS_PER_USED = 3;

/** Tests pass a cast object that has just the few members which the function, or the component, reads. */
export function reportOnCastArguments(demand: Demand, model: Model): Report | undefined {
  const { routine, parameter, type } = demand;
  const needsAt = (path: string[]): Needs => needsOf(routine, model.termsIn(routine.file), parameter.term, path);
  const own = needsAt([]);
  const whole = reportOnCasts(demand, type, own, undefined, model);
  if (whole || !routine.body.rendersJsx || own.isPassedOn) return whole;
  return own.members
    .map((prop) => {
      const member = model.hierarchy.memberOf(type, prop);
      const inner = member && instantiatedBy(model.types.of(member.file, member.type));
      return inner && reportOnCasts(demand, inner, needsAt([prop]), member, model);
    })
    .find(Boolean);
}

function reportOnCasts(
  demand: Demand,
  type: Declaration,
  needs: Needs,
  prop: Member | undefined,
  model: Model,
): Report | undefined {
  if (!usesLittleOf(type, needs, model) || isService(type, model)) return undefined;
  const casts = castsPassedFor(demand, type, prop?.name, model);
  if (casts.length === 0) return undefined;
  const name = nameOfRoutine(demand.routine);
  return {
    span: demand.parameter.span,
    message: `\`${name}\` uses only ${describeShare(type, needs, model)}, so its tests have to cast a partial object that the compiler cannot check.`,
    basis: "proven",
    cause: causeOf(type, model),
    related: casts,
    fixes: [{ refactoring: "narrow-type", place: prop && placeAt(prop.file, prop.span) }],
    subject: `${name}>${prop?.name ?? demand.parameter.name}`,
  };
}

/** A constructor keeps an object that holds many services, and the class uses one or two of them. */
export function reportOnKeptContext(demand: Demand, model: Model): Report | undefined {
  const { routine, parameter, type } = demand;
  const { owner, member } = routine;
  if (!owner || member?.kind !== "constructor" || parameter.decorators) return undefined;
  const field = fieldFilledBy(demand, model);
  if (!field || model.hierarchy.subtypesOf(owner).length > 0 || !holdsServices(type, model)) return undefined;
  const terms = model.termsIn(routine.file);
  const uses = owner.routines
    .flatMap(({ body }) => body.uses)
    .filter(({ receiver }) => receiver === parameter.term || fieldNameOf(terms, receiver) === field.name);
  const needs = {
    members: [...new Set(uses.flatMap(({ members }) => members))],
    isPassedOn: uses.some(
      ({ escapes = [], storedIn }) =>
        escapes.length > Number(storedIn !== undefined && fieldNameOf(terms, storedIn) === field.name),
    ),
  };
  if (needs.members.length > MAX_USED_OF_CONTEXT || !usesLittleOf(type, needs, model)) return undefined;
  const used = uses.filter(({ members }) => members.length > 0).slice(0, 1);
  const casts = castsPassedFor(demand, type, undefined, model);
  // Where a container, a base class or the project's custom hands over the context, only a test shows a cost.
  const isCustom = owner.decorators !== undefined || owner.bases.length > 0 || isCommon(type, model);
  return {
    span: parameter.span,
    message: `\`${owner.name}\` keeps \`${parameter.name}\` for only ${describeShare(type, needs, model)}, so nobody can build or test it without all the others.`,
    basis: casts.length > 0 || !isCustom ? "proven" : "pattern",
    cause: causeOf(type, model),
    related: [
      ...casts,
      ...used.map((use) => ({ ...placeAt(routine.file, use), message: `uses only ${listOf(needs.members)}` })),
      { ...placeAt(type.file, type.span), message: "the whole context" },
    ],
    fixes: [{ refactoring: "narrow-type" }],
    subject: `${nameOfRoutine(routine)}>${parameter.name}`,
  };
}

/** Only a private field, since other code may use more of any other. */
function fieldFilledBy({ routine, parameter }: Demand, model: Model): Member | undefined {
  const holder = routine.body.uses.find(({ receiver }) => receiver === parameter.term)?.storedIn;
  const name = parameter.isField ? parameter.name : holder && fieldNameOf(model.termsIn(routine.file), holder);
  return routine.owner?.members.find((it) => it.name === name && it.visibility === "private");
}

function usesLittleOf(type: Declaration, { members, isPassedOn }: Needs, model: Model): boolean {
  if (isPassedOn || members.length === 0 || type.kind === "enum" || type.kind === "object") return false;
  const required = requiredMembersOf(type, model).length;
  return required >= MIN_MEMBERS_OF_WIDE_TYPE && members.length * MEMBERS_PER_USED <= required;
}

function castsPassedFor(
  { routine, parameter }: Demand,
  type: Declaration,
  prop: string | undefined,
  model: Model,
): Related[] {
  const position = routine.callable?.parameters.indexOf(parameter);
  return partialFakesOf(type, model)
    .filter(({ place, passes }) =>
      passes.some(
        (it) =>
          it.position === position &&
          it.prop === prop &&
          declaredAs(model.types.of(place.file, it.callee)) === calleeOf(routine),
      ),
    )
    .slice(0, MAX_CASTS_SHOWN)
    .map(({ place, members }) => ({ ...place, message: `this test casts an object with only ${listOf(members)}` }));
}

function causeOf({ name, file }: Declaration, model: Model): string | undefined {
  return name === "" ? undefined : causeNamed(`parameters of type ${name}`, file, model);
}

function calleeOf({ owner, member }: Routine): Declaration | Member | undefined {
  return member && member.kind !== "constructor" ? member : owner;
}

function describeShare(type: Declaration, { members }: Needs, model: Model): string {
  const total = requiredMembersOf(type, model).length;
  return `${listOf(members)} of the ${total} members that ${named(type.name, "its type")} requires`;
}
