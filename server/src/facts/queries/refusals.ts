// Whether a member that can only throw already costs something.
import { encloses, type Place } from "../../syntax/place";
import { ERROR_OF_STUB } from "../../vocabulary/type-names";
import { placeAt, type Declaration, type Member, type Routine } from "../entities";
import type { Model } from "../model";
import { declaredAs } from "../resolve/type";
import { derived, remembered } from "../store/memo";
import { baseCallsOf, callsReaching, type BaseCall } from "./base-calls";
import { asksForCapability } from "./capabilities";
import { chainOf } from "./chains";
import { stubOf, throwsUserError } from "./stubs";

/** Code that calls a stub, or defends itself against it. */
export interface Encounter {
  readonly how: "catches" | "probes" | "skips" | "calls";
  readonly routine: Routine;
  readonly place: Place;
}

/** The stub is a stated part of the design: it answers the user, is deprecated, or lies behind a flag that all callers ask. */
export function isAnnouncedRefusal(member: Member, model: Model): boolean {
  if (declarationsOf(member, model).some(({ isDeprecated }) => isDeprecated)) return true;
  if (throwsUserError(member, model)) return true;
  const calls = baseCallsOf(member, model);
  return calls.length > 0 && calls.every(({ routine }) => asksForCapability(routine, member, model));
}

function declarationsOf({ owner, name }: Member, { hierarchy }: Model): Member[] {
  return hierarchy.selfAndAncestorsOf(owner).flatMap(({ members }) => members.filter((it) => it.name === name));
}

/** Defences first, as they show that the stub has already been met. */
export function encountersWith(member: Member, model: Model): readonly Encounter[] {
  return encounters(model)(member);
}

const encounters = derived((model: Model) =>
  remembered((member: Member): Encounter[] => {
    if (stubOf(member, model.types) !== "throws") return [];
    const defences = baseCallsOf(member, model).flatMap((call) => defenceAt(call, member, model) ?? []);
    // A class that can do nothing at all stands for a missing feature, which its program turns off as a whole.
    if (doesNothing(member.owner, model) || throwsDomainError(member, model)) return defences;
    // Callers of a member that is documented to throw have been told to expect it.
    if (declarationsOf(member, model).some((it) => it !== member && it.callable?.contract?.documentsThrow)) {
      return defences;
    }
    const calls = callsReaching(member, model).filter((call) => !defences.some((it) => it.routine === call.routine));
    return [...defences, ...calls.map(({ routine, place }): Encounter => ({ how: "calls", routine, place }))];
  }),
);

function defenceAt({ routine, use, place }: BaseCall, member: Member, model: Model): Encounter | undefined {
  const { file, body } = routine;
  const thrown = thrownBy(member, model);
  const isCaught = body.selectiveCatches?.some(
    (it) =>
      encloses(it, place) &&
      (it.texts.some((text) => thrown.texts.some((own) => own.includes(text))) ||
        it.classes.some((name) => ERROR_OF_STUB.test(name) && thrown.classes.includes(name))),
  );
  if (isCaught) return { how: "catches", routine, place };
  const probe = body.probes?.find((it) => it.member === member.name && it.receiver === use.receiver);
  if (probe) return { how: "probes", routine, place: placeAt(file, probe) };
  const test = body.subtypeTests?.find(({ subject, tested, avoided }) => {
    const isAboutStub = subject === use.receiver && avoided.some((it) => it.member === member.name);
    return isAboutStub && declaredAs(model.types.of(file, tested)) === member.owner;
  });
  return test && { how: "skips", routine, place: placeAt(file, test) };
}

/** The texts and error classes of the stub, and of the helper that throws for it. */
function thrownBy(stub: Member, { types }: Model): { texts: string[]; classes: string[] } {
  const called = stub.callable?.soleCall;
  const helper = called === undefined ? undefined : declaredAs(types.of(stub.file, called));
  const throwers = helper ? [stub, helper] : [stub];
  return {
    texts: throwers.flatMap(({ callable }) => callable?.thrownTexts ?? []),
    classes: throwers.flatMap(({ body }) => body?.constructions.map(({ name }) => name) ?? []),
  };
}

/** Whether callers can reach stubs of this member that throw different errors, which no one guard could stand in for. */
export function meetsDifferentErrors(type: Declaration, name: string, model: Model): boolean {
  const stubs = model.roles
    .partialImplementersOf(type)
    .flatMap(({ stubs }) => stubs.map(({ member }) => member))
    .filter((it) => it.name === name && it.file !== type.file && callsReaching(it, model).length > 0);
  return new Set(stubs.map((it) => JSON.stringify(thrownBy(it, model)))).size > 1;
}

/** An error class of the project, unless it means "not supported", is an answer that callers are meant to get. */
export function throwsDomainError({ file, body }: Member, model: Model): boolean {
  const terms = model.termsIn(file);
  const built = body?.constructions.map(({ target }) => target) ?? [];
  const factories = body?.calls.flatMap(({ callee }) => chainOf(terms, callee).slice(1, 2)) ?? [];
  return [...built, ...factories].some((term) => {
    const type = model.types.of(file, term);
    return type.kind === "declaration" && model.hierarchy.isError(type.of) && !ERROR_OF_STUB.test(type.of.name);
  });
}

/** Whether every method of the class and of its base classes only throws. */
export function doesNothing(owner: Declaration, model: Model): boolean {
  return methodsWithCode(owner, model).every((method) => stubOf(method, model.types) === "throws");
}

export function methodsWithCode(owner: Declaration, { hierarchy }: Model): Member[] {
  return hierarchy
    .selfAndAncestorsOf(owner)
    .filter(({ kind }) => kind === "class" || kind === "object")
    .flatMap(({ members }) => members)
    .filter(({ kind, isAbstract }) => kind === "method" && !isAbstract);
}
