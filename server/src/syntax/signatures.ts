import { ts } from "./compiler";
import { findAll, isScopeReference, sharesThis } from "./tree";

/** The parameters of a function except `this`, which takes no argument. */
export function valueParametersOf({ parameters }: ts.SignatureDeclaration): readonly ts.ParameterDeclaration[] {
  const name = parameters[0]?.name;
  return name && ts.isIdentifier(name) && name.text === "this" ? parameters.slice(1) : parameters;
}

/** The first use of `arguments` that belongs to the node, if it is a function, or else to the function around it. */
export function argumentsIn(node: ts.Node): ts.Identifier | undefined {
  return findAll(node, ts.isIdentifier, sharesThis).find((it) => it.text === "arguments" && isScopeReference(it));
}

/** The index of the argument that a parameter receives. A `this` parameter is not counted. */
export function positionOf(parameter: ts.ParameterDeclaration): number {
  return valueParametersOf(parameter.parent).indexOf(parameter);
}

/** A default value makes a parameter optional only if no required one follows. */
export function mayBeLeftOut(parameter: ts.ParameterDeclaration): boolean {
  const { parameters } = parameter.parent;
  const rest = parameters.slice(parameters.indexOf(parameter));
  return !parameter.dotDotDotToken && rest.every((it) => it.initializer ?? it.questionToken ?? it.dotDotDotToken);
}
