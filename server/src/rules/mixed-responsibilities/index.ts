// One class does work that changes for unrelated reasons: business rules, persistence, messaging and presentation, or the
// upkeep of state that the rest of a large class barely touches.
//
// It ignores methods that hand the work to a collaborator (so orchestrators and facades), logging on the side, members that a
// base dictates, the helpers of a class that has one job, and size or low cohesion by themselves.
import { concernOfClassNamed, concernStatedBy } from "./concern-names";
import { isPublicInstanceMember, namesReachedFrom, placeAt, type Declaration, type Member } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { concernsOf, islandGroupsOf, type ConcernGroup, type Responsibility } from "./responsibilities";
import { capitalised } from "../../vocabulary/words";
import type { Related, Report, Rule } from "../rule";
import { reportOnSmallClass } from "./small-mixtures";
import { inWords, listOf, named } from "../wording";

/** Among more methods than this, one that saves or prints does not mark the class. */
const METHODS_PER_STRAY = 10;
const MIN_FIELDS_OF_LOOSE_PART = 3;
const MAX_METHODS_OF_SIDELINE = 15;
const MAX_DESCRIBED = 3;
const MAX_WORKS_IN_PASSING = 2;
const MAX_STATEMENTS_OF_ONE_DEED = 7;

export const mixedResponsibilities: Rule = {
  id: "mixed-responsibilities",
  principle: "S",
  severity: "info",
  summary: "One class does several jobs that change for unrelated reasons.",
  check({ file, model }) {
    return model
      .declarationsIn(file)
      .filter(({ kind }) => kind === "class")
      .flatMap((owner) => {
        const reports = [reportOnConcerns(owner, model), reportOnIslands(owner, model)];
        return (
          reports.find((report) => report?.basis === "pattern") ??
          reports.find(Boolean) ??
          reportOnSmallClass(owner, model) ??
          []
        );
      });
  },
};

function reportOnConcerns(owner: Declaration, model: Model): Report | undefined {
  const groups = concernsOf(model, owner);
  const basis = basisOf(owner, groups);
  if (!basis) return undefined;
  const parts = groups.map(describe);
  const jobs = groups.length === 1 ? ["keeping its own data", ...parts] : parts;
  const message = `mixes ${inWords(jobs)}, so it has ${jobs.length} reasons to change`;
  return reportOf(owner, message, basis, groups);
}

function reportOnIslands(owner: Declaration, model: Model): Report | undefined {
  const groups = islandGroupsOf(model, owner);
  if (groups.length === 0) return undefined;
  const parts = inWords(groups.slice(0, MAX_DESCRIBED).map(describe));
  const fault =
    groups.length === 1
      ? `holds a part that the rest of it barely touches, ${parts}`
      : `holds ${groups.length} parts that the rest of it barely touches, ${groups.length > MAX_DESCRIBED ? "such as " : ""}${parts}`;
  const basis = groups.length > 1 || groups.some((it) => it.isSealed && !isBulk(it)) ? "pattern" : "weak";
  if (basis === "weak" && !groups.some(isSubstantial)) return undefined;
  return reportOf(owner, `${fault}, so it changes for unrelated reasons`, basis, groups);
}

/** A lone part of this size is what the class is for. */
function isBulk({ members }: Responsibility): boolean {
  return members.filter(({ kind }) => kind !== "property").length > MAX_METHODS_OF_SIDELINE;
}

/** One field and its helpers are how any large class is written. */
function isSubstantial({ members }: Responsibility): boolean {
  return members.filter(({ kind }) => kind === "property").length >= MIN_FIELDS_OF_LOOSE_PART;
}

function describe({ name, members }: Responsibility): string {
  const methods = members.filter(({ kind }) => kind !== "property").map((member) => member.name);
  return `${name} (${listOf([...new Set(methods)])})`;
}

function basisOf(owner: Declaration, groups: readonly ConcernGroup[]): Report["basis"] | undefined {
  const [first, second] = groups;
  if (groups.length >= 3) return groups.filter(isInPassing).length > groups.length - 3 ? "weak" : "pattern";
  const role = concernOfClassNamed(owner.name);
  const weight = groups.flatMap(({ members }) => members).length;
  if (!first || !groups.every(isOffered) || weight * METHODS_PER_STRAY < owner.routines.length) return undefined;
  if (!second) {
    return !role && owner.routines.length <= METHODS_PER_STRAY && burdensData(owner, first) ? "weak" : undefined;
  }
  // In a grown class, an empty method is a job that the class declines, and not one that is yet to be written.
  if (groups.some(isBlank) && owner.routines.length > METHODS_PER_STRAY) return undefined;
  const hasStray = groups.some(({ members }) => members.length * METHODS_PER_STRAY < owner.routines.length);
  if (areApart(owner, first, second) && groups.some(isPlain) && !hasStray) return "pattern";
  return groups.some(({ concern }) => concern === role) ? undefined : "weak";
}

