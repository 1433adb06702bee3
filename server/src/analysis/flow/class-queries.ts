import { ts } from "../../syntax/compiler";
import { argumentsIn, valueParametersOf } from "../../syntax/signatures";
import { outermost } from "../../syntax/transparent";
import { type Compilation, isOwn } from "../compilation";
import { implementationCalledBy } from "../symbols";
import { usesOfVariable } from "./data-flow";

/**
 * Whether the object is passed to a function that asks only what class it has, as `getLogger(this)` does. Such a
 * function runs none of the object's members, and keeps no reference to it.
 */
export function isOnlyAskedForItsClass(code: Compilation, argument: ts.Node): boolean {
  const call = argument.parent;
  if (!ts.isCallOrNewExpression(call) || !call.arguments || call.arguments.some(ts.isSpreadElement)) return false;
  const callee = implementationCalledBy(code, call);
  // A method may be overridden, and the other version may do more.
  const isFixed = callee && (ts.isFunctionDeclaration(callee) || ts.isConstructorDeclaration(callee));
  if (!isFixed || !isOwn(code, callee) || argumentsIn(callee)) return false;
  const parameter = valueParametersOf(callee)[call.arguments.findIndex((it) => it === argument)];
  if (!parameter || !ts.isIdentifier(parameter.name) || parameter.dotDotDotToken || parameter.modifiers) return false;
  return usesOfVariable(code, parameter).every((use) => use === parameter.name || leavesObjectAlone(code, use));
}

function leavesObjectAlone({ checker }: Compilation, use: ts.Identifier): boolean {
  const { parent } = outermost(use);
  // In a branch for a name that is given as text, the parameter does not hold the object.
  const isText = (checker.getTypeAtLocation(use).flags & ts.TypeFlags.StringLike) !== 0;
  const pattern = ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name) ? parent.name : undefined;
  const read = ts.isPropertyAccessExpression(parent)
    ? [parent.name]
    : pattern?.elements.map((it) => (it.dotDotDotToken ? it : (it.propertyName ?? it.name)));
  return isText || ts.isTypeOfExpression(parent) || (read?.every((it) => it.getText() === "constructor") ?? false);
}
