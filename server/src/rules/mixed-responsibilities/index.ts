// One class, component or module does work that changes for unrelated reasons: business rules, persistence, messaging and
// presentation, or the upkeep of state that the rest of a large class never touches.
import { placeAt, type Declaration, type Member } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { capitalised, inWords, listOf } from "../../vocabulary/words";
import type { Evidence, Related, Report, Rule } from "../rule";
import { named } from "../wording";
import { reportOnFunctionsBesideClass } from "./beside-class";
import { reportOnCatchAll } from "./catch-all";
import { jobsOf } from "./class-job";
import { outsideUsersOf, separatePartsOf, separateTopicsOf, secondaryResponsibilitiesOf } from "./cohesion";
import { collaboratorGroupsOf } from "./collaborators";
import { reportOnComponentLogic } from "./component-logic";
import { reportOnComponentState } from "./component-state";
import { reportOnComponent } from "./components";
import { mixesConcerns } from "./mixed-concerns";
import { reportOnModuleJob } from "./module-job";
import { reportOnModule } from "./modules";
import { concernsOf, groupOfCluster, type Responsibility } from "./responsibilities";
import { reportOnPlaceholder, reportOnSmallClass } from "./small-class-reports";

const MAX_DESCRIBED = 3;

export const mixedResponsibilities: Rule = {
  id: "mixed-responsibilities",
  principle: "S",
  severity: "info",
  summary: "One class, component or module does several jobs that change for unrelated reasons.",
  advice: "Move each group of members, with the state that only it uses, into a class or module of its own.",
  check: ({ file, model }) =>
    [
      ...model.declarationsIn(file).map((owner) => reportOn(owner, model)),
      reportOnModule(file, model) ??
        reportOnFunctionsBesideClass(file, model) ??
        reportOnCatchAll(file, model) ??
        reportOnModuleJob(file, model),
    ].filter((it) => it !== undefined),
};

function reportOn(owner: Declaration, model: Model): Report | undefined {
  if (owner.kind === "function") {
    return (
      reportOnComponent(owner, model) ??
      reportOnComponentState(owner) ??
      reportOnPlaceholder(owner, model) ??
      reportOnComponentLogic(owner)
    );
  }
  if (owner.kind !== "class") return undefined;
  return (
    reportOnConcerns(owner, model) ??
    reportOnSecondaryResponsibilities(owner, model) ??
    reportOnSeparateParts(owner, model) ??
    reportOnSeparateTopics(owner, model) ??
    reportOnCollaborators(owner, model) ??
    reportOnSmallClass(owner, model) ??
    reportOnJobs(owner, model)
  );
}

function reportOnJobs(owner: Declaration, model: Model): Report | undefined {
  const jobs = jobsOf(owner, model);
  if (jobs.length === 0) return undefined;
  const groups = jobs.map((job) => groupOfCluster(job, owner));
  const count = jobs.length === 1 ? "a long job" : `${jobs.length} long jobs`;
  const message = `${subjectOf(owner)} holds ${count}, ${describeAll(groups)}, and nothing else in it needs ${listOf(jobs.flatMap((it) => it.dependencies))}, so it changes for unrelated reasons.`;
  const related = groups.flatMap((it) => placesOf(it, model));
  return { isWeak: true, ...reportOf(owner, { message, basis: "pattern", related }, groups) };
}

function reportOnSeparateParts(owner: Declaration, model: Model): Report | undefined {
  const groups = separatePartsOf(owner, model).map((cluster) => groupOfCluster(cluster, owner));
  if (groups.length === 0) return undefined;
  const message = `${subjectOf(owner)} holds ${groups.length} parts with no state in common, ${describeAll(groups)}, so it changes for unrelated reasons.`;
  return reportOf(owner, { message, basis: "pattern", related: groups.flatMap((it) => placesOf(it, model)) }, groups);
}

function reportOnSeparateTopics(owner: Declaration, model: Model): Report | undefined {
  const groups = separateTopicsOf(owner, model).map((cluster) => groupOfCluster(cluster, owner));
  if (groups.length === 0) return undefined;
  const message = `${subjectOf(owner)} holds ${groups.length} parts that each have fields of their own, ${describeAll(groups)}, so it changes for unrelated reasons.`;
  return reportOf(owner, { message, basis: "pattern", related: groups.flatMap((it) => placesOf(it, model)) }, groups);
}

