import { importBindingsOf, moduleImportedBy } from "../../edits/imports/bindings";
import { Scopes } from "../../facts/extract/scopes";
import { isBeyondBoundary } from "../../facts/queries/layers";
import { ts } from "../../syntax/compiler";
import { touches } from "../../syntax/place";
import { outermost } from "../../syntax/transparent";
import { findAll, isAssignment, isWritten, nodeAt, pathOf } from "../../syntax/tree";
import { PLAIN_VALUE_CLASS } from "../../vocabulary/standard-library";
import type { OfferContext } from "../refactoring";
import type { Owner } from "./owner";

/** A `new`. */
export type Use = ts.NewExpression;

/** The innermost `new` that has the cursor before its arguments. */
export function useAt({ source, selection }: OfferContext): Use | undefined {
  const isIt = (node: ts.Node): node is Use =>
    ts.isNewExpression(node) &&
    touches({ start: node.getStart(), end: node.expression.end }, selection.start) &&
    !ts.isThrowStatement(node.parent);
  return ts.findAncestor(nodeAt(source, selection.start), isIt);
}

/** Whether it builds a collection, an error or another value of the language, which no test needs to replace. */
export function buildsPlainValue({ expression }: Use): boolean {
  const name = expression.getText();
  const isOwnClass = new Scopes().find(expression, name, "value") !== undefined;
  return PLAIN_VALUE_CLASS.test(name) && (!isOwnClass || /(Error|Exception)$/.test(name));
}

/** Whether the function sets the object's properties and returns it, as a mapper does with its result. */
export function isFilledAndReturned(use: Use): boolean {
  const { parent } = outermost(use);
  const body = ts.findAncestor(use, ts.isBlock);
  if (!ts.isVariableDeclaration(parent) || !body) return false;
  const uses = findAll(body, ts.isIdentifier).filter((it) => it.text === parent.name.getText());
  return (
    uses.some((it) => ts.isReturnStatement(it.parent)) &&
    uses.some((it) => ts.isPropertyAccessExpression(it.parent) && isWritten(it.parent))
  );
}

/** Whether what is called or built is imported from a layer further out. */
export function crossesLayers(name: ts.Expression, { source, workspace }: OfferContext): boolean {
  const [root] = pathOf(name) ?? [];
  const binding = importBindingsOf(source).find((it) => it.name.text === root?.text);
  const specifier = binding && moduleImportedBy(ts.findAncestor(binding, ts.isStatement) ?? binding);
  const target = specifier === undefined ? undefined : workspace.resolveImport(source.fileName, specifier);
  return target?.kind === "file" && isBeyondBoundary(workspace, target.file, source.fileName);
}

/** The variable or field that the value goes straight into. */
export function holderNameOf(use: ts.Expression): string | undefined {
  const { parent } = outermost(use);
  const declared = ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) ? parent.name : undefined;
  const holder = isAssignment(parent) ? parent.left : declared;
  const name = holder && ts.isPropertyAccessExpression(holder) ? holder.name : holder;
  return name && ts.isMemberName(name) ? name.text.replace(/^[#_]+/, "") : undefined;
}

/** The parameter of the owner whose default value contains the use. */
export function parameterAround(use: ts.Node, owner: ts.Node): ts.ParameterDeclaration | undefined {
  const isOwners = (it: ts.ParameterDeclaration): boolean =>
    it.parent === owner || (ts.isConstructorDeclaration(it.parent) && it.parent.parent === owner);
  return ts.findAncestor(use, (it): it is ts.ParameterDeclaration => ts.isParameter(it) && isOwners(it));
}

export function isOnlyReturned(use: Use): boolean {
  const { parent } = outermost(use);
  return ts.isReturnStatement(parent) || ts.isArrowFunction(parent);
}

/**
 * Whether the owner just returns the object. Injecting an instance there would leave a function that returns its
 * argument.
 */
export function isResultOf(owner: Owner, use: Use): boolean {
  return isOnlyReturned(use) && ts.findAncestor(use, ts.isFunctionLike) === owner.node;
}
