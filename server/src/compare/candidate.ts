import type { ts } from "../syntax/compiler";
import type { Both } from "./declarations";
import type { Export, Trial } from "./witness";

/** A difference between two versions that may break clients. The compiler decides whether it does. */
export interface Candidate {
  readonly subject: string;
  readonly specifier: string;
  readonly message: string;
  /** Of the candidates that share it, one is reported. */
  readonly cause: string;
  readonly at: Both<ts.Node | undefined>;
  /** Undefined for a change that shows only at run time. */
  readonly trial: Trial | undefined;
  /** It was found on the way from another export than the one that declares it, which words it better. */
  readonly isIndirect?: boolean;
  /** The export whose declaration holds the change. */
  readonly owner?: Export;
  /** The exports that an unchanged annotation is computed from, as in `keyof Events`. A finding for one of them explains this one. */
  readonly follows?: readonly Export[];
  /** It says only that a whole type differs, and gives way to a candidate with the same trial that says where. */
  readonly isVague?: boolean;
}

const MAX_LISTED = 6;

/** The items in a sentence, cut short if there are many. */
export function listOf(items: readonly string[], type: Intl.ListFormatType): string {
  const shown =
    items.length > MAX_LISTED ? [...items.slice(0, MAX_LISTED - 1), `${items.length - MAX_LISTED + 1} more`] : items;
  return new Intl.ListFormat("en-GB", { type }).format(shown);
}
