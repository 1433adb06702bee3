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
import { type MemberGroup, groupsKeptBy, type Roles, type Split, type Original } from "./model";

export function declareRoles(editor: Editor, original: Original, split: Split, choices: Choices): Roles {
  const { owner } = original;
  const declared = groupsToDeclare(original, split);
  const written = new Map<MemberGroup, Abstraction & { readonly bases: readonly MemberGroup[] }>();
  const named = declared.find(({ basis }) => basis === "chosen") ?? declared[0];
  for (const group of declared) {
    const declaration = new NewDeclaration(editor, {
      chosenName: group === named ? choices.name : undefined,
      suggestions: namesFor(original, group),
      origin: original.declarations[0] ?? owner,
      to: choices.to,
    });
    const bases = basesFor(original, split, group);
    const moving = ts.isClassLike(owner) ? [] : movingMembersOf(original, group);
    const role = declareInterface(editor, declaration, {
      type: declaredTypeOf(editor.code, owner),
      members: group.members,
      moved: original.declarations.flatMap(ownMembersOf).filter((it) => moving.includes(memberNameOf(it))),
      bases: bases.flatMap(({ base }) => base ?? []),
      typeParameters: owner.typeParameters,
      keepsDefaults: original.references.some(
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

/** The groups that some client or implementer needs by name. The members of any other group stay in the original. */
function groupsToDeclare({ code, owner }: Original, split: Split): MemberGroup[] {
  const { groups, drops } = split;
  const fresh = groups.filter((it) => !it.base);
  const taken = new Set(selectionsOf(split).flat());
  const isLeft = (group: MemberGroup): boolean =>
    [...drops.keys()].some((it) => !groupsKeptBy(it, [group], drops).length);
  const wanted = fresh.filter(
    (it) => it.basis === "chosen" || taken.has(it) || (it.basis === "evidence" && isLeft(it)),
  );
  if (wanted.length > 0 || taken.size > 0) return wanted;
  // Clients that use the type through a global have no annotation to narrow, but the roles that they use are still
  // worth declaring.
  if (!ts.isClassLike(owner) && suggestedRoles(code.model, owner).length > 0) return fresh;
  throw new Refusal(
    `No implementer or client of \`${owner.name.text}\` needs only a part of it, so there is no evidence for a role. Choose the members of a role, with \`--members\` on the command line`,
    owner.name,
  );
}

/** The groups that each retyped client and each reduced implementer ends up with. */
function selectionsOf({ groups, drops, clients }: Split): (readonly MemberGroup[])[] {
  return [...clients.values(), ...[...drops.keys()].map((it) => groupsKeptBy(it, groups, drops))];
}

/**
 * The supertypes that every user of the role also needs. The role extends them, which spares those users an
 * intersection.
 */
function basesFor({ owner }: Original, split: Split, role: MemberGroup): MemberGroup[] {
  const selections = selectionsOf(split).filter((it) => it.includes(role));
  if (role.basis === "chosen" || !ts.isInterfaceDeclaration(owner) || owner.typeParameters || selections.length === 0) {
    return [];
  }
  return split.groups.filter((group) => group.base && selections.every((it) => it.includes(group)));
}
