import type { Span } from "../../syntax/place";
import type { TermId } from "./terms";

/** A conditional that tells two or more cases of one subject apart. The span is its keyword and first test. */
export interface Dispatch extends Span {
  readonly by: "value" | "class";
  /** Without a `toLowerCase()` or `trim()` at its end. */
  readonly subject: TermId;
  readonly subjectText: string;
  readonly arms: readonly DispatchArm[];
  /** `default`, the last `else`, or the statement after arms that all leave. */
  readonly fallback?: DispatchArm;
  /**
   * How the compiler would notice a missing case: by a `never` check, by a `result` that must be produced, or,
   * under `noImplicitReturns` alone, by an `inferred-result`.
   */
  readonly check?: "never" | "result" | "inferred-result";
  /** The calls in the fallback that are passed the subject. One whose parameter is `never` checks the cases. */
  readonly fallbackCalls?: readonly FallbackCall[];
  /** It runs in a `while` loop or a generator, a `catch`, or a callback given to `on`, `subscribe` and the like. */
  readonly setting?: "scan" | "catch" | "listener";
  /** A `chain` is of `if`s or ternaries, and `jsx` is a run of `{kind === "a" && <A />}` among an element's children. */
  readonly syntax: "switch" | "chain" | "jsx";
  /** The arms assign a local variable that has a value of its own before. */
  readonly hasPresetResult?: true;
  /** The other cases get `null` or an empty string that is written for them, or go on to code that the arms skip. */
  readonly providesForRest?: true;
  /** Its function does nothing else. */
  readonly isWholeFunction?: true;
  /** An earlier condition passes the subject to a function, which may have ruled cases out. */
  readonly followsGuardCall?: true;
  /** The innermost function around it. */
  readonly functionName: string;
}

export interface FallbackCall {
  readonly callee: TermId;
  /** Which argument is the subject. */
  readonly position: number;
}

export interface DispatchArm extends Span {
  readonly labels: readonly Label[];
  /** Its test asks for more than the case, as in `kind === "a" && ready`. */
  readonly isGuarded?: true;
  readonly outcome: "returns" | "assigns" | "acts" | "throws" | "nothing";
  /** What it assigns last. */
  readonly target?: string;
  /** What it returns or assigns. A `lookup` only names something; a `copy` is an object that spreads another. */
  readonly value?:
    "constant" | "lookup" | "construction" | "copy" | "record" | "function" | "markup" | "call" | "test" | "computed";
  /** The value is `undefined`, `null` or an empty string. */
  readonly isBlank?: true;
  /** The callee, where the value is a call. */
  readonly callee?: TermId;
  /** The last names of what it calls or builds; logging is `log`. */
  readonly calls: readonly string[];
  /** The text of its callee, where it calls or builds one thing only. */
  readonly soleCallee?: string;
  /** The parameters, outer locals and fields of `this` that it reads. */
  readonly inputs: readonly string[];
  readonly statements: number;
  readonly calculates?: true;
  /** It builds a sum, or a text other than a path. */
  readonly composes?: true;
  /** It has an assignment in it. */
  readonly stores?: true;
}

export interface Label extends Span {
  /** The value of a literal, or the last name of `Plan.Free`. */
  readonly name: string;
  readonly term: TermId;
}

export function labelsOf({ arms, fallback }: Dispatch): Label[] {
  return [...arms, ...(fallback ? [fallback] : [])].flatMap(({ labels }) => labels);
}

/** Each once, though guards may spread a case over several arms. */
export function caseNamesOf(dispatch: Dispatch): string[] {
  return [...new Set(labelsOf(dispatch).map(({ name }) => name))];
}
