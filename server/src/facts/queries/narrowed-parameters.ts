// Compares the parameter types of an override with those of its base and of the base's other implementers.
import type { ParameterFact } from "../data/declarations";
import type { Member } from "../entities";
import type { Model } from "../model";
import { unionOf, type Type } from "../resolve/type";
import { enumMembersLeftOut, leftOutBy, nameOfType, partsOf } from "./narrowing";
import { typeSeenFrom, type Override } from "./overrides";

const UNDEFINED: Type = { kind: "primitive", name: "undefined" };

/** The type of a parameter of the base, as the override's class sees it. */
export function acceptedBy({ member, base }: Override, parameter: ParameterFact, model: Model): Type {
  return withAbsence(typeSeenFrom(member.owner, base.owner, parameter.term, model), parameter);
}

export function withAbsence(type: Type, { isOptional }: ParameterFact): Type {
  return isOptional ? unionOf([type, UNDEFINED]) : type;
}

export function takesAnything({ callable }: Member, parameter: ParameterFact): boolean {
  return callable?.contract?.takesAnything?.includes(callable.parameters.indexOf(parameter)) ?? false;
}

export function narrowsParameter(override: Override, model: Model): boolean {
  return narrowedTypesOf(override, model).some((it) => it !== undefined);
}

/** Whether the base has no code, and all its implementers narrow it alike, so that the base itself promises too much. */
export function isNarrowedByAll(override: Override, model: Model): boolean {
  const { member, base } = override;
  if (base.body) return false;
  const own = narrowedTypesOf(override, model);
  const others = model.hierarchy
    .implementersOf(base.owner)
    .filter((it) => it !== member.owner && model.workspace.roleOf(it.file) !== "test")
    .flatMap(({ members }) => members.filter(({ name }) => name === member.name));
  const namesOwnClass = own.some(
    (it) => it && partsOf(it).some((one) => one.kind === "instance" && one.of === member.owner),
  );
  const keyOf = (types: readonly (Type | undefined)[]): string =>
    JSON.stringify(types.map((it) => it && partsOf(it).map(nameOfType).sort()));
  const typesIn = (it: Member): (Type | undefined)[] => narrowedTypesOf({ ...override, member: it }, model);
  const alike = [member, ...others].filter((it) => keyOf(typesIn(it)) === keyOf(own));
  // A subclass of one of them may take more than its superclass, as any override may.
  const widensAgain = (it: Member): boolean =>
    typesIn(it).every((type) => type === undefined) &&
    model.hierarchy.selfAndAncestorsOf(it.owner).some((ancestor) => alike.some(({ owner }) => owner === ancestor));
  return !namesOwnClass && others.every((it) => alike.includes(it) || widensAgain(it));
}

/** For each parameter of the base, the type that the override gives it, if that is narrower. */
function narrowedTypesOf(override: Override, model: Model): (Type | undefined)[] {
  const { member, base } = override;
  return (base.callable?.parameters ?? []).map((original, index) => {
    const parameter = member.callable?.parameters[index];
    if (!parameter?.typeSpan) return undefined;
    const declared = withAbsence(model.types.of(member.file, parameter.term), parameter);
    const written = { file: member.file, term: parameter.term };
    const isNarrower =
      (takesAnything(base, original) && declared.kind !== "untyped" && declared.kind !== "unknown") ||
      leftOutBy(declared, acceptedBy(override, original, model), model).length > 0 ||
      enumMembersLeftOut(written, { file: base.file, term: original.term }, model).length > 0;
    return isNarrower ? declared : undefined;
  });
}
