import type { Editor } from "../../edits/editor";
import type { ts } from "../../syntax/compiler";
import type { NewParameter, TypeText } from "../../transforms/signatures/new-parameter";
import type { Choices } from "../refactoring";
import type { Owner } from "./owner";

/** One run of the refactoring. */
export interface Injection {
  readonly editor: Editor;
  readonly owner: Owner;
  readonly choices: Choices;
  /** All the owners that get the same parameters in this run, and so pass them to each other. */
  readonly peers?: readonly Owner[];
  /** Whether the variant is `default`, which leaves the callers as they are. */
  readonly isOptional: boolean;
  /** The user named no variant, so `required` may be refused in favour of `default` where there are many callers. */
  readonly prefersDefaultForManyCallers: boolean;
  /** The user asked for this variant by its name. */
  readonly isVariantNamed: boolean;
}

/** When the variant `default` must give a factory, because the default is going to live outside the owner. */
export type FactoryNeed = "always" | "unless self-contained";

export type ParameterSource = (need?: FactoryNeed) => InjectedParameter[];

/** One new parameter or prop. */
export interface InjectedParameter {
  /**
   * An `instance` is built before the owner runs. A `fallback` is an instance that may be left out, and is then built
   * where it always was. A `function` is a factory. A `value` is what the code reached by a fixed name, such as an import.
   */
  readonly kind: "instance" | "fallback" | "function" | "value";
  readonly name: string;
  /** The code that it replaces. */
  readonly uses: readonly [ts.Expression, ...ts.Expression[]];
  /** For a `value`, the code that replaces a use, given the expression by which the parameter is read. */
  readonly textFor?: (use: ts.Expression, access: string) => string;
  /** The calls that lose their type arguments, since the new type has the result in place. */
  readonly plainCalls?: readonly ts.CallExpression[];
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
