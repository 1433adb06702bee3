import { ts } from "../../syntax/compiler";
import { innermost, outermost } from "../../syntax/transparent";
import { findAll, isSuper, isThis, isWritten, sharesThis } from "../../syntax/tree";
import type { Compilation } from "../compilation";
import { declarationsAt } from "../symbols";

/** One thing that code does with `this` or `super`. */
export interface ThisUse {
  readonly keyword: ts.Node;
  /** `whole` means that the object itself is passed on, or that a member is chosen at run time. */
  readonly kind: "read" | "write" | "call" | "destructure" | "whole";
  /** `this.total`, the element of `const { total } = this`, or for `whole` the keyword. */
  readonly node: ts.Node;
  /** `total` or `#total`. */
  readonly member: string | undefined;
}

/**
 * The uses of `this` and `super`, in source order. Arrow functions count; other nested functions and classes have their
 * own `this`.
 */
export function thisUsesIn(nodes: readonly ts.Node[]): ThisUse[] {
  const isKeyword = (node: ts.Node): node is ts.Node => isThis(node) || isSuper(node);
  return nodes.flatMap((node) => findAll(node, isKeyword, sharesThis)).flatMap(usesAt);
}

/** Whether the value is a function, written here or named, whose `this` depends on how it is called. */
export function takesReceiver(code: Compilation, value: ts.Node): boolean {
  const written = ts.isExpression(value) ? innermost(value) : value;
  const named = ts.isIdentifier(written) ? declarationsAt(code, written) : [];
  return [written, ...named.map((it) => (ts.isVariableDeclaration(it) && it.initializer) || it)].some(
    (it) =>
      (ts.isFunctionExpression(it) || ts.isFunctionDeclaration(it)) && thisUsesIn(it.body ? [it.body] : []).length > 0,
  );
}

/** The function, field or static block that gives `this` its meaning at a node. */
export function thisOwnerOf(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(
    node.parent,
    (it) =>
      (ts.isFunctionLike(it) && !ts.isArrowFunction(it)) ||
      ts.isPropertyDeclaration(it) ||
      ts.isClassStaticBlockDeclaration(it),
  );
}

function usesAt(keyword: ts.Node): ThisUse[] {
  const object = outermost(keyword);
  const { parent } = object;
  const member = memberAccessed(parent, object);
  if (member !== undefined) {
    const user = outermost(parent).parent;
    const callee = ts.isTaggedTemplateExpression(user) ? user.tag : ts.isCallExpression(user) && user.expression;
    const kind = isWritten(parent) ? "write" : callee === outermost(parent) ? "call" : "read";
    return [{ keyword, kind, node: parent, member }];
  }
  const pattern = ts.isVariableDeclaration(parent) && ts.isObjectBindingPattern(parent.name) ? parent.name : undefined;
  const taken = pattern?.elements.map((element): ThisUse => {
    const name = element.propertyName ?? element.name;
    const isNamed = !element.dotDotDotToken && (ts.isIdentifier(name) || ts.isStringLiteralLike(name));
    return isNamed
      ? { keyword, kind: "destructure", node: element, member: name.text }
      : { keyword, kind: "whole", node: keyword, member: undefined };
  });
  return taken ?? [{ keyword, kind: "whole", node: keyword, member: undefined }];
}

function memberAccessed(access: ts.Node, object: ts.Node): string | undefined {
  if (ts.isPropertyAccessExpression(access)) return access.name.text;
  if (!ts.isElementAccessExpression(access) || access.expression !== object) return undefined;
  return ts.isStringLiteralLike(access.argumentExpression) ? access.argumentExpression.text : undefined;
}
