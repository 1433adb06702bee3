import { ts } from "../../syntax/compiler";
import { innermost, outermost } from "../../syntax/transparent";
import { callOf, isClosure } from "../../syntax/tree";
import {} from "./names";

/** Whether a function is a declaration with a body of its own: it is in no other code, and is no member's value. */
export function isRoutine(node: ts.FunctionDeclaration | ts.FunctionExpression | ts.ArrowFunction): boolean {
  if (isInvokedAtOnce(node)) return false;
  return !ts.isPropertyAssignment(outermost(node).parent) && isAtTopLevel(node);
}

/** Whether a member of a class or of an object literal has code that is summarised apart from the code around it. */
export function hasOwnBody(node: ts.Node): boolean {
  if (ts.isClassLike(node.parent)) {
    if (ts.isPropertyDeclaration(node)) {
      return node.initializer !== undefined && !ts.isLiteralExpression(node.initializer);
    }
    return ts.isFunctionLike(node) && (node as ts.FunctionLikeDeclaration).body !== undefined;
  }
  return ts.isObjectLiteralExpression(node.parent) && isFunctionMember(node) && isAtTopLevel(node);
}

/** Object literals are many, so only those with functions, and those that a module names, become declarations. */
export function isNotableObject(node: ts.ObjectLiteralExpression): boolean {
  if (node.properties.some(isFunctionMember)) return true;
  let { parent } = outermost(node);
  if (ts.isCallExpression(parent)) parent = outermost(parent).parent;
  const isNamed = ts.isVariableDeclaration(parent) || ts.isExportAssignment(parent) || ts.isBinaryExpression(parent);
  return isNamed && isAtTopLevel(node);
}

function isFunctionMember(node: ts.Node): boolean {
  return ts.isPropertyAssignment(node) ? isClosure(innermost(node.initializer)) : ts.isFunctionLike(node);
}

/** A function that is invoked at once only wraps top-level code. */
function isAtTopLevel(node: ts.Node): boolean {
  for (let outer = node.parent; !ts.isSourceFile(outer); outer = outer.parent) {
    if (ts.isClassLike(outer) || (ts.isFunctionLike(outer) && !isInvokedAtOnce(outer))) return false;
  }
  return true;
}

function isInvokedAtOnce(node: ts.Node): boolean {
  return isClosure(node) && callOf(outermost(node)) !== undefined;
}
