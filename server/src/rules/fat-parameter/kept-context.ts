// The pattern of a class or function that takes a wide context for one or two of its members.
import { nameOfRoutine, placeAt, type Declaration, type Member } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { fieldNameOf } from "../../facts/queries/chains";
import { requiredMembersOf } from "../../facts/queries/fakes";
import { listOf } from "../../vocabulary/words";
import type { Fix, Report } from "../rule";
import { causeNamed, named } from "../wording";
import { type Demand, type Needs, needsOf } from "./parameter-needs";
import { holdsServices, MIN_MEMBERS_OF_WIDE_TYPE } from "./type-kinds";

const MAX_USED_OF_CONTEXT = 2;
/** The code uses at most one in this many of the required members. */
const MEMBERS_PER_USED = 3;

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
  return {
    span: parameter.span,
    message: `\`${owner.name}\` keeps \`${parameter.name}\` for only ${describeShare(type, needs, model)}, so nobody can build or test it without all the others.`,
    basis: "pattern",
    cause: causeOf(type, model),
    related: [
      ...used.map((use) => ({ ...placeAt(routine.file, use), message: `uses only ${listOf(needs.members)}` })),
      { ...placeAt(type.file, type.span), message: "the whole context" },
    ],
    fixes: [fixFor(type, needs, model)],
    subject: `${nameOfRoutine(routine)}>${parameter.name}`,
  };
}

/** A function, or a constructor that keeps nothing of it, takes such an object for one of the services in it. */
export function reportOnTakenContext({ routine, parameter, type }: Demand, model: Model): Report | undefined {
  if (parameter.isField || parameter.decorators) return undefined;
  const needs = needsOf(routine, model.termsIn(routine.file), parameter.term, []);
  if (needs.members.length > 1 || !usesLittleOf(type, needs, model) || !holdsServices(type, model)) return undefined;
  if (!areFields(type, needs, model)) return undefined;
  const name = nameOfRoutine(routine);
  return {
    span: parameter.span,
    message: `\`${name}\` takes \`${parameter.name}\` for only ${describeShare(type, needs, model)}, so nobody can call or test it without all the others.`,
    basis: "pattern",
    cause: causeOf(type, model),
    related: [{ ...placeAt(type.file, type.span), message: "the whole context" }],
    fixes: [fixFor(type, needs, model)],
    subject: `${name}>${parameter.name}`,
  };
}

/** A method needs its object, and two members read better as one role. */
function fixFor(type: Declaration, needs: Needs, model: Model): Fix {
  const isOneField = needs.members.length === 1 && areFields(type, needs, model);
  return { refactoring: "narrow-type", variant: isOneField ? "member" : undefined };
}

function areFields(type: Declaration, { members }: Needs, model: Model): boolean {
  return members.every((name) => model.hierarchy.memberOf(type, name)?.kind !== "method");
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

function causeOf({ name, file }: Declaration, model: Model): string | undefined {
  return name === "" ? undefined : causeNamed(`parameters of type ${name}`, file, model);
}

function describeShare(type: Declaration, { members }: Needs, model: Model): string {
  const total = requiredMembersOf(type, model).length;
  return `${listOf(members)} of the ${total} members that ${named(type.name, "its type")} requires`;
}
