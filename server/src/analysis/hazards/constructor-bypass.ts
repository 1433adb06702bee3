import { elementsOfPart, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { isWithin } from "../../syntax/tree";
import { descendantsOfClass, lineageOf, thisUsesReachedFrom } from "../classes/class-reach";
import { referencesToType } from "../classes/hierarchy";
import type { Compilation } from "../compilation";
import { occurrencesOf } from "../references";
import { BYPASSES_CONSTRUCTOR } from "../../vocabulary/object-handling";

/**
 * A place that makes an instance without running the constructor, so that a new field would be missing. `readers` are
 * the members, or places in them, that will read the field; the class itself stands for members that are yet to be
 * added. Such a place in a test counts only if the test names a member that reaches one of the readers.
 */
export function constructorBypassOf(
  code: Compilation,
  owner: ts.ClassLikeDeclaration,
  readers: readonly ts.Node[],
): ts.Node | undefined {
  const isBypass = ({ parent }: ts.Node): boolean =>
    ts.isPropertyAccessExpression(parent) &&
    ts.isCallExpression(parent.parent) &&
    BYPASSES_CONSTRUCTOR.test(parent.parent.expression.getText());
  const parts = partsOf(owner);
  const reachesReader = (test: ts.SourceFile): boolean => {
    const named = [...parts.values()].filter(({ name }) => occurrencesOf(name, test).length > 0);
    const uses = thisUsesReachedFrom(named.flatMap(elementsOfPart), lineageOf(code, owner));
    const reached = [...named, ...uses.flatMap((it) => parts.get(it.member ?? "") ?? [])].flatMap(
      (it) => it.declarations,
    );
    return readers.some((it) => it === owner || reached.some((member) => isWithin(it, member)));
  };
  return [owner, ...descendantsOfClass(code, owner)]
    .flatMap((it) => referencesToType(code, it))
    .filter(isBypass)
    .find((it) => code.workspace.roleOf(it.getSourceFile().fileName) !== "test" || reachesReader(it.getSourceFile()));
}
