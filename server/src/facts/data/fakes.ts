import type { Span } from "../../syntax/place";
import type { TermId } from "./terms";

/** An object literal that a cast, `any` or `Partial` lets stand for a type whose members it may lack. */
export interface CastObject extends Span {
  /** What it is cast to, without wrappers such as `Partial` and `Mocked`. It is `untyped` for `any` and `never`. */
  readonly type: TermId;
  readonly members: readonly string[];
  /** The calls that it is an argument of, directly or through a variable. */
  readonly passes: readonly Pass[];
}

export interface Pass {
  readonly callee: TermId;
  readonly position: number;
  /** The callee is a component, and the object is the value of this prop. */
  readonly prop?: string;
}
