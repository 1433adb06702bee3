import type { Declaration, Member } from "../../facts/entities";
import { groupLinked } from "../../facts/lists";
import type { Model } from "../../facts/model";
import { membersUsedBy } from "../../facts/queries/member-uses";
import { mixedResponsibilities } from "../../rules/mixed-responsibilities";
import type { Report } from "../../rules/rule";
import { type MemberGroups, type GroupMember, namedOf } from "./diagram";

interface Selection {
  readonly name: string;
  readonly className?: string;
  readonly members: readonly Member[];
}

type Uses = (user: Member, used: Member) => boolean;

/**
 * Groups the members as mixed-responsibilities does or, if that rule finds no groups, by which members use one another.
 */
export function classGroupsOf(owner: Declaration, model: Model): MemberGroups {
  // The constructor touches everything, and so would join all groups.
  const members = owner.members.filter(({ kind }) => kind !== "constructor");
  const usedByMember = new Map(members.map((it) => [it, new Set(membersUsedBy(it, model.types))]));
  const uses: Uses = (user, used) => usedByMember.get(user)?.has(used) === true;
  const report = mixedResponsibilities
    .check({ file: owner.file, model, config: model.workspace.configOf(owner.file) })
    .find(({ span }) => span.start === owner.span.start);
  const reported = report ? reportedGroupsIn(members, report) : [];
  const groups = reported.length > 0 ? reported : connectedGroupsIn(members, uses);
  const grouped = new Set(groups.flatMap((group) => group.members));
  return {
    kind: "groups",
    of: "class",
    ...namedOf(owner),
    groupedBy: reported.length > 0 ? "jobs" : "use",
    isReported: report !== undefined,
    ignored: owner.members.filter(({ kind }) => kind === "constructor").map(namedOf),
    groups: groups.map((group) => {
      const others = members.filter((it) => !group.members.includes(it));
      return {
        ...group,
        members: shown(group.members),
        alsoUses: shown(others.filter((it) => group.members.some((user) => uses(user, it)))),
        usedBy: shown(others.filter((it) => group.members.some((used) => uses(it, used)))),
      };
    }),
    rest: shown(members.filter((member) => !grouped.has(member))),
  };
}

function reportedGroupsIn(all: readonly Member[], { groups = [], fixes }: Report): Selection[] {
  return groups.map(({ name, members }) => ({
    name,
    className: fixes.find((fix) => fix.members?.some((member) => members.includes(member)))?.name,
    members: all.filter((member) => members.includes(member.name)),
  }));
}

function connectedGroupsIn(members: readonly Member[], uses: Uses): Selection[] {
  const groups = groupLinked(members, (a, b) => uses(a, b) || areOneMember(a, b));
  return groups
    .filter((group) => shown(group).length > 1)
    .map((group) => {
      const usersOf = (member: Member): number => group.filter((user) => uses(user, member)).length;
      const centre = group.reduce((best, member) => (usersOf(member) > usersOf(best) ? member : best));
      return { name: `around ${centre.name}`, members: group };
    });
}

/** A getter and its setter count as one. */
function areOneMember(a: Member, b: Member): boolean {
  return a.name === b.name && a.isStatic === b.isStatic;
}

function shown(members: readonly Member[]): GroupMember[] {
  return members
    .filter((member) => members.find((it) => areOneMember(it, member)) === member)
    .map((member) => ({ ...namedOf(member), isMethod: member.kind === "method" }));
}
