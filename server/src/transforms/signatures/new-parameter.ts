import type { Callers, Call } from "../../analysis/flow/callers";
import { Refusal } from "../../analysis/refusal";
import type { Editor, Site } from "../../edits/editor";
import { ts } from "../../syntax/compiler";
import { directivesOf } from "../../syntax/directives";
import { isJavaScript, isWithin } from "../../syntax/tree";
import { STRICT_DIRECTIVE } from "../../vocabulary/directives";
import { capitalised } from "../../vocabulary/words";
import { type Callee, describe, signatureOf } from "./callee";

/** A type as it must be written at a site. */
export type TypeText = (site: Site) => string;

/** Where a value is going to be written. */
export interface ValueSite {
  readonly site: Site;
  /** The call that gets the value as an argument. A default value has none. */
  readonly call?: Call;
  /** The site has no expected type, so a function written there has to annotate its parameters. */
  readonly needsTypes?: boolean;
}

/** A parameter or prop to add. */
export interface NewParameter {
  readonly name: string;
  /** In JavaScript it goes into a JSDoc tag. */
  readonly type: TypeText | undefined;
  /** The expression that a caller passes. An optional parameter has it as its default. */
  value(at: ValueSite): string;
  /** The existing code that `value` runs, so that its order among the arguments can be checked. A function runs none. */
  readonly evaluates: ts.Expression | undefined;
  /** The code in the callee that the parameter takes the place of. Rewriting that code is up to the refactoring. */
  readonly replaces?: readonly ts.Node[];
  /** If optional, it gets no default, because the callee handles `undefined` itself. */
  readonly hasNoDefault?: boolean;
  /**
   * What a call of the callee passes instead of `value`, if anything. Unless this is given, recursive calls pass the
   * parameter on.
   */
  passedOnAt?(call: ts.Node): string | undefined;
  /** Adds modifiers, decorators and comments to the text of the parameter. */
  complete?(text: string): string;
  /** For its `@param` tag, which is written where the other parameters have one. */
  readonly description?: string;
}

export interface ParameterRequest {
  readonly parameters: readonly NewParameter[];
  /**
   * Every caller passes a `required` parameter, while an `optional` one leaves the callers as they are. Without a
   * form, it is `required` if all uses of the callee are calls that we see, and otherwise `optional`.
   */
  readonly form?: "required" | "optional";
  /** An export that nothing uses may get a required parameter, although its callers seem to be elsewhere. */
  readonly allowsUnusedExport?: boolean;
  /** Required parameters are refused if more callers than this would change, and optional ones could be added. */
  readonly mostCallers?: number | undefined;
}

/** A request with its form decided, as the steps of a transform pass it around. */
export interface SignatureChange extends ParameterRequest {
  readonly editor: Editor;
  readonly callee: Callee;
  readonly isOptional: boolean;
}

export function signatureChange(
  editor: Editor,
  callee: Callee,
  request: ParameterRequest,
  callers?: Callers,
): SignatureChange {
  const hasOtherUses = Boolean(callers?.unseen ?? callers?.unused ?? callers?.values[0]);
  return { ...request, editor, callee, isOptional: request.form ? request.form === "optional" : hasOtherUses };
}

export function passedOnAt({ callee }: SignatureChange, parameter: NewParameter, call: ts.Node): string | undefined {
  if (parameter.passedOnAt) return parameter.passedOnAt(call);
  const signature = signatureOf(callee);
  return signature && isWithin(call, signature) ? parameter.name : undefined;
}

/** How a message refers to the new parameters. */
export function describeNew({ parameters }: ParameterRequest): string {
  return parameters.map(({ name }) => `\`${name}\``).join(" and ");
}

/** `name: Type`, `name: Type = value` or `name?: Type`. An overload signature has no default values. */
export function parameterText(
  { isOptional }: SignatureChange,
  parameter: NewParameter,
  site: ts.Node,
  isOverload = false,
): string {
  const type = isJavaScript(site) ? undefined : parameter.type?.(site);
  const hasValue = isOptional && !parameter.hasNoDefault && !isOverload;
  const annotation = type === undefined ? "" : `${isOptional && !hasValue ? "?" : ""}: ${type}`;
  const text = `${parameter.name}${annotation}${hasValue ? ` = ${parameter.value({ site })}` : ""}`;
  return parameter.complete && !isOverload ? parameter.complete(text) : text;
}

/** Default values and patterns are syntax errors in such a function, and unchecked JavaScript would not report them. */
export function checkNotStrict(callee: Callee, routine: ts.FunctionLikeDeclaration): void {
  const strict = directivesOf(routine).find((it) => it.expression.getText().slice(1, -1) === STRICT_DIRECTIVE);
  if (!strict) return;
  throw new Refusal(
    `${capitalised(describe(callee))} has a "use strict" directive, which allows no default or destructured parameter. Move the directive to the top of the file first`,
    strict,
  );
}
