import { declaredTypeOf, ownMembersOf } from "../../analysis/classes/hierarchy";
import { Refusal } from "../../analysis/refusal";
import { copy } from "../../edits/declarations/copy";
import { NewDeclaration } from "../../edits/declarations/declarations";
import type { Editor, Site } from "../../edits/editor";
import { passOnThroughBarrels } from "../../edits/imports/exports";
import { nameOf } from "../../edits/imports/imports";
import { moveMembers } from "../../transforms/classes/move-members";
import { interfaceBody, typeParameterList, typeParametersIn } from "../../edits/declarations/signatures";
import { angled } from "../../edits/text/text";
import { braced } from "../../edits/text/style";
import { instantiated } from "../../edits/types/supertypes";
import { memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import type { Choices } from "../refactoring";
import { groupsKeptBy } from "./drops";
import { type Group, movingMembersOf, namesFor, suggestedRoles } from "./groups";
import type { Split } from "./split";
import type { Whole } from "./whole";

export interface Roles {
  readonly groups: readonly Group[];
  /** Those that become new declarations. */
  readonly declared: readonly Group[];
  /** The types that make up some of the groups, given the whole's type arguments. All of them go by the old name. */
  namesOf(groups: readonly Group[], typeArguments: readonly string[], site: Site): string[];
  nameOf(group: Group, typeArguments: readonly string[], site: Site): string;
  /** Leaves out the supertypes that one of the others extends. */
  withoutImplied(groups: readonly Group[]): Group[];
}

interface Written {
  readonly declaration: NewDeclaration;
  /** The positions of the whole's type parameters that it has too. */
  readonly positions: readonly number[];
  readonly bases: readonly Group[];
}

export function declareRoles(editor: Editor, whole: Whole, split: Split, choices: Choices): Roles {
  const { owner } = whole;
  const declared = groupsToDeclare(whole, split);
  const written = new Map<Group, Written>();
  for (const group of declared) {
    const declaration = new NewDeclaration(editor, {
      chosenName: written.size === 0 ? choices.name : undefined,
      suggestions: namesFor(whole, group),
      origin: whole.declarations[0] ?? owner,
      to: choices.to,
    });
    written.set(group, write(editor, whole, { group, bases: basesFor(whole, split, group) }, declaration));
  }
  const withoutImplied: Roles["withoutImplied"] = (groups) =>
    groups.filter((group) => !groups.some((other) => written.get(other)?.bases.includes(group)));
  const nameOfGroup: Roles["nameOf"] = (group, typeArguments, site) => {
    const role = written.get(group);
    if (!role) return instantiated(editor, group.base ?? owner.name, { owner, typeArguments }, site);
    return (
      nameOf(editor, role.declaration, site, "type") +
      angled(typeArguments.filter((_, index) => role.positions.includes(index)))
    );
  };
  return {
    groups: split.groups,
    declared,
    nameOf: nameOfGroup,
    withoutImplied,
    namesOf: (groups, typeArguments, site) =>
      groups.length === split.groups.length
        ? [nameOf(editor, owner, site, "type") + angled(typeArguments)]
        : withoutImplied(groups).map((it) => nameOfGroup(it, typeArguments, site)),
  };
}

/** Members that nobody takes or leaves on their own stay where they are. */
function groupsToDeclare({ code, owner }: Whole, split: Split): Group[] {
  const { groups, drops } = split;
  const fresh = groups.filter((it) => !it.base);
  const taken = new Set(selectionsOf(split).flat());
  const isLeft = (group: Group): boolean => [...drops.keys()].some((it) => !groupsKeptBy(it, [group], drops).length);
  const wanted = fresh.filter(
    (it) => it.basis === "chosen" || taken.has(it) || (it.basis === "evidence" && isLeft(it)),
  );
  if (wanted.length > 0 || taken.size > 0) return wanted;
  // Clients that all reach it through one global have no type of their own to narrow, but their slices are real.
  if (!ts.isClassLike(owner) && suggestedRoles(code.model, owner).length > 0) return fresh;
  throw new Refusal(
    `No implementer or client of \`${owner.name.text}\` could do with a part of it; choose the members of a role`,
    owner.name,
  );
}

/** The roles of each client and implementer that does with less than the whole. */
function selectionsOf({ groups, drops, clients }: Split): (readonly Group[])[] {
  return [...clients.values(), ...[...drops.keys()].map((it) => groupsKeptBy(it, groups, drops))];
}

/** A role extends the supertypes that nobody takes it without, so that it need not be intersected with them. */
function basesFor({ owner }: Whole, split: Split, role: Group): Group[] {
  const takers = selectionsOf(split).filter((it) => it.includes(role));
  if (role.basis === "chosen" || !ts.isInterfaceDeclaration(owner) || owner.typeParameters || takers.length === 0) {
    return [];
  }
  return split.groups.filter((group) => group.base && takers.every((it) => it.includes(group)));
}

function write(
  editor: Editor,
  whole: Whole,
  { group, bases }: { group: Group; bases: readonly Group[] },
  declaration: NewDeclaration,
): Written {
  const { owner } = whole;
  const { site, name } = declaration;
  const moving = movingMembersOf(whole, group);
  const movable = ts.isClassLike(owner)
    ? []
    : whole.declarations.flatMap(ownMembersOf).filter((it) => moving.includes(memberNameOf(it)));
  const others = group.members.filter((member) => !movable.some((it) => memberNameOf(it) === member));
  const request = { type: declaredTypeOf(editor.code, owner), site, isConsumed: true };
  const body = [moveMembers(editor, movable, site), interfaceBody(editor, request, others)].filter(Boolean).join("\n");
  const all: readonly ts.TypeParameterDeclaration[] = owner.typeParameters ?? [];
  const used = typeParametersIn(body, all);
  // Where a client relies on a default, that has to stay just what it was.
  const reliesOnDefault = whole.references.some((it) => (it.typeArguments?.length ?? 0) < all.length);
  const parameters = reliesOnDefault
    ? angled(used.map((it) => copy(editor, it, site)))
    : typeParameterList(editor, used, site);
  const style = editor.style(site);
  const supertypes = bases.flatMap(({ base }) => (base ? [copy(editor, base, site)] : []));
  const heritage = supertypes.length > 0 ? ` extends ${supertypes.join(", ")}` : "";
  declaration.write(
    ts.isTypeAliasDeclaration(owner)
      ? braced({ ...style, beforeBrace: " " }, `type ${name}${parameters} =`, body) + style.semicolon
      : braced(style, `interface ${name}${parameters}${heritage}`, body),
  );
  passOnThroughBarrels(editor, declaration);
  return { declaration, bases, positions: used.map((it) => all.indexOf(it)) };
}
