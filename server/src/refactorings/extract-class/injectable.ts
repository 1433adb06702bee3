import { constructorMentionsOf } from "../../analysis/flow/sources";
import { compilesWith } from "../../edits/imports/import-statements";
import { namesOutsideSystem } from "../../facts/queries/known-io";
import { heritageOf } from "../../syntax/class-members";
import type { Part } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { decoratorsOf } from "../../syntax/tree";
import type { SourceClass } from "./source-class";

/**
 * Whether the old class should let its callers pass the new object in. If that talks to the outside world, building it
 * with no way to replace it would only trade one fault for another.
 */
export function shouldBeInjectable(sourceClass: SourceClass, chosen: readonly Part[], className: string): boolean {
  const { model } = sourceClass.code;
  const declaration = model
    .declarationsIn(sourceClass.owner.getSourceFile().fileName)
    .find((it) => it.name === sourceClass.name);
  const routines = declaration?.routines.filter(({ member }) => chosen.some((it) => it.name === member?.name)) ?? [];
  return (
    (namesOutsideSystem(className) || model.io.pathFrom(routines, false) !== undefined) && takesOneMore(sourceClass)
  );
}

/** A container would try to fill a new parameter, and a caller's spare argument would land in it. */
function takesOneMore({ code, owner, constructor }: SourceClass): boolean {
  const parameters = constructor?.parameters ?? [];
  const isManaged = [owner, ...parameters].some((it) => decoratorsOf(it).length > 0);
  const isOpenEnded = constructor
    ? owner.members.filter(ts.isConstructorDeclaration).length > 1 || parameters.some((it) => it.dotDotDotToken)
    : heritageOf(owner, ts.SyntaxKind.ExtendsKeyword).length > 0;
  const hasSpare = constructorMentionsOf(code, owner).some(({ parent }) => {
    const values = ts.isCallOrNewExpression(parent) ? (parent.arguments ?? []) : [];
    return values.length > parameters.length || values.some(ts.isSpreadElement);
  });
  const hasOperator = compilesWith(code.workspace.projectOf(owner.getSourceFile().fileName), [3, 7]);
  return !isManaged && !isOpenEnded && !hasSpare && hasOperator;
}
