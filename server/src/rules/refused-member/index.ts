// A member that a type is made to have and can only throw, so that code written for its base fails when it gets one.
//
// It ignores a base that throws for its subclasses to override, members that exist to throw, platform protocols,
// conditional throws, errors that are only passed on, empty hooks and null objects. Emptying a working member is a hint.
import { placeAt, shownNameOf, type Declaration, type Member } from "../../facts/entities";
import { isCaseOfVisitor, isHookName } from "../../facts/queries/member-families";
import type { Model } from "../../facts/model";
import { isClass, isWorking, type Override } from "../../facts/queries/overrides";
import type { Stub } from "../../facts/queries/roles";
import { throwsUserError, isThrowingByDesign, standsIn, stubOf } from "../../facts/queries/stubs";
import { inheritsPlainly, leavingTheBase, noteOn, reportAt, titleOf } from "../override-reports";
import type { Evidence, Fix, Related, Rule } from "../rule";
import { named } from "../wording";
import { WELL_KNOWN_PROTOCOL } from "../../vocabulary/standard-library";
import { derived, remembered } from "../../facts/store/memo";
import { compareText } from "../../vocabulary/words";
import { isBehindFlag } from "../../facts/queries/roles";

const MIN_METHODS_OF_SKELETON = 3;
const MAX_CALLERS = 3;
/** More refusals than this, by one class or of one member, are one fault and get one warning. */
const MAX_ALIKE = 8;

export const refusedMember: Rule = {
  id: "refused-member",
  principle: "L",
  severity: "warning",
  summary: "A member that implements or overrides another can only throw, so its class cannot stand in for the base.",
  check: ({ file, model }) =>
    model.overridesIn(file).flatMap((override) => {
      const evidence = evidenceOf(override, model);
      return evidence ? [reportAt(override.member, evidence, fixesFor(override, model))] : [];
    }),
};

function evidenceOf(override: Override, model: Model): Evidence | undefined {
  const { member, base } = override;
  const kind = refusalIn(override, model);
  if (!kind || WELL_KNOWN_PROTOCOL.test(member.name) || isLeftOpen(override, model)) return undefined;
  const isStandIn = standsIn(member.owner, model.types);
  if (kind === "throws" ? isMeantToThrow(override, model) : isStandIn || !dropsWork(override, model)) return undefined;
  const how = { throws: "only throws", empty: "does nothing", declines: "only says that it cannot" }[kind];
  const cost = kind === "throws" ? "fails" : "is let down";
  const promiser = named(shownNameOf(base.owner), "its type");
  const isFailure = kind === "throws" && !isStandIn && !isDeliberate(override, model);
  const similar = isFailure ? similarStubs(override, model) : [];
  const others = similar.length > 0 ? ` ${similar.length - 1} more members refuse ${promiser} in the same way.` : "";
  return {
    message: `${titleOf(member)} ${how}, so code that relies on ${promiser} for \`${member.name}\` ${cost} when it is given ${named(shownNameOf(member.owner), "this object")}.${others}`,
    basis: isFailure && (similar[0] ?? member) === member ? "pattern" : "weak",
    related: [noteOn(base, isWorking(base, model) ? "works" : "is promised here"), ...callersOf(base, model)],
  };
}

/** Each throwing member asks for all the others, so the answers are remembered by type and then by implementer or name. */
const throwersOf = derived(({ workspace, types, hierarchy }: Model) =>
  remembered((type: Declaration) => {
    const throws = (member: Member): boolean => stubOf(member, types) === "throws";
    return {
      inImplementer: remembered(({ members }: Declaration) =>
        members.filter((it) => throws(it) && hierarchy.memberOf(type, it.name)),
      ),
      named: remembered((name: string) =>
        hierarchy
          .implementersOf(type)
          .filter(({ file }) => workspace.roleOf(file) === "source")
          .flatMap(({ members }) => members.filter((it) => it.name === name && throws(it)))
          .sort((a, b) => compareText(a.file, b.file) || a.span.start - b.span.start),
      ),
    };
  }),
);

