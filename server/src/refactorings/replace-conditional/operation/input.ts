import type { Typed } from "../../../edits/types/spelling";
import type { ts } from "../../../syntax/compiler";

/** What the arms read or set outside themselves: a variable, or a field of the host that is treated like one. */
export interface Variable {
  readonly name: string;
  readonly declaration: ts.Declaration;
  readonly references: readonly ts.Expression[];
  readonly isLocal: boolean;
  /** `this.total`. */
  readonly field?: string;
}

/** A parameter of the new method. */
export interface Input {
  readonly name: string;
  readonly argument: string;
  readonly typed: Typed;
  /** The expressions in the arms that the parameter replaces. */
  readonly uses: readonly ts.Node[];
  /** The conditional narrows it, so that each strategy takes a type of its own. */
  readonly isNarrowed?: boolean;
}
