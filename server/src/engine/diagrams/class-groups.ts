import type { Declaration, Member } from "../../facts/entities";
import { groupLinked } from "../../facts/lists";
import type { Model } from "../../facts/model";
import { mixedResponsibilities } from "../../rules/mixed-responsibilities";
import { type MemberGroups, type GroupMember, namedOf } from "./diagram";

interface Selection {
  readonly name: string;
  readonly className?: string;
  readonly members: readonly Member[];
}

/**
 * Groups the members as mixed-responsibilities does or, if that rule finds no groups, by which members use one another.
 */
export function classGroupsOf(owner: Declaration, model: Model): MemberGroups {
  // The constructor touches everything, and so would join all groups.
  const members = owner.members.filter(({ kind }) => kind !== "constructor");
  const reported = reportedGroupsOf(owner, model);
  const groups = reported.length > 0 ? reported : connectedGroupsIn(members);
  const grouped = new Set(groups.flatMap((group) => group.members));
  return {
    kind: "groups",
    of: "class",
    ...namedOf(owner),
    groups: groups.map((group) => {
      const alsoUses = members.filter(
        (it) => !group.members.includes(it) && group.members.some((user) => uses(user, it)),
      );
      return { ...group, members: shown(group.members), alsoUses: shown(alsoUses) };
    }),
    rest: shown(members.filter((member) => !grouped.has(member))),
  };
}

function reportedGroupsOf(owner: Declaration, model: Model): Selection[] {
  const report = mixedResponsibilities
    .check({ file: owner.file, model, config: model.workspace.configOf(owner.file) })
    .find(({ span }) => span.start === owner.span.start);
  return (report?.groups ?? []).map(({ name, members }) => ({
    name,
    className: report?.fixes.find((fix) => fix.members?.some((member) => members.includes(member)))?.name,
    members: owner.members.filter((member) => members.includes(member.name)),
  }));
}

function connectedGroupsIn(members: readonly Member[]): Selection[] {
  const groups = groupLinked(members, uses).filter((group) => group.length > 1);
  return groups.map((group) => {
    const usersOf = (member: Member): number => group.filter((user) => uses(user, member)).length;
    const centre = group.reduce((best, member) => (usersOf(member) > usersOf(best) ? member : best));
    return { name: `around ${centre.name}`, members: group };
  });
}

function uses({ body }: Member, { name }: Member): boolean {
  return body !== undefined && (body.reads.includes(name) || body.writes.includes(name));
}

/** A getter and its setter are shown once. */
function shown(members: readonly Member[]): GroupMember[] {
  return members
    .filter((member) => members.find(({ name }) => name === member.name) === member)
    .map((member) => ({ ...namedOf(member), isMethod: member.kind === "method" }));
}