/** It rests on a call or two in getters or long methods that are named for something else. */
function isInPassing({ concern, works }: ConcernGroup): boolean {
  return (
    works.length <= MAX_WORKS_IN_PASSING &&
    works.every(
      ({ member }) => concernStatedBy(member.name) !== concern && (member.kind === "getter" || isLong(member)),
    )
  );
}

function isLong({ body }: Member): boolean {
  return (body?.statements ?? 0) > MAX_STATEMENTS_OF_ONE_DEED;
}

/** A concern that no public method is named for only serves the class's one job. */
function isOffered({ concern, works }: ConcernGroup): boolean {
  return works.some(
    ({ member, sign }) => !member.visibility && (sign === "logs" || concernStatedBy(member.name) === concern),
  );
}

function isBlank({ works }: ConcernGroup): boolean {
  return works.every(({ member }) => member.callable?.stub === "empty");
}

/** Beyond doubt, unlike a name with code that merely fits it. */
function isPlain({ works }: ConcernGroup): boolean {
  return works.some(({ sign }) => sign === "code" || sign === "logs");
}

/** Neither reaches a member that the other reaches, and no method uses both. */
function areApart(owner: Declaration, first: ConcernGroup, second: ConcernGroup): boolean {
  const [ofFirst, ofSecond] = [reachOf(owner, first.members), reachOf(owner, second.members)];
  if ([...ofFirst].some((name) => ofSecond.has(name))) return false;
  return !owner.routines.some(
    ({ body, member }) =>
      member?.kind === "method" &&
      [first, second].every(({ members }) => members.some(({ name }) => body.reads.includes(name))),
  );
}

function reachOf(owner: Declaration, members: readonly Member[]): Set<string> {
  return namesReachedFrom(
    owner,
    members.map(({ name }) => name),
  );
}

/** The journal that saves itself: the class is there to hold the data that this group stores, sends or prints. */
function burdensData(owner: Declaration, { concern, works, members }: ConcernGroup): boolean {
  const isSketch = works.some(({ sign, member }) => sign === "logs" && concernStatedBy(member.name));
  const isReal = concern !== "presentation" && works.some(({ sign }) => sign === "code");
  if (concern === "rules" || (!isSketch && !isReal)) return false;
  // Filling itself from a file or the network is how a cache or a registry gets its data.
  if (isReal && members.every(({ name }) => /^load|From[A-Z]/.test(name))) return false;
  const reached = reachOf(owner, members);
  // A method that only logs may not get round to reading the data.
  const data = owner.members.filter(({ kind, name }) => kind === "property" && (isSketch || reached.has(name)));
  if (concern !== "presentation" && data.filter(isPublicInstanceMember).length > 1) return true;
  return owner.members.filter(isPublicInstanceMember).some((other) => {
    const ofOther = reachOf(owner, [other]);
    const isCaller = members.some(({ name }) => ofOther.has(name));
    return other.kind === "method" && !isCaller && data.some(({ name }) => ofOther.has(name));
  });
}

function reportOf(
  owner: Declaration,
  fault: string,
  basis: Report["basis"],
  groups: readonly Responsibility[],
): Report {
  const namesIn = (members: readonly Member[]): string[] => [...new Set(members.map(({ name }) => name))];
  // The rules are what the class is for, so they are the last to leave it.
  const isCore = (group: Responsibility): number => Number(group.kind === "concern" && group.concern === "rules");
  return {
    span: owner.span,
    message: `${capitalised(named(owner.name, "this class"))} ${fault}.`,
    basis,
    related: groups.flatMap(proofOf),
    fixes: groups
      .filter(({ members }) => !members.some(({ isStatic }) => isStatic))
      .toSorted((a, b) => isCore(a) - isCore(b))
      .map((group) => ({
        refactoring: "extract-class",
        members: namesIn(group.members.filter(({ isGiven }) => !isGiven)),
        name: group.className,
      })),
    subject: owner.name,
    groups: groups.map((group) => ({ name: group.name, members: namesIn(group.members) })),
  };
}

function proofOf(group: Responsibility): Related[] {
  if (group.kind === "concern") {
    return group.works
      .slice(0, 3)
      .map(({ place, member, deed }) => ({ ...place, message: `\`${member.name}\` ${deed}` }));
  }
  return group.members
    .filter(({ kind }) => kind === "property")
    .slice(0, 2)
    .map(({ file, span, name }) => ({ ...placeAt(file, span), message: `\`${name}\` serves only ${describe(group)}` }));
}
