import type { ts } from "../syntax/compiler";
import type { Both } from "./declarations";
import type { Trial } from "./witness";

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
  /** It says only that a whole type differs, and gives way to a candidate with the same trial that says where. */
  readonly isVague?: boolean;
}
