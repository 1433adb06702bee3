/** An index into the `terms` of the same file. */
export type TermId = number;

/** An index into the `declarations` of the same file. */
export type DeclarationId = number;

/** One name can mean a value, a type and a namespace at once. */
export type Space = "value" | "type" | "namespace";

export const SPACES: readonly Space[] = ["value", "type", "namespace"];

export type Primitive = "string" | "number" | "boolean" | "bigint" | "symbol" | "null" | "undefined" | "never";

export type Container = "array" | "map" | "record" | "promise";

export type VariableRole = "parameter" | "local" | "caught";

/**
 * A recipe for the type of an expression or annotation. Names of the file itself are already looked up; what lies
 * in other files is left for the model to follow. Equal terms share an id, except that each variable has its own.
 */
export type Term =
  | readonly [op: "unknown"]
  /** Nobody wrote a type, or wrote `any` or `unknown`. */
  | readonly [op: "untyped"]
  | readonly [op: "primitive", name: Primitive]
  | readonly [op: "literal", value: string | number]
  /** A literal that declares a case: in a type, in an `as const` array, or in the list of a schema. */
  | readonly [op: "literal", value: string | number, start: number, end: number]
  /** A call such as `z.enum([...])`, and the values that it allows. */
  | readonly [op: "schema", call: TermId, values: TermId]
  | readonly [op: "declaration", id: DeclarationId]
  /** An instance of a declaration of this file: `this`, an object literal or an object type. */
  | readonly [op: "this", owner: DeclarationId]
  | readonly [op: "module", specifier: string]
  | readonly [op: "import", specifier: string, name: string, space: Space]
  | readonly [op: "global", name: string, space: Space]
  | readonly [op: "variable", of: TermId, name: string, role: VariableRole, start: number]
  | readonly [op: "member", of: TermId, name: string]
  | readonly [op: "qualified", namespace: TermId, name: string, space: Space]
  /** A type reference, or the result of `new`. */
  | readonly [op: "instance", of: TermId, ...typeArguments: TermId[]]
  /** The instance `of`, if `by` is an instance of a mixin's class that extends the argument at that position. */
  | readonly [op: "mixed", of: TermId, by: TermId, position: number]
  /** `entry` is the second part of each element, which for a map is its value. */
  | readonly [op: "call" | "await" | "element" | "entry" | "indexed" | "keys", of: TermId]
  | readonly [op: "parameter", ofFunction: TermId, index: number]
  | readonly [op: "union" | "intersection", ...parts: TermId[]]
  | readonly [op: "container", element: TermId, kind: Container]
  | readonly [op: "function", result: TermId, ...parameters: TermId[]]
  | readonly [op: "typeParameter", constraint: TermId, owner: DeclarationId, index: number];

/** The first two terms of every file. */
export const UNKNOWN: TermId = 0;
export const UNTYPED: TermId = 1;
