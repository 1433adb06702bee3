import { declaredTypeOf, ownMembersOf } from "../../analysis/classes/hierarchy";
import { Refusal } from "../../analysis/refusal";
import { NewDeclaration } from "../../edits/declarations/declarations";
import type { Editor } from "../../edits/editor";
import { passOnThroughBarrels } from "../../edits/imports/exports";
import { nameOf } from "../../edits/imports/imports";
import { angled } from "../../edits/text/text";
import { instantiated } from "../../edits/types/supertypes";
import { memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { type Abstraction, declareInterface } from "../../transforms/types/declare-abstraction";
import type { Choices } from "../refactoring";
import { movingMembersOf, namesFor, suggestedRoles } from "./groups";
import { type Group, groupsKeptBy, type Roles, type Split, type Whole } from "./model";

export function declareRoles(editor: Editor, whole: Whole, split: Split, choices: Choices): Roles {
  const { owner } = whole;
  const declared = groupsToDeclare(whole, split);
  const written = new Map<Group, Abstraction & { readonly bases: readonly Group[] }>();
  for (const group of declared) {
    const declaration = new NewDeclaration(editor, {
      chosenName: written.size === 0 ? choices.name : undefined,
      suggestions: namesFor(whole, group),
      origin: whole.declarations[0] ?? owner,
      to: choices.to,
    });
    const bases = basesFor(whole, split, group);
    const moving = ts.isClassLike(owner) ? [] : movingMembersOf(whole, group);
    const role = declareInterface(editor, declaration, {
      type: declaredTypeOf(editor.code, owner),
      members: group.members,
      moved: whole.declarations.flatMap(ownMembersOf).filter((it) => moving.includes(memberNameOf(it))),
      bases: bases.flatMap(({ base }) => base ?? []),
      typeParameters: owner.typeParameters,
      keepsDefaults: whole.references.some(
        (it) => (it.typeArguments?.length ?? 0) < (owner.typeParameters?.length ?? 0),
      ),
      isAlias: ts.isTypeAliasDeclaration(owner),
      isConsumed: true,
    });
    passOnThroughBarrels(editor, declaration);
    written.set(group, { ...role, bases });
  }
  const withoutImplied: Roles["withoutImplied"] = (groups) =>
    groups.filter((group) => !groups.some((other) => written.get(other)?.bases.includes(group)));
  const nameOfGroup: Roles["nameOf"] = (group, typeArguments, site) =>
    written.get(group)?.textAt(site, typeArguments) ??
    instantiated(editor, group.base ?? owner.name, { owner, typeArguments }, site);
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
