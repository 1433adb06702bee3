import type { Span } from "../../syntax/place";
import type { SubtypeTest } from "./contracts";
import type { Dispatch } from "./dispatches";
import type { TermId } from "./terms";

/** What a piece of code does, the functions nested in it included. */
export interface Body {
  readonly statements: number;
  /** Ifs, ternaries, switches and loops. */
  readonly decisions: number;
  /** Arithmetic and comparisons of size, other than on indexes and lengths: the mark of business rules. */
  readonly calculations: number;
  /** Conditional `throw`s outside `catch`. */
  readonly guards: number;
  readonly rendersJsx?: true;
  readonly texts?: readonly TextKind[];
  /** The first call of each callee. */
  readonly calls: readonly Call[];
  readonly constructions: readonly Construction[];
  readonly uses: readonly Use[];
  /** The members of `this` that it reads or calls, and those that it assigns. */
  readonly reads: readonly string[];
  readonly writes: readonly string[];
  readonly dispatches: readonly Dispatch[];
  /** The members of `super` that it calls, and those that it assigns. */
  readonly superCalls?: readonly string[];
  readonly superWrites?: readonly string[];
  /** What it assigns one level inside the members of `this`, as `margin.left`. */
  readonly partWrites?: readonly string[];
  readonly subtypeTests?: readonly SubtypeTest[];
}

/** A string that code writes out. `prose` is words put together with values, other than for an error. */
export type TextKind = "sql" | "markup" | "prose";

export interface Call extends Span {
  /** `super.save()` calls a member of an `instance` of the base, just as `new Base().save()` does. */
  readonly callee: TermId;
}

/** Where a value goes. `wired` is an argument of `new`; `passed`, of any other call or of a component. */
export type Fate = "returned" | "thrown" | "assigned" | "wired" | "passed" | "accessed" | "spread" | "dropped";

export interface Construction extends Span {
  readonly target: TermId;
  /** The class as it is written. */
  readonly name: string;
  readonly fate: Fate;
  /** The variable or field that it is assigned to. */
  readonly holder?: TermId;
  /** It only stands in where nothing was given: a default, `given ?? new X()`, or the same with `if` and `else`. */
  readonly isFallback?: true;
  /** It is handed `this`, or the object that holds it. */
  readonly knowsOwner?: true;
  /** An argument comes from a parameter or a local variable. */
  readonly usesInput?: true;
  /** Its arguments other than literals. The values in an object of options count each by itself. */
  readonly handed?: readonly TermId[];
}

/** What one body does with one variable, field or other value. */
export interface Use extends Span {
  readonly receiver: TermId;
  /** Read, called, written or destructured. */
  readonly members: readonly string[];
  /** The ways in which the value itself goes elsewhere. Followed for variables, fields of `this` and props. */
  readonly escapes?: readonly Fate[];
  /** The variable or field that it is assigned to. */
  readonly storedIn?: TermId;
}
