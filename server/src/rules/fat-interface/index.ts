// An interface, object type or abstract class that asks more of its implementers, or offers more to its clients, than
// they have use for.
import { placeAt, type Declaration } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { idlenessIn, type Idleness } from "../../facts/queries/idle-members";
import { isFamily } from "../../facts/queries/member-families";
import { meetsDifferentErrors } from "../../facts/queries/refusals";
import { isContract } from "../../facts/queries/roles";
import type { Place } from "../../syntax/place";
import { TAKES_VISITOR } from "../../vocabulary/member-names";
import { listOf } from "../../vocabulary/words";
import { causeOfRefusals } from "../refusal-reports";
import type { Evidence, Fix, Report, Rule } from "../rule";
import { evidenceOfFakes } from "./fake-evidence";
import { evidenceOfLookalike, evidenceOfRefusedBase } from "./lookalike-evidence";
import { evidenceOfSlices } from "./slice-evidence";
import { disabledBy, evidenceOfStubs } from "./stub-evidence";

const MAX_RELATED = 12;

export const fatInterface: Rule = {
  id: "fat-interface",
  principle: "I",
  severity: "info",
  summary: "An interface has members that its implementers cannot do, or that its clients use in separate slices.",
  advice:
    "Move the members that only some implementers or clients need into an interface of their own, or make them optional.",
  check: ({ file, model }) => model.declarationsIn(file).flatMap((type) => reportOn(type, model) ?? []),
};

function reportOn(type: Declaration, model: Model): Report | undefined {
  if (type.name === "" || !["interface", "shape", "class"].includes(type.kind)) return undefined;
  if (!isContract(type)) return reportOnConcreteClass(type, model);
  if (model.roles.operationsOf(type).length === 0 || model.roles.membersOf(type).length < 2) return undefined;
  if (isFamily(type.name, model.roles.operationsOf(type)) || mirrorsForeignApi(type, model)) return undefined;
  const report = reportOnRoles(type, model) ?? reportOnIdleMembers(type, model);
  return report && !isVisitor(type, model) ? report : undefined;
}

function reportOnRoles(type: Declaration, model: Model): Report | undefined {
  const stubs = evidenceOfStubs(type, model);
  const evidence =
    stubs?.basis === "proven" ? stubs : (evidenceOfFakes(type, model) ?? stubs ?? evidenceOfSlices(type, model));
  if (!evidence) return undefined;
  // An implementer that gains a stub makes the pattern anew, just as the type does when it gains a member.
  const alsoAt = evidence === stubs ? stubs.related : [];
  return { ...reportOf(type, evidence, alsoAt, fixesFor(type, model), model), groups: model.roles.of(type) };
}

function reportOnConcreteClass(type: Declaration, model: Model): Report | undefined {
  const evidence = evidenceOfLookalike(type, model) ?? evidenceOfRefusedBase(type, model);
  return evidence && reportOf(type, evidence, evidence.related, [], model);
}

function reportOnIdleMembers(type: Declaration, model: Model): Report | undefined {
  const idle = idlenessIn(type, model);
  if (!idle) return undefined;
  const evidence = evidenceOfIdleness(type, idle, model);
  const fix = { refactoring: "split-interface", members: idle.members.map(({ name }) => name) };
  return reportOf(type, evidence, evidence.related, [fix], model);
}

function evidenceOfIdleness(type: Declaration, { owner, sign, members }: Idleness, model: Model): Evidence {
  const verb = {
    blank: "only returns a blank from",
    excused: "says that it cannot do",
    inherited: "inherits a throwing",
    unimplemented: "has to declare",
  }[sign];
  const share = `${members.length} of the ${model.roles.membersOf(type).length} members of \`${type.name}\``;
  return {
    message: `\`${owner.name}\` ${verb} ${listOf(members.map(({ name }) => name))}, so it has no use for ${share}.`,
    basis: "pattern",
    related: members.map(({ file, span, name }) => ({
      ...placeAt(file, span),
      message: `\`${name}\` does no work for \`${owner.name}\``,
    })),
  };
}

function reportOf(
  type: Declaration,
  { message, basis, related }: Evidence,
  alsoAt: readonly Place[],
  fixes: readonly Fix[],
  model: Model,
): Report {
  const declared = [type, ...type.members].map(({ file, span }) => placeAt(file, span));
  return {
    span: type.span,
    message,
    basis,
    cause: causeOfRefusals(type, model),
    patternAt: [...declared, ...alsoAt.map((it) => placeAt(it.file, it))],
    related: related.slice(0, MAX_RELATED),
    fixes,
    subject: type.name,
  };
}

/** A split leaves working code in the base, so a subclass that disables some needs that pushed down first. */
function fixesFor(type: Declaration, model: Model): Fix[] {
  const { roles, exposure } = model;
  const partial = roles.partialImplementersOf(type);
  const [disabled] = partial.flatMap((it) => disabledBy(it, type, model));
  const pushing = disabled && {
    refactoring: "push-down-member",
    place: placeAt(disabled.file, disabled.span),
    isBreaking: [type, disabled.owner].some((it) => exposure.isPublicApi(it)),
  };
  const stubbed = partial.flatMap(({ stubs }) => stubs.map(({ member }) => member.name));
  if (stubbed.length > 0 && stubbed.every((name) => meetsDifferentErrors(type, name, model))) return [];
  // A role holds only public members, so no split removes the stub of a protected step.
  const areSteps = stubbed.length > 0 && stubbed.every((name) => model.hierarchy.memberOf(type, name)?.visibility);
  if (areSteps) return pushing ? [pushing] : [];
  const isBreaking = partial.length > 0 && partial.every(({ declaration }) => exposure.isPublicApi(declaration));
  return [...(pushing ? [pushing] : []), { refactoring: "split-interface", isBreaking }];
}

/** Whatever it and its members are called, it is what things `accept` or what a traversal calls back. */
function isVisitor(type: Declaration, model: Model): boolean {
  return model.roles.clientsOf(type).some(({ owner, place }) => {
    const routine = owner.routines.find(({ body }) => body.uses.some(({ start }) => start === place.start));
    return TAKES_VISITOR.test((routine?.member ?? owner).name);
  });
}

/** Its shape is somebody else's to decide. */
function mirrorsForeignApi(type: Declaration, model: Model): boolean {
  return /Like$/.test(type.name) || (type.kind !== "class" && model.hierarchy.externalBasesOf(type).length > 0);
}