/** The many stubs that this is one of, in a steady order: those of its class, or else those of its member. */
function similarStubs({ member, base }: Override, model: Model): readonly Member[] {
  const throwers = throwersOf(model)(base.owner);
  const inClass = throwers.inImplementer(member.owner);
  if (inClass.length > MAX_ALIKE) return inClass;
  const ofMember = throwers.named(member.name);
  return ofMember.length > MAX_ALIKE ? ofMember : [];
}

/** The throw answers the user, is an assertion in a visitor, is announced beforehand, or awaits its code. */
function isDeliberate(override: Override, model: Model): boolean {
  const { member, inherited } = override;
  if (isCaseOfVisitor(override.base) || throwsUserError(member, model) || isSkeleton(member.owner, model)) return true;
  return throwsLikeBase(override, model) || inherited.some(({ owner }) => isBehindFlag(member, owner, model.roles));
}

/** The project's own error, which the base throws there too, is its word for "optional". */
function throwsLikeBase({ member, base }: Override, model: Model): boolean {
  const thrown = member.body?.constructions.find(({ usage }) => usage === "thrown");
  if (!thrown || model.types.of(member.file, thrown.target).kind !== "declaration") return false;
  return stubOf(base, model.types) === "throws" && base.body?.constructions[0]?.name === thrown.name;
}

/** No method of the class or its bases works: it is what "Implement interface" writes, or a start for other people's subclasses. */
function isSkeleton(owner: Declaration, model: Model): boolean {
  const line = [owner, ...model.hierarchy.ancestorsOf(owner).filter(isClass)];
  const methods = line.flatMap(({ members }) => members).filter(({ kind, body }) => kind === "method" && body);
  return methods.length >= MIN_METHODS_OF_SKELETON && methods.every((it) => stubOf(it, model.types) === "throws");
}

/** A blank result is an answer, unless the base gives none: then `return null` is one more way to do nothing. */
function refusalIn({ member, base }: Override, model: Model): Stub["kind"] | undefined {
  const kind = stubOf(member, model.types);
  if (kind !== "constant") return kind;
  const result = base.callable && model.types.of(base.file, base.callable.result);
  return result?.kind === "primitive" && result.name === "undefined" ? "empty" : undefined;
}

/** It stands for an abstract member: subclasses fill it in, or are meant to. */
function isLeftOpen({ member, base }: Override, model: Model): boolean {
  return (member.owner.isAbstract === true && !isWorking(base, model)) || isDoneBelow(member, model);
}

function isDoneBelow({ owner, name }: Member, model: Model): boolean {
  return model.hierarchy
    .implementersOf(owner)
    .map((heir) => model.hierarchy.memberOf(heir, name))
    .some((other) => other?.callable !== undefined && other.owner !== owner && stubOf(other, model.types) !== "throws");
}

function isMeantToThrow({ base }: Override, model: Model): boolean {
  return isThrowingByDesign(base, model.types) || (stubOf(base, model.types) === "throws" && !isDoneBelow(base, model));
}

function dropsWork({ member, base }: Override, model: Model): boolean {
  if (isHookName(member.name) || member.visibility) return false;
  return isWorking(base, model) || member.callable?.stub === "declines";
}

function callersOf(base: Member, model: Model): Related[] {
  return model.roles
    .clientsOf(base.owner)
    .filter(({ members }) => members.includes(base.name))
    .slice(0, MAX_CALLERS)
    .map(({ owner, place }) => ({
      ...place,
      message: `${named(owner.name, "this code")} uses \`${base.name}\` of any ${named(shownNameOf(base.owner), "such object")}`,
    }));
}

function fixesFor(override: Override, model: Model): Fix[] {
  const contract = override.inherited.findLast(
    ({ owner }) => owner.name !== "" && (!isClass(owner) || owner.isAbstract),
  )?.owner;
  const fixes: Fix[] = [
    ...(inheritsPlainly(override)
      ? [{ refactoring: "push-down-member", isBreaking: model.exposure.isPublicApi(override.base.owner) }]
      : []),
    ...(contract ? [{ refactoring: "split-interface", place: placeAt(contract.file, contract.span) }] : []),
    ...leavingTheBase(override, model),
  ];
  // Each of them takes the member from its class.
  return model.exposure.isPublicApi(override.member.owner) ? fixes.map((fix) => ({ ...fix, isBreaking: true })) : fixes;
}
