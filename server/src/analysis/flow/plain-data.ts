import { ts } from "../../syntax/compiler";
import { innermost } from "../../syntax/transparent";
import type { Compilation } from "../compilation";
import type { TypeDeclaration } from "../classes/hierarchy";
import { typeReferencesTo } from "./slots";
import { sourcesOf } from "./sources";
import { isUntyped } from "../classes/subject";

const YIELDS_PLAIN_DATA = /^(JSON\.parse|structuredClone|.*\.json)$/s;

/** An object literal that is asserted to be of the type, and so may lack any of its members. */
export function assertedLiteralOf(code: Compilation, owner: TypeDeclaration): ts.Node | undefined {
  return typeReferencesTo(code, owner)
    .map(({ parent }) => (ts.isArrayTypeNode(parent) ? parent.parent : parent))
    .flatMap((it) => (ts.isAssertionExpression(it) ? innermost(it.expression) : []))
    .find(ts.isObjectLiteralExpression);
}

/** Parsed data that is taken for one of the types, or for a shape that holds one. It has no class and no methods. */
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
  return undefined;
}

/** Follows only what is untyped, as a value with a type of its own is looked at where that is written. */
function parsedDataIn(code: Compilation, typed: ts.Node): ts.Node | undefined {
  const reached = new Set(sourcesOf(code, typed));
  for (const node of reached) {
    if (ts.isCallExpression(node) && YIELDS_PLAIN_DATA.test(node.expression.getText())) return node;
    const passesOn =
      isUntyped(code.checker.getTypeAtLocation(node)) ||
      ts.isAwaitExpression(node) ||
      ts.isParenthesizedExpression(node);
    if (passesOn && !ts.isCallOrNewExpression(node)) for (const source of sourcesOf(code, node)) reached.add(source);
  }
  return undefined;
}
