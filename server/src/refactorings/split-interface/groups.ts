import { ownMembersOf, supertypeNodesOf } from "../../analysis/classes/hierarchy";
import { propertyNameOf } from "../../analysis/flow/uses";
import { Refusal } from "../../analysis/refusal";
import { groupBy } from "../../facts/lists";
import type { Model } from "../../facts/model";
import type { Role } from "../../facts/queries/roles";
import { joinOverlapping } from "../../facts/queries/slices";
import { memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { kindNamesFor, roleNamesFor, topicOf } from "../../vocabulary/naming/roles";
import { capitalised, wordsOf } from "../../vocabulary/words";
import { declarationOf, type Drops, type Group, type Whole } from "./model";

/** The roles that the facts see, as the finding shows them. */
export function suggestedRoles(model: Model, owner: Whole["owner"]): Role[] {
  const declaration = declarationOf(model, owner);
  return declaration ? model.roles.of(declaration) : [];
}

/** Names for a new role, best first. */
export function namesFor(whole: Whole, { members }: Group): string[] {
  const { code, owner } = whole;
  const suggested = suggestedRoles(code.model, owner).filter(
    (role) => members.every((it) => role.members.includes(it)) && role.members.length < members.length * 2,
  );
  const name = owner.name.text;
  const isOwnPart = basesOf(whole).length > 0 && ownNamesOf(whole).every((it) => members.includes(it));
  if (isOwnPart && /.(Props|Options)$/.test(name)) return [name.replace(/(Props|Options)$/, "Own$1")];
  const operations = operationsAmong(whole, members);
  return operations.length > 0
    ? [...suggested.map((it) => it.name), ...roleNamesFor(code.model.hierarchy, name, operations)]
    : namesForData(whole, members);
}

/** "Data" only tells a part from the rest where the rest has operations. */
function namesForData(whole: Whole, members: readonly string[]): string[] {
  const name = whole.owner.name.text;
  const isTelling = operationsAmong(whole, [...whole.members.keys()]).length > 0 && !name.endsWith("Data");
  const topic = topicOf(members, wordsOf(name)) ?? (isTelling ? "Data" : undefined);
  const byMembers = `${name}With${members.slice(0, 2).map(capitalised).join("And")}`;
  return [...(topic ? [name + topic] : []), ...(members.length > 2 ? kindNamesFor(name, []) : []), byMembers];
}

function operationsAmong({ code, members }: Whole, names: readonly string[]): string[] {
  return names.filter((name) => {
    const member = members.get(name);
    return member && code.checker.getTypeOfSymbol(member).getNonNullableType().getCallSignatures().length > 0;
  });
}

export function groupsOf(whole: Whole, droppable: Drops, chosen: readonly string[] | undefined): Group[] {
  if (chosen) checkChoice(whole, chosen);
  const picked = [...whole.members.keys()].filter((name) => chosen?.includes(name));
  const rest = ownNamesOf(whole).filter((name) => !picked.includes(name));
  const suggested = chosen ? [] : suggestedRoles(whole.code.model, whole.owner);
  const partial = [...droppable].filter(([implementer]) => chosen !== undefined || !implementer.isTest);
  const refusersOf = (name: string): string =>
    partial.map(([it, names]) => Number(names.has(name) && it.supportOf(name) === "stub")).join("");
  const parts = groupBy(
    rest,
    (name) => `${suggested.findIndex((it) => it.members.includes(name))}:${refusersOf(name)}`,
  );
  const bases = basesOf(whole);
  const lists = chosen || parts.size + bases.length > 1 ? [...parts.values()] : slicesOf(whole, rest);
  const basis = chosen ? "rest" : "evidence";
  return [
    ...(chosen ? [{ members: picked, basis: "chosen" as const }] : []),
    ...lists.map((members): Group => ({ members, basis })),
    ...bases.map((it): Group => ({ ...it, basis })),
  ];
}

/** Whether a role can have the member. One that another file merges in stays with the whole. */
export function isNameable(whole: Whole, name: string): boolean {
  return ownNamesOf(whole).includes(name) || basesOf(whole).some(({ members }) => members.includes(name));
}

/** The members that leave the whole for the role. One that overrides a base's stays too, or the bases would disagree. */
export function movingMembersOf(whole: Whole, { members }: Group): string[] {
  const inherited = ts.isInterfaceDeclaration(whole.owner) ? basesOf(whole).flatMap((it) => it.members) : [];
  return members.filter((name) => !inherited.includes(name));
}

function ownNamesOf({ owner, declarations, members }: Whole): string[] {
  if (ts.isClassLike(owner)) return [...members.keys()];
  const spelled = declarations.map((it) => new Set(ownMembersOf(it).map(memberNameOf)));
  // Overloads in merged declarations rank by declaration, which moving them would upset.
  return spelled
    .flatMap((names) => [...names])
    .filter((name, _, all) => members.has(name) && all.indexOf(name) === all.lastIndexOf(name));
}

function basesOf({ code, owner, declarations }: Whole): { members: string[]; base: ts.Node }[] {
  return (ts.isClassLike(owner) ? [] : declarations.flatMap(supertypeNodesOf))
    .map((base) => ({ base, members: code.checker.getTypeAtLocation(base).getProperties().map(propertyNameOf) }))
    .filter(({ members }) => members.length > 0);
}

/** The finding asks for slices of several members each. Whoever asks for a split is content with less. */
function slicesOf({ flow }: Whole, names: readonly string[]): string[][] {
  const slices = [...flow.mentions.keys()].map((slot) =>
    names.filter((name) => flow.outflowOf(slot).members.has(name)),
  );
  const joined = joinOverlapping(slices.filter((it) => it.length > 0 && it.length < names.length));
  return [...groupBy(names, (name) => joined.find((it) => it.includes(name))).values()];
}

function checkChoice({ owner, members }: Whole, chosen: readonly string[]): void {
  const unknown = chosen.find((name) => !members.has(name));
  if (unknown !== undefined) {
    const known = [...members.keys()].map((name) => `\`${name}\``).join(", ");
    throw new Refusal(
      `\`${unknown}\` is not a public member of \`${owner.name.text}\`, which has ${known}`,
      owner.name,
      "usage",
    );
  }
  if (chosen.length === 0 || [...members.keys()].every((name) => chosen.includes(name))) {
    throw new Refusal(`A role needs some of the members of \`${owner.name.text}\`, but not all`, owner.name);
  }
}