function reportOnCollaborators(owner: Declaration, model: Model): Report | undefined {
  const groups = collaboratorGroupsOf(owner, model).map((cluster) => groupOfCluster(cluster, owner));
  if (groups.length === 0) return undefined;
  const message = `${subjectOf(owner)} holds ${groups.length} groups of methods that each use collaborators of their own, ${describeAll(groups)}, so whoever needs one group has to supply them all.`;
  return reportOf(owner, { message, basis: "pattern", related: groups.flatMap((it) => placesOf(it, model)) }, groups);
}

function reportOnConcerns(owner: Declaration, model: Model): Report | undefined {
  const groups = concernsOf(model, owner);
  if (!mixesConcerns(owner, groups)) return undefined;
  const parts = groups.map(describe);
  const jobs = groups.length === 1 ? ["keeping its own data", ...parts] : parts;
  const message = `${subjectOf(owner)} mixes ${inWords(jobs)}, so it has ${jobs.length} reasons to change.`;
  return reportOf(owner, { message, basis: "pattern", related: groups.flatMap((it) => placesOf(it, model)) }, groups);
}

function reportOnSecondaryResponsibilities(owner: Declaration, model: Model): Report | undefined {
  const groups = secondaryResponsibilitiesOf(owner, model).map((cluster) => groupOfCluster(cluster, owner));
  if (groups.length === 0) return undefined;
  const parts = groups.length === 1 ? "a part" : `${groups.length} parts`;
  const outsiders = groups.flatMap(({ members }) => outsideUsersOf(members, members, model));
  const exception = outsiders.length > 0 ? ` outside ${listOf(namesIn(outsiders))}` : "";
  const message = `${subjectOf(owner)} holds ${parts} whose state the rest of it never touches${exception}, ${describeAll(groups)}, so it changes for unrelated reasons.`;
  return reportOf(owner, { message, basis: "pattern", related: groups.flatMap((it) => placesOf(it, model)) }, groups);
}

function subjectOf({ name }: Declaration): string {
  return capitalised(named(name, "this class"));
}

function describeAll(groups: readonly Responsibility[]): string {
  return (groups.length > MAX_DESCRIBED ? "such as " : "") + inWords(groups.slice(0, MAX_DESCRIBED).map(describe));
}

function describe({ name, members }: Responsibility): string {
  return `${name} (${listOf(namesIn(members.filter(({ kind }) => kind !== "property")))})`;
}

function namesIn(members: readonly Member[]): string[] {
  return [...new Set(members.map(({ name }) => name))];
}

function reportOf(owner: Declaration, evidence: Evidence, groups: readonly Responsibility[]): Report {
  // The rules are what the class is for, so they are the last to leave it.
  const isCore = (group: Responsibility): number => Number(group.kind === "concern" && group.concern === "rules");
  // What the constructor is given, or reads for the rest of its work, stays, and the new class gets its value.
  const setUp = owner.members.find(({ kind }) => kind === "constructor")?.body?.reads ?? [];
  const stays = ({ name, isInjected, isReadonly }: Member): boolean =>
    isInjected === true || (isReadonly === true && setUp.includes(name));
  return {
    ...evidence,
    span: owner.span,
    patternAt: groups.flatMap(({ members }) => members).map(({ file, span }) => placeAt(file, span)),
    fixes: groups
      .filter(({ members }) => !members.some(({ isStatic }) => isStatic))
      .toSorted((a, b) => isCore(a) - isCore(b))
      .map((group) => ({
        refactoring: "extract-class",
        members: namesIn(group.members.filter((it) => !stays(it))),
        name: group.className,
      })),
    subject: owner.name,
    groups: groups.map((group) => ({ name: group.name, members: namesIn(group.members) })),
  };
}

function placesOf(group: Responsibility, model: Model): Related[] {
  if (group.kind === "concern") {
    return group.works
      .slice(0, 3)
      .map(({ place, member, description }) => ({ ...place, message: `\`${member.name}\` ${description}` }));
  }
  return group.members
    .filter(({ kind }) => kind === "property")
    .slice(0, 2)
    .map((field) => {
      const outsiders = namesIn(outsideUsersOf([field], group.members, model));
      const served = outsiders.length > 0 ? `${describe(group)}, and ${listOf(outsiders)}` : `only ${describe(group)}`;
      return { ...placeAt(field.file, field.span), message: `\`${field.name}\` serves ${served}` };
    });
}
