import { ts } from "../../syntax/compiler";
import { innermost, outermost } from "../../syntax/transparent";
import { YIELDS_PLAIN_DATA } from "../../vocabulary/standard-library";
import { hasOwnSource } from "../classes/class-reach";
import type { TypeDeclaration } from "../classes/hierarchy";
import { isUntyped } from "../classes/subject";
import type { Compilation } from "../compilation";
import { flowOfInstances, type InstanceExit } from "./instances";
import { typeReferencesTo } from "./slots";
import { sourcesOf } from "./sources";

/** An object literal that is asserted to be of the type, and so may lack any of its members. */
export function assertedLiteralOf(code: Compilation, owner: TypeDeclaration): ts.Node | undefined {
  return typeReferencesTo(code, owner)
    .map(({ parent }) => (ts.isArrayTypeNode(parent) ? parent.parent : parent))
    .flatMap((it) => (ts.isAssertionExpression(it) ? innermost(it.expression) : []))
    .find(ts.isObjectLiteralExpression);
}

/** Parsed or copied data that is taken for one of the types, or for a shape that holds one. It has no methods. */
export function parsedDataFor(code: Compilation, owners: readonly TypeDeclaration[]): ts.Node | undefined {
  const types = new Set(owners);
  for (const type of types) {
    for (const written of typeReferencesTo(code, type)) {
      const typed = ts.findAncestor(written, (it) => !ts.isTypeNode(it));
      if (!typed) continue;
      const shape = ts.findAncestor(typed, (it) => !ts.isPropertySignature(it) && !ts.isTypeNode(it)) ?? typed;
      if (ts.isInterfaceDeclaration(shape) || ts.isTypeAliasDeclaration(shape)) types.add(shape);
      const parsed = parsedDataIn(code, shape);
      if (parsed) return parsed;
    }
  }
  const classes = owners.filter((it) => ts.isClassLike(it));
  return classes.length > 0 ? flowOfInstances(code, classes).exits.find((it) => isCopied(code, it))?.node : undefined;
}

/** Whether an instance is copied without its prototype, in a way that leaves the copy with the type of the instance. */
function isCopied({ checker }: Compilation, { node, path }: InstanceExit): boolean {
  const { parent } = outermost(node);
  if (ts.isSpreadAssignment(parent)) {
    // The compiler knows that a spread drops the methods, unless it does not know the class.
    const type = checker.getTypeAtLocation(node);
    return path.length === 0 && (type.isTypeParameter() || isUntyped(type));
  }
  if (!ts.isCallExpression(parent)) return false;
  const callee = parent.expression.getText();
  const [target] = parent.arguments;
  if (callee === "Object.assign") {
    return path.length === 0 && target !== undefined && ts.isObjectLiteralExpression(target);
  }
  const outer = outermost(parent).parent;
  const isParsedAgain = ts.isCallExpression(outer) && outer.expression.getText() === "JSON.parse";
  return callee === "structuredClone" || (callee === "JSON.stringify" && isParsedAgain);
}

/**
 * Follows a value backwards through untyped code only. A typed value is checked at the place where its type is written.
 */
function parsedDataIn(code: Compilation, typed: ts.Node): ts.Node | undefined {
  const reached = new Set(sourcesOf(code, typed));
  for (const node of reached) {
    if (ts.isCallExpression(node) && YIELDS_PLAIN_DATA.test(node.expression.getText())) return node;
    // A generic function such as `load<T>(): T` claims whatever type its caller asks for.
    const callee = ts.isCallExpression(node) ? code.checker.getResolvedSignature(node)?.declaration : undefined;
    if (callee?.typeParameters && hasOwnSource(code, callee)) reached.add(callee);
    const type = code.checker.getTypeAtLocation(node);
    const passesOn =
      isUntyped(type) ||
      type.isTypeParameter() ||
      (ts.isFunctionLike(node) && node.typeParameters !== undefined) ||
      ts.isAwaitExpression(node) ||
      ts.isParenthesizedExpression(node);
    if (passesOn && !ts.isCallOrNewExpression(node)) for (const source of sourcesOf(code, node)) reached.add(source);
  }
  return undefined;
}
