import type { Span } from "../../syntax/place";
import type { TermId } from "./terms";

/** What a signature and its code demand of callers, and where they give less than their type says. */
export interface Contract {
  readonly rejections?: readonly Rejection[];
  /** Calls made for their effect that are handed arguments, and so may check them. */
  readonly handovers?: readonly Handover[];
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
  /** It is met where all the tests of any one case are. */
  readonly cases: readonly (readonly Test[])[];
  /** The callee that does the throwing, if it turns out never to return. */
  readonly through?: TermId;
  /** The `default` of a `switch`, which under a closed type is there for values that cannot come. */
  readonly isDefault?: true;
}

/** In its texts the first parameter is `§0`, whatever its name, so that two methods can be compared. */
export type Test =
  /** `truthy` is a bare value, `present` a comparison with `null` or `undefined`, and `typed` a `typeof` or the like. */
  | { readonly kind: "truthy" | "present" | "typed" | "other"; readonly text: string; readonly holds: boolean }
  /** Any comparison of size, as a sum that is above zero. */
  | { readonly kind: "positive"; readonly sum: readonly Summand[]; readonly orZero: boolean };

export interface Summand {
  readonly text: string;
  readonly sign: number;
  /** Resolves to a literal where it is a number or a constant. */
  readonly term: TermId;
}

export interface Handover extends Span {
  readonly callee: TermId;
  /** Written as in a test. */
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
  /** What is done with the subject only where it is of another class. */
  readonly avoided: readonly AvoidedUse[];
  /** The innermost function around it. */
  readonly functionName: string;
}

export interface AvoidedUse extends Span {
  readonly member: string;
  /** It is called or assigned to, and not merely read. */
  readonly acts?: true;
}
