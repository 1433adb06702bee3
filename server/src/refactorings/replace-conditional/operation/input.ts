import type { Site } from "../../../edits/editor";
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
  /** It stands for `this`. */
  readonly isHost?: boolean;
  /** Its type has only these members of the host. */
  readonly members?: readonly ContextMember[];
  /** Some of those are not public, so the argument is a new object that hands them on. */
  readonly isWrapped?: boolean;
  /** The type of that object, once it is declared. */
  readonly typeAt?: (site: Site) => string;
}

export interface ContextMember extends Pick<Input, "name" | "argument" | "typed" | "uses"> {
  /** A `fixed` member is read once. The others may change while an arm runs, and get accessors. */
  readonly access: "fixed" | "changing" | "written";
}
