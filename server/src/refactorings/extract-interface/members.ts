import { declaredTypeOf } from "../../analysis/classes/hierarchy";
import { type Compilation, isOwn } from "../../analysis/compilation";
import { propertyNameOf } from "../../analysis/flow/uses";
import { Refusal } from "../../analysis/refusal";
import { nameOfClass } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import {
  declaredMembersOf,
  heritageOf,
  isPublic,
  isStatic,
  type Member,
  memberNameOf,
} from "../../syntax/class-members";
import { isFunctionValue } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";

/** The wanted members in the class's own order. By default, all public members that the workspace declares. */
export function chosenMembers(
  code: Compilation,
  owner: ts.ClassLikeDeclaration,
  wanted: readonly string[] | undefined,
): string[] {
  const properties = code.checker
    .getPropertiesOfType(declaredTypeOf(code, owner))
    .filter((it) => it.declarations?.some(isPublic) && it.name !== "");
  const names = properties.map(propertyNameOf);
  const unknown = wanted?.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    const known = names.map((name) => `\`${name}\``).join(", ");
    throw new Refusal(
      `\`${unknown}\` is not a public instance member of \`${nameOfClass(owner)}\`. Choose from ${known}`,
      owner.name,
      "usage",
    );
  }
  const isDeclaredByUs = (property: ts.Symbol): boolean =>
    property.declarations?.some((it) => isOwn(code, it)) ?? false;
  const members = wanted
    ? names.filter((name) => wanted.includes(name))
    : properties.filter(isDeclaredByUs).map(propertyNameOf);
  if (members.length === 0) {
    throw new Refusal(
      `\`${nameOfClass(owner)}\` has no public instance members, apart from those that it inherits from libraries. Name the inherited ones that you want with \`--members\``,
      owner.name ?? owner,
    );
  }
  return members;
}

/** The interfaces of the class that the new one can extend instead of repeating them, and the members that they give it. */
export function inheritedPartOf(
  editor: Editor,
  owner: ts.ClassLikeDeclaration,
  members: readonly string[],
): { readonly bases: readonly ts.ExpressionWithTypeArguments[]; readonly members: readonly string[] } {
  const { checker } = editor.code;
  const membersOf = (base: ts.Node): string[] => checker.getTypeAtLocation(base).getProperties().map(propertyNameOf);
  const isPart = (base: ts.Node): boolean =>
    membersOf(base).length > 0 && membersOf(base).every((it) => members.includes(it));
  const bases = owner.typeParameters ? [] : heritageOf(owner, ts.SyntaxKind.ImplementsKeyword).filter(isPart);
  const covered = bases.flatMap(membersOf);
  const addsMembers = members.some((it) => !covered.includes(it));
  const extendsThem =
    bases.length > 0 && addsMembers && editor.tries("extend the interfaces that the class implements");
  return extendsThem ? { bases, members: covered } : { bases: [], members: [] };
}

/** The public instance members that the class declares itself. */
export function extractableMembersOf(owner: ts.ClassLikeDeclaration): Member[] {
  return declaredMembersOf(owner).filter(
    (member) => isPublic(member) && !isStatic(member) && memberNameOf(member) !== "",
  );
}

export function isMethodLike(member: ts.Node): boolean {
  return ts.isMethodDeclaration(member) || (ts.isPropertyDeclaration(member) && isFunctionValue(member.initializer));
}
