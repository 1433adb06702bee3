import { ancestorsOfClass, checkNoBrandTest, isSuperUse } from "../../analysis/classes/class-reach";
import { thisUsesIn } from "../../analysis/flow/this-uses";
import { Refusal } from "../../analysis/refusal";
import { copy, copyDocComment } from "../../edits/declarations/copy";
import type { NewDeclaration } from "../../edits/declarations/declarations";
import { copyMember, modifiersOf } from "../../edits/declarations/members";
import { nameOfClass } from "../../edits/declarations/names";
import { StructureKind } from "../../edits/declarations/ts-morph";
import type { Editor } from "../../edits/editor";
import { passOnThroughBarrels } from "../../edits/imports/exports";
import { nameOf } from "../../edits/imports/imports";
import { angled } from "../../edits/text/text";
import { typeArgumentRewrite } from "../../edits/types/supertypes";
import { isParameterProperty, memberNameOf } from "../../syntax/class-members";
import { isOverloadSignature, type Part, partsOf } from "../../syntax/class-parts";
import { isMarkedInternal } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import type { Class, Family } from "./family";

interface Contents {
  readonly parts: readonly Part[];
  readonly interfaces: readonly ts.ExpressionWithTypeArguments[];
  readonly rewrite: (node: ts.Node) => string | undefined;
}

/** Gives the new class below `parent` its text. */
export function writeIntermediate(
  editor: Editor,
  family: Family,
  parent: Class,
  declared: NewDeclaration,
  contents: Contents,
): void {
  const { site } = declared;
  const { parts, interfaces } = contents;
  const members = parts.flatMap((it) => it.declarations).sort((a, b) => a.pos - b.pos);
  checkMovable(family, parent, parts, members);
  const typeArgumentFor = typeArgumentRewrite(editor, parent, site);
  const rewrite: Contents["rewrite"] = (node) => contents.rewrite(node) ?? typeArgumentFor(node);
  const body = members
    .map((member, index) => {
      const isTight = ts.isPropertyDeclaration(member) && ts.isPropertyDeclaration(members[index - 1] ?? parent);
      const gap = index === 0 ? "" : isTight || isOverloadSignature(members[index - 1] ?? parent) ? "\n" : "\n\n";
      return gap + copyMember(editor, member, site, { modifiers: modifiersOf(member, "override"), rewrite });
    })
    .join("");
  const generics = parent.typeParameters ?? [];
  declared.write(
    {
      kind: StructureKind.Class,
      name: declared.name,
      isAbstract: modifiersOf(parent).includes("abstract"),
      typeParameters: generics.map((it) => copy(editor, it, site)),
      extends: nameOf(editor, parent, site, "value") + angled(generics.map((it) => it.name.text)),
      implements: interfaces.map((it) => copy(editor, it, site, { rewrite })),
      members: [body],
    },
    releaseTagOf(parent),
  );
  passOnThroughBarrels(editor, declared, false);
}

function checkMovable(family: Family, parent: Class, parts: readonly Part[], members: readonly ts.Node[]): void {
  const bound = members.find(isParameterProperty);
  if (bound) {
    throw new Refusal(
      `\`${memberNameOf(bound)}\` is set by the constructor, which all subclasses share, so it cannot move to some of them. Make it an ordinary field first`,
      bound,
    );
  }
  checkNoBrandTest(members, nameOfClass(parent));
  const upward = thisUsesIn(members).filter(isSuperUse);
  const chained = upward.find((use) => family.members.includes(use.member ?? ""));
  if (chained) {
    throw new Refusal(
      `\`super.${chained.member}\` calls a version of the member that has to move as well, and would find none. Inline that call first`,
      chained.node,
    );
  }
  const shadowed = upward.find((use) => partsOf(parent).has(use.member ?? ""));
  if (shadowed) {
    throw new Refusal(
      `\`super.${shadowed.member}\` would mean the version of \`${nameOfClass(parent)}\` once the code is in a subclass. Put that call into a protected method of \`${nameOfClass(parent)}\` first`,
      shadowed.node,
    );
  }
  const isInherited = (name: string): boolean =>
    ancestorsOfClass(family.code, family.base).some((it) => partsOf(it).has(name));
  const inherited = parts.find((it) => family.members.includes(it.name) && isInherited(it.name));
  if (inherited) {
    throw new Refusal(
      `\`${inherited.name}\` needs the refused member and would have to move with it, but a higher class declares it too. Remove its use of that member first`,
      inherited.place,
    );
  }
}

/** API Extractor requires a release tag on each export, so the new class repeats that of its base. */
function releaseTagOf(parent: Class): string | undefined {
  const tag = /(?<=\s)@(public|beta|alpha)\b/.exec(copyDocComment(parent) ?? "")?.[0];
  return tag && !isMarkedInternal(parent) ? `/** ${tag} */` : undefined;
}
