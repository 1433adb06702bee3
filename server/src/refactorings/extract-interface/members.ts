import { type Compilation, isOwn } from "../../analysis/compilation";
import { declaredTypeOf } from "../../analysis/classes/hierarchy";
import { Refusal } from "../../analysis/refusal";
import { propertyNameOf } from "../../analysis/flow/uses";
import { isPublic } from "../../syntax/class-members";
import type { ts } from "../../syntax/compiler";

/** The wanted members in the class's own order or, without a wish, all public ones that the workspace declares. */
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
      `\`${unknown}\` is not a public instance member of this class, which has ${known}`,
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
    throw new Refusal("This class has no public instance members of its own project", owner.name ?? owner);
  }
  return members;
}
