import type { Span } from "../../syntax/place";
import type { CaseList, Lookup } from "./cases";
import type { Probe, SelectiveCatch, SubtypeTest } from "./contracts";
import type { Dispatch } from "./dispatches";
import type { CastObject } from "./fakes";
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
  /** Its JSX has an HTML element or nests elements, and so does more than pass props to one component. */
  readonly laysOutJsx?: true;
  readonly texts?: readonly TextKind[];
  /** The first call of each callee. */
  readonly calls: readonly Call[];
  readonly constructions: readonly Construction[];
  readonly uses: readonly Use[];
  /** The members of `this` that it reads or calls, and those that it assigns. */
  readonly reads: readonly string[];
  readonly writes: readonly string[];
  readonly dispatches: readonly Dispatch[];
  readonly caseLists?: readonly CaseList[];
  readonly lookups?: readonly Lookup[];
  /** The members of `super` that it calls, and those that it assigns. */
  readonly superCalls?: readonly string[];
  readonly superWrites?: readonly string[];
  /** What it assigns one level inside the members of `this`, as `margin.left`. */
  readonly partWrites?: readonly string[];
  readonly subtypeTests?: readonly SubtypeTest[];
  readonly probes?: readonly Probe[];
  readonly selectiveCatches?: readonly SelectiveCatch[];
  readonly casts?: readonly CastObject[];
  readonly states?: readonly State[];
  /** Of a component that has an effect or loads data. */
  readonly steps?: readonly ComponentStep[];
}

/** A statement in the body of a component. */
export interface ComponentStep {
  /** An `effect` may also be a query. `markup` has JSX, or decides what is returned. */
  readonly kind: "effect" | "state" | "hook" | "code" | "markup";
  /** Its first name, or all of it where it declares none. */
  readonly span: Span;
  readonly lines: number;
  readonly declares: readonly string[];
  /** The names of other steps that it mentions. */
  readonly uses: readonly string[];
}

/** A piece of a component's state. */
export interface State {
  readonly name: string;
  readonly span: Span;
  /** The effects and handlers that set it. */
  readonly writers: readonly { readonly start: number; readonly lines: number }[];
}

/**
 * What a literal contains. `prose` is a template of words and values that is no error message. `saving` and
 * `sending` are log lines that tell of that work.
 */
export type TextKind = "sql" | "markup" | "prose" | "regex" | "saving" | "sending";

export interface Call extends Span {
  /** `super.save()` calls a member of an `instance` of the base, just as `new Base().save()` does. */
  readonly callee: TermId;
}

/** How the code around an expression uses its value. `wired` is an argument of `new`; `passed`, of a call or component. */
export type UsageKind = "returned" | "thrown" | "assigned" | "wired" | "passed" | "accessed" | "spread" | "dropped";

export interface Construction extends Span {
  readonly target: TermId;
  /** The class as it is written. */
  readonly name: string;
  readonly usage: UsageKind;
  /** The variable or field that it is assigned to. */
  readonly holder?: TermId;
  /** The object is only built where the caller passed none: a default, `given ?? new X()`, or the same with `if`. */
  readonly isFallback?: true;
  /** The constructor is passed `this`, or the object that will hold the new one. */
  readonly knowsOwner?: true;
  /** An argument comes from a parameter or a local variable. */
  readonly usesInput?: true;
  /** Its arguments other than literals. The values in an object of options count each by itself. */
  readonly argumentTerms?: readonly TermId[];
}

/** What one body does with one variable, field or other value. */
export interface Use extends Span {
  readonly receiver: TermId;
  /** Read, called, written or destructured. */
  readonly members: readonly string[];
  /** Those of the members that it assigns. */
  readonly assigned?: readonly string[];
  /** The ways in which the value itself goes elsewhere. Followed for variables, fields of `this` and props. */
  readonly escapes?: readonly UsageKind[];
  /** The variable or field that it is assigned to. */
  readonly storedIn?: TermId;
}
