import { elementsOfPart, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { isWithin } from "../../syntax/tree";
import { descendantsOfClass, lineageOf, thisUsesReachedFrom } from "../classes/class-reach";
import { referencesToType } from "../classes/hierarchy";
import type { Compilation } from "../compilation";
import { occurrencesOf } from "../references";

/**
 * A place that makes an instance without running the constructor, so that a new field would be missing. A test that does
 * so counts only if a member that it names comes to one of the `needs`, which are members or places in them.
 * The class itself stands for members that it does not have yet.
 */
export function constructorBypassOf(
  code: Compilation,
  owner: ts.ClassLikeDeclaration,
  needs: readonly ts.Node[],
): ts.Node | undefined {
  const isRevival = ({ parent }: ts.Node): boolean =>
    ts.isPropertyAccessExpression(parent) &&
    ts.isCallExpression(parent.parent) &&
    /^Object\.(create|setPrototypeOf)$/.test(parent.parent.expression.getText());
  const parts = partsOf(owner);
  const comesToNeed = (test: ts.SourceFile): boolean => {
    const named = [...parts.values()].filter(({ name }) => occurrencesOf(name, test).length > 0);
    const uses = thisUsesReachedFrom(named.flatMap(elementsOfPart), lineageOf(code, owner));
    const reached = [...named, ...uses.flatMap((it) => parts.get(it.member ?? "") ?? [])].flatMap(
      (it) => it.declarations,
    );
    return needs.some((need) => need === owner || reached.some((member) => isWithin(need, member)));
  };
  return [owner, ...descendantsOfClass(code, owner)]
    .flatMap((it) => referencesToType(code, it))
    .filter(isRevival)
    .find((it) => code.workspace.roleOf(it.getSourceFile().fileName) !== "test" || comesToNeed(it.getSourceFile()));
}
