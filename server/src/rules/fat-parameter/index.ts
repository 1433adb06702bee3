// A function or component demands a whole object of the project's, and uses a small part of it.
import { isPublicInstanceMember, nameOfRoutine, placeAt, type Declaration, type Routine } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { requiredMembersOf } from "../../facts/queries/fakes";
import { isFamily } from "../../facts/queries/member-families";
import { alternativesOf, instantiatedBy } from "../../facts/resolve/type";
import { CONVENTIONAL } from "../../vocabulary/type-names";
import { listOf } from "../../vocabulary/words";
import { isJavaScriptFile } from "../../workspace/paths";
import type { Report, Rule } from "../rule";
import { reportOnKeptContext, reportOnTakenContext } from "./kept-context";
import { needsOf, type Demand, type Needs } from "./parameter-needs";
import { isCommon, isService, isSmallRecord } from "./type-kinds";

/** Nobody builds a larger object for one call. */
const MAX_MEMBERS = 12;
const MIN_UNUSED = 2;
const MAX_USED = 2;
/** With this many functions over one type, a file or class is that type's module. */
const OPERATIONS_OF_MODULE = 4;

interface Excess {
  readonly type: Declaration;
  readonly required: readonly string[];
  readonly used: readonly string[];
  readonly unused: readonly string[];
  /** The prop that has this type, where the parameter itself does not. */
  readonly prop?: string;
}

export const fatParameter: Rule = {
  id: "fat-parameter",
  principle: "I",
  severity: "hint",
  summary: "A function or component requires members or props that it never uses.",
  advice: "Ask for only the values that are used, as separate parameters or as a smaller type.",
  check({ file, model }) {
    if (isJavaScriptFile(file)) return [];
    const demands = model.routinesIn(file).flatMap((routine) => demandsOf(routine, model));
    const kept = demands.flatMap((demand) => reportOnContext(demand, model) ?? []);
    const taken = demands
      .filter(
        ({ routine, parameter }) =>
          choosesItsSignature(routine, model) && !kept.some(({ span }) => span === parameter.span),
      )
      .flatMap((demand) => {
        const alike = demands.filter(({ type }) => type === demand.type);
        const isOneOfMany =
          alike.length >= OPERATIONS_OF_MODULE || alike.some((it) => it !== demand && it.routine === demand.routine);
        return isOneOfMany ? [] : (reportOn(demand, model) ?? []);
      });
    return [...kept, ...taken];
  },
};

function reportOnContext(demand: Demand, model: Model): Report | undefined {
  const { routine } = demand;
  if (routine.member?.kind === "constructor") {
    return reportOnKeptContext(demand, model) ?? reportOnTakenContext(demand, model);
  }
  return choosesItsSignature(routine, model) && !isComponent(routine) ? reportOnTakenContext(demand, model) : undefined;
}

function demandsOf(routine: Routine, model: Model): Demand[] {
  return (routine.callable?.parameters ?? []).flatMap((parameter) => {
    if (!parameter.typeSpan && !routine.body.rendersJsx) return [];
    const written = model.types.of(routine.file, parameter.term);
    const isGeneric = alternativesOf(written).some((it) => it.kind === "instance" && it.typeArguments.length > 0);
    const type = isGeneric ? undefined : instantiatedBy(written);
    return type && type !== routine.owner && !parameter.isRest ? [{ routine, parameter, type }] : [];
  });
}

function choosesItsSignature(routine: Routine, model: Model): boolean {
  const { owner, member, callable } = routine;
  if (!owner || owner.name === "" || owner.kind === "object") return false;
  if (isComponent(routine)) return true;
  if (callable?.isContextual) return false;
  if (!member) return !model.exposure.isPrivate(owner);
  if (member.kind !== "method" || !isPublicInstanceMember(member) || member.decorators) return false;
  // A template calls the methods of its component with whatever it loops over.
  if (owner.decorators?.includes("Component")) return false;
  return owner.bases.length === 0 && model.hierarchy.subtypesOf(owner).length === 0;
}

function reportOn(demand: Demand, model: Model): Report | undefined {
  const { routine, parameter, type } = demand;
  const excess = excessIn(demand, model);
  if (!excess) return undefined;
  const { prop } = excess;
  const name = nameOfRoutine(routine);
  const declared = prop === undefined ? undefined : model.hierarchy.memberOf(type, prop);
  const what = excess.type.name === "" ? "its parameter's type" : `\`${excess.type.name}\``;
  return {
    span: parameter.span,
    message:
      excess.used.length > MAX_USED
        ? `\`${name}\` never uses ${listOf(excess.unused)} of ${what}, which its callers must supply all the same.`
        : `\`${name}\` uses only ${listOf(excess.used)} of ${what}, so its callers must supply ${listOf(excess.unused)} for nothing.`,
    basis: "pattern",
    related: [
      { ...placeAt(excess.type.file, excess.type.span), message: `${what} requires ${excess.required.length} members` },
    ],
    fixes: [{ refactoring: "narrow-type", place: declared && placeAt(declared.file, declared.span) }],
    subject: `${name}>${prop ?? parameter.name}`,
  };
}

/** Of the parameter itself, or else of the first of a component's props that has any. */
function excessIn({ routine, parameter, type }: Demand, model: Model): Excess | undefined {
  const needsAt = (path: string[]): Needs => needsOf(routine, model.termsIn(routine.file), parameter.term, path);
  const needs = needsAt([]);
  const whole = excessOf(type, needs, model);
  if (!isComponent(routine) || routine.callable?.parameters[0] !== parameter) {
    // Plain functions pass small records whole, and a type that much of the program passes around is always at hand.
    const isHandy = whole !== undefined && (isSmallRecord(type, model) || isCommon(type, model));
    return whole && isBurden(whole, model) && !isHandy ? whole : undefined;
  }
  // Props that many components share are what their host hands to each.
  const isOwn = (name: string): boolean => !isCommon(model.hierarchy.memberOf(type, name)?.owner ?? type, model);
  if (whole?.unused.some(isOwn)) return whole;
  for (const prop of needs.isPassedOn ? [] : needs.members) {
    const member = model.hierarchy.memberOf(type, prop);
    const inner = member && instantiatedBy(model.types.of(member.file, member.type));
    const excess = inner && excessOf(inner, needsAt([prop]), model);
    if (excess && isBurden(excess, model)) return { ...excess, prop };
  }
  return undefined;
}

function isComponent({ owner, member, body }: Routine): boolean {
  return !member && body.rendersJsx === true && /^\p{Lu}/u.test(owner?.name ?? "");
}

function excessOf(type: Declaration, { members, isPassedOn }: Needs, model: Model): Excess | undefined {
  if (isPassedOn || members.length === 0 || type.kind === "enum" || type.kind === "object") return undefined;
  if (CONVENTIONAL.test(type.name) || model.workspace.roleOf(type.file) !== "source") return undefined;
  const required = requiredMembersOf(type, model).map(({ name }) => name);
  // A brand says that only the real thing will do.
  if (required.some((name) => name.startsWith("[")) || isFamily(type.name, required)) return undefined;
  return { type, required, used: members, unused: required.filter((name) => !members.includes(name)) };
}

/** Much of it is unused, and a caller might have to build it just for this call. */
function isBurden({ type, required, used, unused }: Excess, model: Model): boolean {
  if (used.length > MAX_USED || unused.length < MIN_UNUSED * used.length || required.length > MAX_MEMBERS) return false;
  // Every caller has the one object of a service class at hand.
  return type.kind !== "class" || !isService(type, model);
}
