import { ownMembersOf, supertypeNodesOf } from "../../analysis/classes/hierarchy";
import { propertyNameOf } from "../../analysis/flow/uses";
import { Refusal } from "../../analysis/refusal";
import { groupBy } from "../../facts/lists";
import type { Model } from "../../facts/model";
import type { Client } from "../../facts/queries/clients";
import { isFamily } from "../../facts/queries/member-families";
import type { Role } from "../../facts/queries/roles";
import { memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { kindNamesFor, nameByMembers, roleNamesFor, topicOf } from "../../vocabulary/naming/roles";
import { wordsOf } from "../../vocabulary/words";
import { declarationOf, type DroppedMembers, type MemberGroup, type Original } from "./model";

/** The roles that the finding of fat-interface suggests, or none where a split by them would serve nobody. */
export function suggestedRoles(model: Model, owner: Original["owner"]): Role[] {
  const type = declarationOf(model, owner);
  const roles = type ? model.roles.of(type) : [];
  if (!type || roles.length === 0 || model.roles.partialImplementersOf(type).length > 0) return roles;
  const needsFewer = ({ members }: Client): boolean =>
    roles.some((role) => !role.members.some((name) => members.includes(name)));
  const hasGain = model.roles.clustersOf(type).some(({ clients }) => clients.some(needsFewer));
  return hasGain && !isFamily(type.name, model.roles.operationsOf(type)) ? roles : [];
}

/** Names for a new role, best first. */
export function namesFor(original: Original, { members }: MemberGroup): string[] {
  const { code, owner } = original;
  const suggested = suggestedRoles(code.model, owner).filter(
    (role) => members.every((it) => role.members.includes(it)) && role.members.length < members.length * 2,
  );
  const name = owner.name.text;
  const hasAllOwnMembers = basesOf(original).length > 0 && ownNamesOf(original).every((it) => members.includes(it));
  if (hasAllOwnMembers && /.(Props|Options)$/.test(name)) return [name.replace(/(Props|Options)$/, "Own$1")];
  const operations = operationsAmong(original, members);
  return operations.length > 0
    ? [
        ...suggested.map((it) => it.name),
        ...roleNamesFor(code.model.hierarchy, name, operations),
        nameByMembers(name, operations),
      ]
    : namesForData(original, members);
}

/** Names for a role without methods. The suffix `Data` only helps where the rest of the type has methods. */
function namesForData(original: Original, members: readonly string[]): string[] {
  const name = original.owner.name.text;
  const isDistinctive = operationsAmong(original, [...original.members.keys()]).length > 0 && !name.endsWith("Data");
  const topic = topicOf(members, wordsOf(name)) ?? (isDistinctive ? "Data" : undefined);
  const byMembers = nameByMembers(name, members);
  return [...(topic ? [name + topic] : []), ...(members.length > 2 ? kindNamesFor(name, []) : []), byMembers];
}

function operationsAmong({ code, members }: Original, names: readonly string[]): string[] {
  return names.filter((name) => {
    const member = members.get(name);
    return member && code.checker.getTypeOfSymbol(member).getNonNullableType().getCallSignatures().length > 0;
  });
}

export function groupsOf(
  original: Original,
  droppable: DroppedMembers,
  chosen: readonly string[] | undefined,
): MemberGroup[] {
  if (chosen) checkChoice(original, chosen);
  const picked = [...original.members.keys()].filter((name) => chosen?.includes(name));
  const rest = ownNamesOf(original).filter((name) => !picked.includes(name));
  const suggested = chosen ? [] : suggestedRoles(original.code.model, original.owner);
  const partial = [...droppable].filter(([implementer]) => chosen !== undefined || !implementer.isTest);
  const refusersOf = (name: string): string =>
    partial.map(([it, names]) => Number(names.has(name) && it.supportOf(name) === "stub")).join("");
  const parts = groupBy(
    rest,
    (name) => `${suggested.findIndex((it) => it.members.includes(name))}:${refusersOf(name)}`,
  );
  const bases = basesOf(original);
  const basis = chosen ? "rest" : "evidence";
  const own = [
    ...(chosen ? [{ members: picked, basis: "chosen" as const }] : []),
    ...[...parts.values()].map((members): MemberGroup => ({ members, basis })),
  ];
  const order = [...original.members.keys()];
  const positionOf = ({ members }: MemberGroup): number => order.indexOf(members[0] ?? "");
  return [...own.sort((a, b) => positionOf(a) - positionOf(b)), ...bases.map((it): MemberGroup => ({ ...it, basis }))];
}

/** Whether the member can move to a role. A member that another file merges into the interface cannot. */
export function isNameable(original: Original, name: string): boolean {
  return ownNamesOf(original).includes(name) || basesOf(original).some(({ members }) => members.includes(name));
}

/**
 * The members that move from the original to the role. One that overrides a member of a base interface is copied
 * instead, since the original could not extend two types that disagree on it.
 */
export function movingMembersOf(original: Original, { members }: MemberGroup): string[] {
  const inherited = ts.isInterfaceDeclaration(original.owner) ? basesOf(original).flatMap((it) => it.members) : [];
  return members.filter((name) => !inherited.includes(name));
}

function ownNamesOf({ owner, declarations, members }: Original): string[] {
  if (ts.isClassLike(owner)) return [...members.keys()];
  const spelled = declarations.map((it) => new Set(ownMembersOf(it).map(memberNameOf)));
  // Overloads in merged declarations rank by declaration, which moving them would upset.
  return spelled
    .flatMap((names) => [...names])
    .filter((name, _, all) => members.has(name) && all.indexOf(name) === all.lastIndexOf(name));
}

function basesOf({ code, owner, declarations }: Original): { members: string[]; base: ts.Node }[] {
  return (ts.isClassLike(owner) ? [] : declarations.flatMap(supertypeNodesOf))
    .map((base) => ({ base, members: code.checker.getTypeAtLocation(base).getProperties().map(propertyNameOf) }))
    .filter(({ members }) => members.length > 0);
}

function checkChoice({ owner, members }: Original, chosen: readonly string[]): void {
  const unknown = chosen.find((name) => !members.has(name));
  if (unknown !== undefined) {
    const known = [...members.keys()].map((name) => `\`${name}\``).join(", ");
    throw new Refusal(
      `\`${unknown}\` is not a public member of \`${owner.name.text}\`. Choose from ${known}`,
      owner.name,
      "usage",
    );
  }
  if (chosen.length === 0 || [...members.keys()].every((name) => chosen.includes(name))) {
    throw new Refusal(
      `A role needs some of the members of \`${owner.name.text}\`, but not all. Choose at least one, and leave at least one out`,
      owner.name,
    );
  }
}
