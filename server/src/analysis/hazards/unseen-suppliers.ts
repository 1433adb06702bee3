// Code that the compiler does not see can give a value to a type without naming it, such as an object literal as an argument.
import { isPublic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { decoratorsOf, hasModifier } from "../../syntax/tree";
import { referencesToType } from "../classes/hierarchy";
import type { Compilation } from "../compilation";
import { type Unseen, unseenUseOf } from "./unseen-uses";

/** A parameter or field that takes the mentioned type, also inside another type, and that unseen code may fill. */
export function unseenSupplierOf(
  code: Compilation,
  mention: ts.Node,
): (Unseen & { readonly taker: ts.Declaration }) | undefined {
  // The loop also visits the mentions that it adds.
  const mentions = new Set([mention]);
  for (const it of mentions) {
    const holder = ts.findAncestor(
      it.parent,
      (node) => ts.isStatement(node) || ts.isClassElement(node) || isParameterOfCode(node),
    );
    if (!holder) continue;
    if (ts.isInterfaceDeclaration(holder) || ts.isTypeAliasDeclaration(holder)) {
      for (const reference of referencesToType(code, holder)) mentions.add(reference);
      continue;
    }
    const taker = takerOf(holder);
    const unseen = taker && unseenUseOf(code, taker);
    if (unseen) return { ...unseen, taker };
  }
  return undefined;
}

function isParameterOfCode(node: ts.Node): boolean {
  return ts.isParameter(node) && !ts.isTypeNode(node.parent) && !ts.isMethodSignature(node.parent);
}

/** The declaration by which other code reaches a parameter or a field. What a decorator passes is not type-checked. */
function takerOf(holder: ts.Node): ts.Declaration | undefined {
  if (ts.isPropertyDeclaration(holder)) {
    const isWritable = isPublic(holder) && !hasModifier(holder, ts.SyntaxKind.ReadonlyKeyword);
    return isWritable && decoratorsOf(holder).length === 0 ? holder : undefined;
  }
  if (!ts.isParameter(holder) || decoratorsOf(holder.parent).length > 0) return undefined;
  const routine = holder.parent;
  if (ts.isConstructorDeclaration(routine)) return routine.parent;
  if (!ts.isArrowFunction(routine) && !ts.isFunctionExpression(routine)) return routine;
  const { parent } = routine;
  return ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) || ts.isPropertyAssignment(parent)
    ? parent
    : undefined;
}
