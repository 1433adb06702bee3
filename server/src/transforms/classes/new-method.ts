// Finds a name under which a class can gain a method that its other methods call through `this`.
import { declaredTypeOf, ownMembersOf, subtypesOf } from "../../analysis/classes/hierarchy";
import { borrowingOf } from "../../analysis/hazards/constructor-bypass";
import { isPublished } from "../../analysis/hazards/published";
import { type RiskDescription } from "../../analysis/refusal";
import { chooseMethodName } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { memberNameOf } from "../../syntax/class-members";
import type { ts } from "../../syntax/compiler";
import { checkMethodMayCome } from "./shape";

interface MethodRequest {
  readonly chosenName: string | undefined;
  readonly suggestions: readonly string[];
  /** The members that will call it. */
  readonly callers: readonly ts.Node[];
}

/**
 * Undefined where the class should not gain one: it is published, so that a subclass we cannot see may have the name; the
 * callers are run on other objects; or code looks for a method of that name.
 */
export function nameForNewMethod(
  { code }: Editor,
  owner: ts.ClassLikeDeclaration,
  { chosenName, suggestions, callers }: MethodRequest,
): string | undefined {
  if (isPublished(code, owner) || borrowingOf(code, owner, callers)) return undefined;
  const members = [owner, ...subtypesOf(code, owner)].flatMap(ownMembersOf).map(memberNameOf);
  const isTaken = (name: string): boolean =>
    members.includes(name) || declaredTypeOf(code, owner).getProperty(name) !== undefined;
  const name = chooseMethodName(chosenName, suggestions, isTaken);
  const objections: RiskDescription[] = [];
  checkMethodMayCome(code, [owner], name, (reason) => objections.push(reason));
  return objections.length === 0 ? name : undefined;
}
