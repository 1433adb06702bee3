// A member that a type is made to have and refuses to do, so that code written for its base fails when it gets one.
import { shownNameOf, type Member } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { isCaseOfVisitor, isHookName } from "../../facts/queries/member-families";
import { isWorking, type Override } from "../../facts/queries/overrides";
import { doesNothing, encountersWith, isAnnouncedRefusal, methodsWithCode } from "../../facts/queries/refusals";
import type { Stub } from "../../facts/queries/roles";
import { isThrowingByDesign, onlyMakesExcuse, standsIn, stubOf } from "../../facts/queries/stubs";
import { ATTEMPT, OPTIONAL_STEP } from "../../vocabulary/member-names";
import { WELL_KNOWN_PROTOCOL } from "../../vocabulary/standard-library";
import { replaceInheritanceFixes, MAX_CALLERS, relatedAt, reportAt, titleOf } from "../override-reports";
import { causeOfRefusals, describeEncounter, HOW_IT_REFUSES } from "../refusal-reports";
import type { Evidence, Rule } from "../rule";
import { named } from "../wording";
import { remedyFor } from "./remedy";

const MIN_METHODS_OF_SKELETON = 3;

export const refusedMember: Rule = {
  id: "refused-member",
  principle: "L",
  severity: "warning",
  summary: "A member that implements or overrides another can only throw, so its class cannot stand in for the base.",
  advice:
    "Implement the member, or move it to a narrower type that only the classes which support it have, and let callers ask for that type.",
  check: ({ file, model }) =>
    model.overridesIn(file).flatMap((override) => {
      const kind = refusalIn(override, model);
      const isStub = kind !== undefined && !isIdiom(override, kind, model);
      if (!isStub && !isExcused(override, model)) return [];
      const { member, base, inherited } = override;
      const cause = causeOfRefusals((inherited.at(-1) ?? base).owner, model);
      // The other fixes remove stubs, which a method that only has an excuse is not.
      if (!isStub) {
        return [
          {
            ...reportAt(member, patternOf(override, "declines", model), replaceInheritanceFixes(override, model)),
            cause,
          },
        ];
      }
      return [{ ...reportAt(member, evidenceOf(override, kind, model), []), ...remedyFor(override, model), cause }];
    }),
};

function evidenceOf(override: Override, kind: Stub["kind"], model: Model): Evidence {
  const { member } = override;
  const encounters = encountersWith(member, model).slice(0, MAX_CALLERS);
  const related = encounters.map((it) => describeEncounter(it, member));
  const pattern = patternOf(override, kind, model);
  if (!related[0]) return pattern;
  const message = `${titleOf(member)} ${HOW_IT_REFUSES[kind]}, and ${related[0].message}.`;
  return { message, basis: "proven", related: [...related, ...pattern.related] };
}

function patternOf({ member, base }: Override, kind: Stub["kind"], model: Model): Evidence {
  const promise = relatedAt(base, isWorking(base, model) ? "works" : "is promised here");
  const fault = `${titleOf(member)} ${HOW_IT_REFUSES[kind]}`;
  const cost = kind === "throws" ? "fails" : "is let down";
  return {
    message: `${fault}, so code that relies on ${named(shownNameOf(base.owner), "its type")} for \`${member.name}\` ${cost} when it is given ${named(shownNameOf(member.owner), "this object")}.`,
    basis: "pattern",
    related: [promise],
  };
}

/** A blank result is an answer, unless the base gives none: then `return null` is one more way to do nothing. */
function refusalIn({ member, base }: Override, model: Model): Stub["kind"] | undefined {
  const kind = stubOf(member, model.types);
  if (kind !== "constant") return kind;
  const result = base.callable && model.types.of(base.file, base.callable.result);
  return result?.kind === "primitive" && result.name === "undefined" ? "empty" : undefined;
}

function isExcused({ member, base }: Override, model: Model): boolean {
  if (base.callable?.makesExcuse || isCaseOfVisitor(base)) return false;
  return onlyMakesExcuse(member, model.types) && !isAnnouncedRefusal(member, model);
}

function isIdiom(override: Override, kind: Stub["kind"], model: Model): boolean {
  const { member, base } = override;
  if (WELL_KNOWN_PROTOCOL.test(member.name) || isCaseOfVisitor(base) || standsIn(member.owner, model.types)) {
    return true;
  }
  if (kind === "throws" ? isMeantToThrow(override, model) : !dropsWork(override, model)) return true;
  return isLeftOpen(override, model) || isSkeleton(member, model) || isAnnouncedRefusal(member, model);
}

/** "Implement interface" writes such a class, and nothing depends on it yet. */
function isSkeleton(member: Member, model: Model): boolean {
  const isBlank =
    methodsWithCode(member.owner, model).length >= MIN_METHODS_OF_SKELETON && doesNothing(member.owner, model);
  return isBlank && encountersWith(member, model).length === 0;
}

/** It stands for an abstract member: subclasses fill it in, or are meant to. */
function isLeftOpen({ member, base }: Override, model: Model): boolean {
  return (member.owner.isAbstract === true && !isWorking(base, model)) || isDoneBelow(member, model);
}

function isDoneBelow({ owner, name }: Member, model: Model): boolean {
  return model.hierarchy
    .implementersOf(owner)
    .map((subclass) => model.hierarchy.memberOf(subclass, name))
    .some((other) => other?.callable !== undefined && other.owner !== owner && stubOf(other, model.types) !== "throws");
}

function isMeantToThrow(override: Override, model: Model): boolean {
  const { base } = override;
  if (isThrowingByDesign(base, model.types)) return true;
  return stubOf(base, model.types) === "throws" && (!isDoneBelow(base, model) || throwsLikeBase(override, model));
}

/** An error class of the project that the base throws there too is the project's word for "optional". */
function throwsLikeBase({ member, base }: Override, model: Model): boolean {
  const thrown = member.body?.constructions.find(({ usage }) => usage === "thrown");
  if (!thrown || model.types.of(member.file, thrown.target).kind !== "declaration") return false;
  return base.body?.constructions[0]?.name === thrown.name;
}

function dropsWork({ member, base }: Override, model: Model): boolean {
  if (isHookName(member.name) || OPTIONAL_STEP.test(member.name) || ATTEMPT.test(member.name)) return false;
  if (member.visibility || member.callable?.contract?.documentsNoOp) return false;
  return isWorking(base, model) || member.callable?.stub === "declines";
}
