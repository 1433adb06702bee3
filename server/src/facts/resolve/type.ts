import type { FilePath, Place } from "../../syntax/place";
import { SOME_MEMBERS } from "../../vocabulary/standard-library";
import type { Container, Primitive } from "../data/terms";
import type { Declaration, Member } from "../entities";

/** What a term comes to, once the names in it are followed. `alias` is the innermost type alias that named it. */
export type Type = { readonly alias?: Declaration } & (
  | { readonly kind: "unknown" }
  /** Nobody said: plain JavaScript, `any`, `unknown`. Unlike `unknown` here, there is nothing to find out. */
  | { readonly kind: "untyped" }
  | { readonly kind: "primitive"; readonly name: Primitive }
  | Literal
  | Instance
  /** The class, function, enum or namespace itself. */
  | { readonly kind: "declaration"; readonly of: Declaration }
  | { readonly kind: "module"; readonly file: FilePath }
  | External
  | { readonly kind: "union" | "intersection"; readonly parts: readonly Type[] }
  | { readonly kind: "container"; readonly container: Container; readonly element: Type }
  | FunctionType
  | { readonly kind: "typeParameter"; readonly owner: Declaration; readonly index: number; readonly constraint: Type }
);

interface Literal {
  readonly kind: "literal";
  readonly value: string | number;
  /** Where it is declared as a case of a type. */
  readonly at?: Place;
  /** The member of a constant object that holds it. */
  readonly name?: string;
}

/** A value of a class, interface, object type or enum of the project, or one of its object literals. */
export interface Instance {
  readonly kind: "instance";
  readonly of: Declaration;
  readonly typeArguments: readonly Type[];
  /** Of an enum, where the value is known to be this member. */
  readonly member?: Member;
}

/** Something from a package or the platform, known by the way to it: `pg` and `Pool`, `new`, `query`, `()`. */
export interface External {
  readonly kind: "external";
  /** A package, a built-in such as `node:fs`, or `global`. */
  readonly origin: string;
  readonly path: readonly string[];
  readonly typeArguments?: readonly Type[];
  /** What a schema such as `z.enum([...])`, or the type inferred from it, allows. */
  readonly values?: Type;
}

export interface FunctionType {
  readonly kind: "function";
  /** Where it is a method. */
  readonly member?: Member;
  parameter(index: number): Type;
  result(): Type;
}

export const UNKNOWN_TYPE: Type = { kind: "unknown" };
export const UNTYPED_TYPE: Type = { kind: "untyped" };

export const GLOBAL = "global";

/** The steps of an external path that are no names. */
export const INSTANCE_STEP = "new";
export const CALL_STEP = "()";

/** The types that a value can have, `null` and `undefined` aside, with type parameters read as their constraints. */
export function alternativesOf(type: Type): readonly Type[] {
  if (type.kind === "typeParameter") return alternativesOf(type.constraint);
  if (type.kind === "union") return type.parts.flatMap(alternativesOf);
  return isNullish(type) ? [] : [type];
}

/** Each type that a value may be or is in part: the alternatives, with their intersections taken apart. */
export function constituentsOf(type: Type): readonly Type[] {
  return alternativesOf(type).flatMap((it) => (it.kind === "intersection" ? it.parts.flatMap(constituentsOf) : it));
}

/** The `T` of `Partial<T>`, `Pick<T, K>` or `Omit<T, K>`. */
export function pickedFrom(type: Type): Type | undefined {
  const isPicked = type.kind === "external" && type.origin === GLOBAL && SOME_MEMBERS.has(type.path[0]);
  return isPicked ? type.typeArguments?.[0] : undefined;
}

/** The one declaration of the project that a value is an instance of, if it is not missing. */
export function instantiatedBy(type: Type): Declaration | undefined {
  const [first, ...others] = alternativesOf(type);
  if (first?.kind !== "instance") return undefined;
  return others.every((other) => other.kind === "instance" && other.of === first.of) ? first.of : undefined;
}

/** The function, class or method of the project that a callee is. */
export function declaredAs(callee: Type): Declaration | Member | undefined {
  return callee.kind === "declaration" ? callee.of : callee.kind === "function" ? callee.member : undefined;
}

export function unionOf(types: readonly Type[]): Type {
  const parts = [...new Set(types)];
  return parts.length > 1 ? { kind: "union", parts } : (parts[0] ?? UNKNOWN_TYPE);
}

/** Applies an operation to each alternative. What cannot be told of one is left out, as narrowing would have it. */
export function mapAlternatives(type: Type, operate: (alternative: Type) => Type): Type {
  if (type.kind !== "union" && type.kind !== "typeParameter") return operate(type);
  return unionOf([...new Set(alternativesOf(type))].map(operate).filter((result) => result.kind !== "unknown"));
}

export function stepInto({ origin, path }: External, step: string): External {
  return { kind: "external", origin, path: [...path, step] };
}

/** Puts the type arguments of an instance in the place of its declaration's type parameters. */
export function substitute(type: Type, instance: Pick<Instance, "of" | "typeArguments">): Type {
  if (instance.typeArguments.length === 0) return type;
  const inner = (part: Type): Type => substitute(part, instance);
  switch (type.kind) {
    case "typeParameter":
      return (type.owner === instance.of && instance.typeArguments[type.index]) || type;
    case "instance":
      return { ...type, typeArguments: type.typeArguments.map(inner) };
    case "union":
    case "intersection":
      return { ...type, parts: type.parts.map(inner) };
    case "container":
      return { ...type, element: inner(type.element) };
    case "function":
      return { ...type, parameter: (index) => inner(type.parameter(index)), result: () => inner(type.result()) };
    default:
      return type;
  }
}

export function isNullish(type: Type): boolean {
  return type.kind === "primitive" && (type.name === "null" || type.name === "undefined");
}
