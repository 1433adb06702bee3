// Whether code that moves out of a class may call a member that moves with it directly.
import { descendantsOfClass } from "../../analysis/classes/class-reach";
import type { Compilation } from "../../analysis/compilation";
import { spiedOnFor } from "../../analysis/hazards/patches";
import { isPublished } from "../../analysis/hazards/published";
import { type Part, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { decoratorsOf } from "../../syntax/tree";

/**
 * Whether a call on the object may run other code than the member's own: a subclass here or in another package may
 * override it, a decorator may wrap it, or a test may spy on it. Moved code then has to call it through the object.
 */
export function mayBeReplaced(code: Compilation, owner: ts.ClassLikeDeclaration, part: Part): boolean {
  const isSpiedOn = (object: ts.Node): boolean => {
    const member = code.checker.getTypeAtLocation(object).getProperty(part.name);
    return part.declarations.some((it) => member?.declarations?.includes(it));
  };
  return (
    isDecorated(part) ||
    (part.visibility !== "private" && isPublished(code, owner)) ||
    overrideAmong(descendantsOfClass(code, owner), part.name) !== undefined ||
    spiedOnFor(code, part.name).some(isSpiedOn)
  );
}

/** A subclass's own version of a member. In JavaScript, merely assigning to it makes none. */
export function overrideAmong(subclasses: readonly ts.ClassLikeDeclaration[], name: string): Part | undefined {
  if (name.startsWith("#")) return undefined;
  return subclasses.map((it) => partsOf(it).get(name)).find((it) => it && it.declarations.length > 0);
}

/** The decorators of a parameter property belong to the parameter, and not to the property. */
export function isDecorated(part: Part): boolean {
  return part.declarations.some((it) => !ts.isParameter(it) && decoratorsOf(it).length > 0);
}
