import type { Span } from "../../syntax/place";
import type { Label } from "./dispatches";
import type { TermId } from "./terms";

/**
 * Code other than a dispatch that may name the cases of a type. A `table` is an object or a `Map`, a `list` is an array
 * or a `Set`, and a `test` compares one subject with cases and treats them all alike. The `results` are the constants
 * that the arms of a dispatch return, as when it parses text. The span is its name, if it has one.
 */
export interface CaseList extends Span {
  readonly form: "table" | "list" | "test" | "results";
  /** The variable or field that holds it, or else the text of the subject. It may be empty. */
  readonly name: string;
  readonly labels: readonly Label[];
  /** The type that its keys or elements are declared with, or the subject of a test. */
  readonly subject?: TermId;
  /** The variable or field, as its lookups refer to it. */
  readonly holder?: TermId;
  /** Whether the declared type demands every key, as `Record<Kind, T>` does, or makes each optional. */
  readonly keys?: "required" | "optional";
}

/** `table[key]`, `table.get(key)`, `list.includes(key)` and the like. */
export interface Lookup extends Span {
  readonly collection: TermId;
  readonly key: TermId;
  /** The code expects that the key may be absent. */
  readonly expectsAbsence?: true;
}
