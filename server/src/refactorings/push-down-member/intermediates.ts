import { ancestorsOfClass, isSuperUse } from "../../analysis/class-reach";
import { baseClassOf } from "../../analysis/hierarchy";
import { Refusal } from "../../analysis/refusal";
import { thisUsesIn } from "../../analysis/this-uses";
import { copy } from "../../edits/copy";
import { NewDeclaration } from "../../edits/declarations";
import type { Editor } from "../../edits/editor";
import { passOnThroughBarrels } from "../../edits/exports";
import { nameOf } from "../../edits/imports";
import { copyMember, modifiersOf } from "../../edits/members";
import { nameOfClass } from "../../edits/names";
import { angled } from "../../edits/text";
import { braced } from "../../edits/style";
import { kindNamesFor } from "../../facts/role-names";
import { isParameterProperty } from "../../syntax/class-members";
import { isOverloadSignature, type Part, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { hasModifier } from "../../syntax/tree";
import type { Choices } from "../refactoring";
import type { Callers } from "./callers";
import type { Class, Family } from "./family";

/** A new class below each one that loses the members and has objects or subclasses that need them. Highest first. */
export function declareIntermediates(
  editor: Editor,
  family: Family,
  callers: Callers,
  choices: Choices,
): Map<Class, NewDeclaration> {
  const { code, mixed, able } = family;
  const needed = new Set([...able.map((it) => baseClassOf(code, it)), ...callers.constructions.map((it) => it.owner)]);
  const parents: Class[] = [];
  for (const owner of mixed.toReversed()) {
    const below = parents.filter((it) => ancestorsOfClass(code, it).includes(owner));
    const isUnplaced = (part: Part): boolean => !below.some((it) => versionsAt(family, it).includes(part.place));
    const isNamed = below.length === 0 && callers.annotations.some((it) => it.owner === owner);
    if (needed.has(owner) || isNamed || declaredIn(family, owner).some((it) => isUnplaced(it) && !isAbstract(it))) {
      parents.unshift(owner);
    }
  }
  return new Map(
    (parents.length > 0 ? parents : [family.base]).map((parent, index) => {
      const suggestions = intermediateNamesFor(nameOfClass(parent), family.members);
      const chosenName = index === 0 ? choices.name : undefined;
      return [
        parent,
        new NewDeclaration(editor, { chosenName, suggestions, origin: parent, side: "after", to: choices.to }),
      ];
    }),
  );
}

/** `Abstract` and `Base` stay in front. */
export function intermediateNamesFor(parentName: string, members: readonly string[]): string[] {
  const prefix = /^(Abstract|Base)(?=\p{Lu})/u.exec(parentName)?.[0] ?? "";
  return kindNamesFor(parentName.slice(prefix.length), members).map((name) => prefix + name);
}

export function declaredIn({ members }: Family, owner: Class): Part[] {
  return [...partsOf(owner).values()].filter((it) => members.includes(it.name));
}

function isAbstract(part: Part): boolean {
  return part.declarations.some((it) => hasModifier(it, ts.SyntaxKind.AbstractKeyword));
}

/** The version of each member that a subclass of `parent` inherited. */
export function inheritedAt(family: Family, parent: Class): Part[] {
  const line = [parent, ...ancestorsOfClass(family.code, parent)].filter((it) => family.mixed.includes(it));
  const versions = line.flatMap((it) => declaredIn(family, it));
  return versions.filter((part) => versions.find((it) => it.name === part.name) === part);
}

function versionsAt(family: Family, parent: Class): ts.Node[] {
  return inheritedAt(family, parent).map((it) => it.place);
}

export interface Contents {
  readonly parts: readonly Part[];
  readonly interfaces: readonly ts.ExpressionWithTypeArguments[];
  readonly rewrite: (node: ts.Node) => string | undefined;
}

export function writeIntermediate(
  editor: Editor,
  family: Family,
  parent: Class,
  declared: NewDeclaration,
  contents: Contents,
): void {
  const { site } = declared;
  const { parts, interfaces, rewrite } = contents;
  const members = parts.flatMap((it) => it.declarations).sort((a, b) => a.pos - b.pos);
  const bound = members.find(isParameterProperty);
  if (bound) throw new Refusal("This is set by the constructor, which all subclasses share", bound);
  const chained = thisUsesIn(members).find((use) => isSuperUse(use) && family.members.includes(use.member ?? ""));
  if (chained) throw new Refusal("This builds on a version of the member that has to move as well", chained.node);
  const shadowed = thisUsesIn(members).find((use) => isSuperUse(use) && partsOf(parent).has(use.member ?? ""));
  if (shadowed) throw new Refusal(`In a subclass, this \`super\` would mean \`${nameOfClass(parent)}\``, shadowed.node);
  const isInherited = (name: string): boolean =>
    ancestorsOfClass(family.code, family.base).some((it) => partsOf(it).has(name));
  const inherited = parts.find((it) => family.members.includes(it.name) && isInherited(it.name));
  if (inherited) {
    throw new Refusal(`\`${inherited.name}\` needs the refused member, but a higher class demands it`, inherited.place);
  }
  const body = members
    .map((member, index) => {
      const isTight = ts.isPropertyDeclaration(member) && ts.isPropertyDeclaration(members[index - 1] ?? parent);
      const gap = index === 0 ? "" : isTight || isOverloadSignature(members[index - 1] ?? parent) ? "\n" : "\n\n";
      return gap + copyMember(editor, member, site, { modifiers: modifiersOf(member, "override"), rewrite });
    })
    .join("");
  const generics = parent.typeParameters ?? [];
  const head = [
    ...modifiersOf(parent).filter((it) => it === "abstract"),
    `class ${declared.name}${angled(generics.map((it) => copy(editor, it, site)))}`,
    `extends ${nameOf(editor, parent, site, "value")}${angled(generics.map((it) => it.name.text))}`,
    ...(interfaces.length > 0 ? [`implements ${interfaces.map((it) => copy(editor, it, site)).join(", ")}`] : []),
  ];
  declared.write(braced(editor.style(site), head.join(" "), body));
  passOnThroughBarrels(editor, declared, false);
}
