import type { Editor } from "../../edits/editor";
import type { NewParameter, TypeText } from "../../transforms/signatures/new-parameter";
import type { Choices } from "../refactoring";
import type { Owner } from "./owner";
import type { Use } from "./target";

/** One run of the refactoring. */
export interface Injection {
  readonly editor: Editor;
  readonly owner: Owner;
  readonly choices: Choices;
  /** The variant `default`: callers stay as they are. */
  readonly isOptional: boolean;
  /** Nobody asked for this variant, and `default` is still to be tried. */
  readonly prefersDefaultForManyCallers: boolean;
  /** The user asked for this variant by its name. */
  readonly isVariantNamed: boolean;
}

/** One new parameter or prop. */
export interface InjectedParameter {
  /**
   * An `instance` is built before the owner runs. A `fallback` is an instance that may be left out, and is then built
   * where it always was. A `function` is a factory or an I/O call.
   */
  readonly kind: "instance" | "fallback" | "function";
  readonly name: string;
  /** The code that it replaces. */
  readonly uses: readonly [Use, ...Use[]];
  /** Undefined in JavaScript without JSDoc types. */
  readonly type: TypeText | undefined;
  /** The type of what is built, which for a factory is its result. */
  readonly instanceType?: TypeText;
  /** The function has type parameters, so its calls keep their type arguments. */
  readonly isGeneric?: boolean;
  /** One value may serve any number of owners and calls. */
  readonly isShareable: boolean;
  /** The expression that keeps today's behaviour. */
  readonly value: NewParameter["value"];
}
