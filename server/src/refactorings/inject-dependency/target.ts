import { importBindingsOf, moduleImportedBy } from "../../edits/imports/bindings";
import type { Routine } from "../../facts/entities";
import { ts } from "../../syntax/compiler";
import { type Span, touches } from "../../syntax/place";
import { outermost } from "../../syntax/transparent";
import { findAll, isAssignment, isBinding, nodeAt, pathOf } from "../../syntax/tree";
import { IO_WORDS } from "../../vocabulary/io";
import { wordsOf } from "../../vocabulary/words";
import type { OfferContext } from "../refactoring";
import { isBeyondBoundary } from "../../facts/queries/layers";
import type { Owner } from "./owner";

/** A `new`, or a direct I/O call. */
export type Use = ts.NewExpression | ts.CallExpression;

/** The innermost `new` or I/O call that has the cursor before its arguments. */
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

/**
 * Whether the call does I/O or reads the clock or random numbers, through a name that no parameter or local supplies.
 */
function isDirectIo(call: ts.CallExpression, context: OfferContext): boolean {
  const { source, model } = context;
  const path = pathOf(call.expression)?.map((it) => it.text);
  if (!path || isBoundLocally(call, path[0])) return false;
  const isHere = ({ start, end }: Span): boolean =>
    start === call.getStart() && end >= call.expression.end && end <= call.end;
  const reachesOut = (routine: Routine): boolean => {
    const { io, chances, steps } = model.io.effectsOf(routine);
    const callees = steps.filter(isHere).map((step) => step.callee);
    return [...io, ...chances].some(isHere) || model.io.pathFrom(callees, false) !== undefined;
  };
  const isNamedSo =
    path.flatMap(wordsOf).some((word) => IO_WORDS.test(word)) && !/^(use[A-Z]|document$)/.test(path[0] ?? "");
  return isNamedSo || crossesLayers(call, context) || model.routinesIn(source.fileName).some(reachesOut);
}

/** Whether what is called or built is imported from a layer further out. */
export function crossesLayers(use: Use, { source, workspace }: OfferContext): boolean {
  const [root] = pathOf(use.expression) ?? [];
  const binding = importBindingsOf(source).find(({ name }) => name.text === root?.text);
  const specifier = binding && moduleImportedBy(ts.findAncestor(binding, ts.isStatement) ?? binding);
  const target = specifier === undefined ? undefined : workspace.resolveImport(source.fileName, specifier);
  return target?.kind === "file" && isBeyondBoundary(workspace, target.file, source.fileName);
}

function isBoundLocally(node: ts.Node, name: string | undefined): boolean {
  const outermostFunction = ts.findAncestor(
    node,
    (it) => ts.isFunctionLike(it) && !ts.findAncestor(it.parent, ts.isFunctionLike),
  );
  const binds = (it: ts.Node): it is ts.Node =>
    (isBinding(it) || ts.isFunctionDeclaration(it)) && it.name?.getText() === name;
  return outermostFunction !== undefined && findAll(outermostFunction, binds).length > 0;
}

/** The variable or field that the value goes straight into. */
export function holderNameOf(use: Use): string | undefined {
  const { parent } = outermost(use);
  const declared = ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) ? parent.name : undefined;
  const holder = isAssignment(parent) ? parent.left : declared;
  const name = holder && ts.isPropertyAccessExpression(holder) ? holder.name : holder;
  return name && ts.isMemberName(name) ? name.text.replace(/^[#_]+/, "") : undefined;
}

/** The parameter of the owner whose default value contains the use. */
export function parameterAround(use: Use, owner: ts.Node): ts.ParameterDeclaration | undefined {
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
