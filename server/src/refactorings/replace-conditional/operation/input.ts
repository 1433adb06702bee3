import type { ts } from "../../../syntax/compiler";

/** A type to be written down, with what the author wrote for it if that says the same. */
export interface Typed {
  readonly type: ts.Type;
  readonly written?: ts.TypeNode | undefined;
  /** The declaration or expression that has the type. */
  readonly origin: ts.Node;
}

/** A parameter of the new method. */
export interface Input {
  readonly name: string;
  readonly argument: string;
  readonly typed: Typed;
  /** What gives way to the parameter in the arms. */
  readonly uses: readonly ts.Node[];
  /** The conditional narrows it, so that each strategy takes a type of its own. */
  readonly isNarrowed?: boolean;
}
