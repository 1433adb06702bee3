import type { Span } from "../../syntax/place";
import type { TermId } from "./terms";

/** The preconditions that a function checks, and the places where it returns less than its type promises. */
export interface Contract {
  readonly rejections?: readonly Rejection[];
  /** Call statements that are passed the function's arguments, and so may validate them. */
  readonly delegatedChecks?: readonly DelegatedCheck[];
  /** Its first `return` of `null` or `undefined`; one through an assertion goes before a plain one. */
  readonly blank?: Blank;
  /** The positions of the parameters that are `unknown`, which unlike `any` promises to take everything. */
  readonly takesAnything?: readonly number[];
  readonly documentsThrow?: true;
  /** Its doc comment says that doing nothing is meant. */
  readonly documentsNoOp?: true;
}

/** A condition on the arguments under which the code throws or rejects. The span is the condition. */
export interface Rejection extends Span {
  /** The condition in disjunctive form: it holds if all the tests of any one case do. */
  readonly cases: readonly (readonly Test[])[];
  /** The callee that does the throwing, if it turns out never to return. */
  readonly through?: TermId;
  /** The `default` of a `switch`, which under a closed type is there for values that cannot come. */
  readonly isDefault?: true;
}

/** One test of a condition. In its text the first parameter is `§0`, so that two methods can be compared. */
export type Test =
  /** `truthy` is a bare value, `present` a comparison with `null` or `undefined`, and `typed` a `typeof` or the like. */
  | { readonly kind: "truthy" | "present" | "typed" | "other"; readonly text: string; readonly holds: boolean }
  /** A comparison such as `a < b`, normalised to `b - a > 0`. */
  | { readonly kind: "positive"; readonly sum: readonly Summand[]; readonly orZero: boolean };

export interface Summand {
  readonly text: string;
  readonly sign: number;
  /** Resolves to a literal where it is a number or a constant. */
  readonly term: TermId;
}

export interface DelegatedCheck extends Span {
  readonly callee: TermId;
  /** The arguments, with parameters written as in a `Test`. */
  readonly values: readonly string[];
}

export interface Blank extends Span {
  readonly value: "null" | "undefined";
  readonly isAsserted?: true;
}

/** A branch on whether a value is of one class. The span is the test. */
export interface SubtypeTest extends Span {
  readonly subject: TermId;
  readonly subjectText: string;
  /** The class, or its name where the test is on `constructor.name`. */
  readonly tested: TermId;
  /** Where the `if`, ternary or other branching code starts. */
  readonly branchStart: number;
  /** The uses of the subject that are skipped when it is of the tested class. */
  readonly avoided: readonly AvoidedUse[];
  /** The innermost function around it. */
  readonly functionName: string;
}

export interface AvoidedUse extends Span {
  readonly member: string;
  /** It is called or assigned to, and not merely read. */
  readonly acts?: true;
}

/** A test such as `"flush" in store`. */
export interface Probe extends Span {
  readonly receiver: TermId;
  readonly member: string;
}

/** A `try` block whose `catch` looks for particular errors. */
export interface SelectiveCatch extends Span {
  readonly classes: readonly string[];
  /** What it compares the error's message with, in lower case. */
  readonly texts: readonly string[];
}
