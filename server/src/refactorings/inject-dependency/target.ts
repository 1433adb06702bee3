import { outsideReachedBy } from "../../facts/known-io";
import { importBindingsOf, moduleImportedBy } from "../../edits/imports";
import { ts } from "../../syntax/compiler";
import { touches } from "../../syntax/place";
import { outermost } from "../../syntax/transparent";
import { nodeAt } from "../../syntax/tree";
import type { OfferContext } from "../refactoring";

/** A `new`, or a direct I/O call. */
export type Use = ts.NewExpression | ts.CallExpression;

/** The innermost one whose head, which is all but its arguments, has the cursor. */
export function useAt(context: OfferContext): Use | undefined {
  const { source, selection } = context;
  const isIt = (node: ts.Node): node is Use =>
    ts.isCallOrNewExpression(node) &&
    touches({ start: node.getStart(), end: node.expression.end }, selection.start) &&
    (ts.isNewExpression(node) ? !ts.isThrowStatement(node.parent) : isDirectIo(node, context));
  const node = nodeAt(source, selection.start);
  const awaited = ts.isAwaitExpression(node) ? node.expression : undefined;
  if (awaited && ts.isCallExpression(awaited) && isDirectIo(awaited, context)) return awaited;
  return ts.findAncestor(node, isIt);
}

/** The names of `a.b.c`, if the expression is no more than that. */
export function pathOf(node: ts.Expression): ts.Identifier[] | undefined {
  if (ts.isIdentifier(node)) return [node];
  if (!ts.isPropertyAccessExpression(node) || !ts.isIdentifier(node.name)) return undefined;
  const before = pathOf(node.expression);
  return before && [...before, node.name];
}

function isDirectIo(call: ts.CallExpression, { source, workspace }: OfferContext): boolean {
  const path = pathOf(call.expression)?.map((it) => it.text);
  if (!path) return false;
  const binding = importBindingsOf(source).find(({ name }) => name.text === path[0]);
  const specifier = binding && moduleImportedBy(ts.findAncestor(binding, ts.isStatement) ?? binding);
  const target = specifier === undefined ? undefined : workspace.resolveImport(source.fileName, specifier);
  const origin = target?.kind === "package" ? target.name : "global";
  return outsideReachedBy({ origin, path: path.filter((name) => !/^(window|globalThis)$/.test(name)) }) !== undefined;
}

/** The variable or field that the value goes straight into. */
export function holderNameOf(use: Use): string | undefined {
  const { parent } = outermost(use);
  const isAssigned = ts.isBinaryExpression(parent) && isAssignment(parent);
  const holder = isAssigned
    ? parent.left
    : ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent)
      ? parent.name
      : undefined;
  const name = holder && ts.isPropertyAccessExpression(holder) ? holder.name : holder;
  return name && ts.isMemberName(name) ? name.text.replace(/^[#_]+/, "") : undefined;
}

export function isAssignment({ operatorToken: { kind } }: ts.BinaryExpression): boolean {
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

/** The parameter whose default value it is part of. */
export function parameterAround(use: Use, owner: ts.Node): ts.ParameterDeclaration | undefined {
  const isOwners = (it: ts.ParameterDeclaration): boolean =>
    it.parent === owner || (ts.isConstructorDeclaration(it.parent) && it.parent.parent === owner);
  return ts.findAncestor(use, (it): it is ts.ParameterDeclaration => ts.isParameter(it) && isOwners(it));
}
