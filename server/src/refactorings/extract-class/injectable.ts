import { projectAt } from "../../analysis/compilation";
import { constructorMentionsOf } from "../../analysis/flow/sources";
import { compilesWith } from "../../edits/imports/import-statements";
import { namesOutsideSystem } from "../../facts/queries/known-io";
import { hasBase } from "../../syntax/class-members";
import type { Part } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { decoratorsOf } from "../../syntax/tree";
import type { SourceClass } from "./source-class";

/**
 * Whether the old constructor should take the new object as an optional parameter. If the new class does I/O, building
 * it with no way to replace it would only swap one finding for another.
 */
export function shouldBeInjectable(old: SourceClass, chosen: readonly Part[], className: string): boolean {
  const { model } = old.code;
  const declaration = model.declarationsIn(old.owner.getSourceFile().fileName).find((it) => it.name === old.name);
  const routines = declaration?.routines.filter(({ member }) => chosen.some((it) => it.name === member?.name)) ?? [];
  return (
    (namesOutsideSystem(className) || model.io.pathFrom(routines, false) !== undefined) && canTakeAnotherParameter(old)
  );
}

/**
 * Whether the constructor can take another parameter. A container would try to fill it, and so would a surplus
 * argument.
 */
function canTakeAnotherParameter({ code, owner, constructor }: SourceClass): boolean {
  const parameters = constructor?.parameters ?? [];
  const isManaged = [owner, ...parameters].some((it) => decoratorsOf(it).length > 0);
  const isOpenEnded = constructor
    ? owner.members.filter(ts.isConstructorDeclaration).length > 1 || parameters.some((it) => it.dotDotDotToken)
    : hasBase(owner);
  const hasSpare = constructorMentionsOf(code, owner).some(({ parent }) => {
    const values = ts.isCallOrNewExpression(parent) ? (parent.arguments ?? []) : [];
    return values.length > parameters.length || values.some(ts.isSpreadElement);
  });
  const hasOperator = compilesWith(projectAt(code, owner), [3, 7]);
  return !isManaged && !isOpenEnded && !hasSpare && hasOperator;
}
