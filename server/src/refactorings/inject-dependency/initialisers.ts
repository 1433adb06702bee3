import type { Compilation } from "../../analysis/compilation";
import { effectsOf, noticeable } from "../../analysis/flow/effects";
import { thisUsesIn } from "../../analysis/flow/this-uses";
import type { Field } from "../../transforms/classes/initialisers";
import { isStatic, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { isWithin } from "../../syntax/tree";

/** From the first field that has to move into the constructor, all whose order against it could be noticed. */
export function fieldsToMove(
  code: Compilation,
  fields: readonly Field[],
  mustMove: (field: Field) => boolean,
): Field[] {
  const first = fields.findIndex(mustMove);
  const isInert = ({ initializer }: Field): boolean => {
    if (ts.isFunctionLike(initializer)) return true;
    const effects = effectsOf(code, initializer);
    return thisUsesIn([initializer]).length === 0 && !noticeable(effects) && !effects.reads;
  };
  return first < 0 ? [] : fields.slice(first).filter((field) => mustMove(field) || !isInert(field));
}

/**
 * Whether running the code may come to one of the `goals`, which are fields or places in the members of `classes`.
 * With `trustsOthers`, code outside those classes is taken not to call back into the object.
 */
export function mayComeTo(
  start: ts.Node,
  goals: readonly ts.Node[],
  classes: readonly ts.ClassLikeDeclaration[],
  trustsOthers = false,
): boolean {
  const members = classes.flatMap((it) => it.members.filter((member) => !isStatic(member)));
  const bodies = new Set(ts.isFunctionLike(start) ? [] : [start]);
  for (const body of bodies) {
    for (const { member, kind } of thisUsesIn([body])) {
      const named = members.filter((it) => memberNameOf(it) === member);
      if (!trustsOthers && (kind === "whole" || (kind === "call" && named.length === 0))) return true;
      for (const element of named) {
        const isBound = kind === "read" && ts.isMethodDeclaration(element) && trustsOthers;
        if (isBound) continue;
        if (goals.some((goal) => isWithin(goal, element))) return true;
        const code = ts.isPropertyDeclaration(element) ? element.initializer : (element as ts.MethodDeclaration).body;
        if (code && (!ts.isPropertyDeclaration(element) || ts.isArrowFunction(code))) bodies.add(code);
      }
    }
  }
  return false;
}
