import { ts } from "../../syntax/compiler";
import { findAll, isThis } from "../../syntax/tree";
import { ancestorsOfClass, hasOwnSource } from "../classes/class-reach";
import { classNamedBy, declarationOfType } from "../classes/hierarchy";
import { isUntyped } from "../classes/subject";
import type { Compilation } from "../compilation";
import { declarationsAt } from "../symbols";
import { membersOfUnion } from "./narrowing";
import { sourcesOf, writtenTypeOf } from "./sources";

/** A written type that names a class. */
export interface Annotation {
  readonly node: ts.TypeReferenceNode;
  readonly owner: ts.ClassLikeDeclaration;
}

/** A place that builds an object of a class, or states that a value is one: `new`, `this` or a written type. */
interface Instance {
  readonly node: ts.Node;
  readonly owner: ts.ClassLikeDeclaration;
}

/** Where a value, or what a collection holds, may have come from. */
export interface Origins {
  /** The written types on the way that name one of the general classes. */
  readonly annotations: readonly Annotation[];
  readonly instances: readonly Instance[];
  /** Whether some source cannot be traced, so that the value may also be an object of any other class. */
  readonly isPartial: () => boolean;
}

/**
 * Follows an expression or a declaration backwards to the objects that it may hold. Annotations that name one of the
 * `general` classes, or a class above them, are passed through. One that names any other class ends the search.
 */
export function originTracer(
  code: Compilation,
  general: readonly ts.ClassLikeDeclaration[],
): (start: ts.Node) => Origins {
  const sources = new Map<ts.Node, readonly ts.Node[]>();
  const higher = general.flatMap((it) => ancestorsOfClass(code, it)).filter((it) => !general.includes(it));
  return (start) => {
    const annotations: Annotation[] = [];
    const instances: Instance[] = [];
    const reached = new Set([start]);
    for (const node of reached) {
      const written = writtenTypeOf(node);
      const named = classesWrittenIn(code, written);
      const open = named.filter((it) => general.includes(it.owner));
      annotations.push(...open);
      const closed = named.filter((it) => !open.includes(it) && !higher.includes(it.owner));
      instances.push(...closed);
      const made = instanceAt(code, node);
      if (made) instances.push(made);
      if (named.length > 0 && closed.length === named.length && !written.some((it) => admitsShape(code, it))) continue;
      sources.set(node, sources.get(node) ?? sourcesOf(code, node));
      for (const source of sources.get(node) ?? []) reached.add(source);
    }
    const isPartial = (): boolean => [...reached].some((node) => isUntraceable(code, node, sources.get(node)));
    return { annotations, instances, isPartial };
  };
}

/** A union with an interface or a record among its classes takes objects of any class that fits that. */
function admitsShape({ checker }: Compilation, written: ts.Node): boolean {
  const type = checker.getTypeAtLocation(written).getNonNullableType();
  const isShape = (part: ts.Type): boolean => {
    const declaration = declarationOfType(part);
    const isObject = (part.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection | ts.TypeFlags.NonPrimitive)) !== 0;
    return isObject && !(declaration && ts.isClassLike(declaration));
  };
  return type.isUnion() && type.types.some(isShape);
}

/** Whether the value comes from code that cannot be followed, or is read from something untyped. */
function isUntraceable(code: Compilation, node: ts.Node, sources: readonly ts.Node[] | undefined): boolean {
  const isRead = ts.isCallExpression(node) || ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
  const isEnd = sources?.length === 0 && (isRead || ts.isParameter(node) || ts.isYieldExpression(node));
  if (!sources || (!isRead && !isEnd)) return false;
  const type = code.checker.getTypeAtLocation(node);
  return (
    isUntyped(type) || (isEnd && membersOfUnion(type).some((it) => it.flags & ts.TypeFlags.StructuredOrInstantiable))
  );
}

function instanceAt(code: Compilation, node: ts.Node): Instance | undefined {
  const owner = ts.isNewExpression(node)
    ? classNamedBy(code, node.expression)
    : isThis(node)
      ? ts.findAncestor(node, ts.isClassLike)
      : undefined;
  return owner && { node, owner };
}

/** Follows aliases and the constraints of type parameters, but not into the members of an object type. */
function classesWrittenIn(code: Compilation, written: readonly ts.Node[]): Annotation[] {
  const found: Annotation[] = [];
  const types = new Set(written);
  for (const type of types) {
    const isOutside = (it: ts.Node): boolean => !ts.isTypeLiteralNode(it) && !ts.isParameter(it);
    for (const node of ts.isTypeLiteralNode(type) ? [] : findAll(type, ts.isTypeReferenceNode, isOutside)) {
      const [named] = declarationsAt(code, node.typeName);
      if (!named || !hasOwnSource(code, named)) continue;
      const inner = ts.isTypeAliasDeclaration(named)
        ? named.type
        : ts.isTypeParameterDeclaration(named) && named.constraint;
      const owner = inner ? undefined : declarationOfType(code.checker.getTypeAtLocation(node));
      if (inner) types.add(inner);
      else if (owner && ts.isClassLike(owner)) found.push({ node, owner });
    }
  }
  return found;
}
