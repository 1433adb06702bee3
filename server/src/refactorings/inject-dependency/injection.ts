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
  /** Whether the variant is `default`, which leaves the callers as they are. */
  readonly isOptional: boolean;
  /** The user named no variant, so `required` may be refused in favour of `default` where there are many callers. */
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
  /** Whether one value can serve any number of objects and calls without a change in behaviour. */
  readonly isShareable: boolean;
  /** The expression that keeps today's behaviour. */
  readonly value: NewParameter["value"];
}
