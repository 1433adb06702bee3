import type { Span } from "../../syntax/place";
import type { TermId } from "./terms";

/** A place where a test replaces code that it cannot pass in. */
export type PatchFact = ModulePatch | MemberPatch | GlobalPatch;

export interface ModulePatch extends Span {
  readonly kind: "module";
  readonly specifier: string;
  /** The exports that it replaces, where it keeps the others. */
  readonly only?: readonly string[];
  /** The module that is loaded with this patch, as by `proxyquire`. */
  readonly loads?: string;
  /** The specifier is to be resolved from the loaded module, and not from the test. */
  readonly isFromLoaded?: true;
}

/** A spy, a stub or an assignment. */
export interface MemberPatch extends Span {
  readonly kind: "member";
  /** What the chain of members starts from, with casts looked through. */
  readonly object: TermId;
  /** The members that lead to what is replaced, as `prototype` and `send`. Empty if all of the object is. */
  readonly path: readonly string[];
}

interface GlobalPatch extends Span {
  readonly kind: "global";
  readonly name: string;
}
