import { usesOfVariable } from "../../analysis/flow/data-flow";
import { Refusal } from "../../analysis/refusal";
import { isParameterProperty } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { directivesOf } from "../../syntax/directives";
import { argumentsIn, valueParametersOf } from "../../syntax/signatures";
import { isJavaScript, isWithin } from "../../syntax/tree";
import { signatureOf } from "../../transforms/signatures/callee";
import { capitalised, wordsOf } from "../../vocabulary/words";
import type { Injection, InjectedParameter } from "./injection";
import { documentParameters } from "./jsdoc";

/** `name: Type`, `name: Type = value` or `name?: Type`. An overload signature has no values. */
export function parameterText(
  { isOptional }: Injection,
  dependency: InjectedParameter,
  site: ts.Node,
  isOverload = false,
): string {
  const type = isJavaScript(site) ? undefined : dependency.type?.(site);
  const hasValue = isOptional && dependency.kind !== "fallback" && !isOverload;
  const annotation = type === undefined ? "" : `${isOptional && !hasValue ? "?" : ""}: ${type}`;
  return `${dependency.name}${annotation}${hasValue ? ` = ${dependency.value({ site })}` : ""}`;
}

/** Those that JavaScript needs for its JSDoc types, or that keep the docs of a TypeScript function complete. */
export function parameterTags(
  { isOptional }: Injection,
  dependencies: readonly InjectedParameter[],
  site: ts.Node,
): string[] {
  if (!isJavaScript(site)) {
    return ts.isFunctionLike(site) ? describingTags(dependencies, site) : [];
  }
  return dependencies.flatMap(({ type, name }) =>
    type ? `@param {${type(site)}} ${isOptional ? `[${name}]` : name}` : [],
  );
}

function describingTags(dependencies: readonly InjectedParameter[], signature: ts.SignatureDeclaration): string[] {
  const tags = valueParametersOf(signature).map((it) => ts.getJSDocParameterTags(it)[0]?.getText());
  const [example] = tags;
  if (example === undefined || tags.includes(undefined)) return [];
  const [, dash = "", initial = ""] = /^@param\s+(?:\{.*\}\s+)?\S+\s+(- )?(\S)?/.exec(example) ?? [];
  return dependencies.map(({ name, kind }) => {
    const [verb, ...rest] = wordsOf(name);
    const isFactory = kind === "function" && (verb === "create" || verb === "make");
    const noun = kind === "function" ? "function" : wordsOf(name).join(" ");
    const text = isFactory ? `${verb}s the ${rest.join(" ")}` : `the ${noun} to use`;
    return `@param ${name} ${dash}${/\p{Lu}/u.test(initial) ? capitalised(text) : text}`;
  });
}

/**
 * Adds parameters to a function and its overloads: a required one after the required ones, and an optional one last.
 * Returns the position of the first among a call's arguments.
 */
export function addParameters(
  injection: Injection,
  implementation: ts.FunctionLikeDeclaration,
  overloads: readonly ts.SignatureDeclaration[],
  dependencies: readonly InjectedParameter[],
  dress: (dependency: InjectedParameter, text: string) => string = (_, text) => text,
): number {
  const { editor, isOptional } = injection;
  const own = valueParametersOf(implementation);
  const rest = own.find((it) => it.dotDotDotToken);
  if (rest && isOptional) throw new Refusal("No parameter with a default can follow this rest parameter", rest);
  if (isOptional && dependencies.some((dependency) => dependency.kind !== "fallback")) checkNotStrict(implementation);
  const counted = ts.isArrowFunction(implementation) ? undefined : argumentsIn(implementation);
  if (counted && !isOptional) editor.risk("This reads `arguments`, which would hold the dependency too", counted);

  const index = isOptional ? own.length : Math.min(...[implementation, ...overloads].map(requiredCountOf));
  const extended = overloads.filter((it) => valueParametersOf(it).length >= index);
  if (overloads.length > 0 && extended.length === 0) {
    throw new Refusal("No overload has all the parameters, so none could take one more", overloads[0]);
  }
  for (const signature of [...extended, implementation]) {
    const position = index + signature.parameters.length - valueParametersOf(signature).length;
    for (const dependency of dependencies) {
      const text = parameterText(injection, dependency, implementation, signature !== implementation);
      editor.insertAt(signature, position, signature === implementation ? dress(dependency, text) : text);
    }
  }
  documentParameters(editor, implementation, parameterTags(injection, dependencies, implementation), index);
  return index;
}

/** A default or a pattern among its parameters would be a syntax error, which unchecked JavaScript does not report. */
export function checkNotStrict(routine: ts.FunctionLikeDeclaration): void {
  const strict = directivesOf(routine).find((it) => /^["']use strict["']/.test(it.getText()));
  if (strict) throw new Refusal("A function with this directive can have only plain parameters", strict);
}

/** A parameter that only served the constructions keeps its position, since removing it is the author's decision. */
export function markIdleParameters({ editor, owner }: Injection, moved: readonly ts.Node[]): void {
  const { code } = editor;
  const signature = signatureOf(owner.node);
  for (const parameter of signature?.parameters ?? []) {
    if (!ts.isIdentifier(parameter.name) || isParameterProperty(parameter)) continue;
    const uses = usesOfVariable(code, parameter);
    if (uses.length === 0 || !uses.every((use) => moved.some((it) => isWithin(use, it)))) continue;
    const { text } = parameter.name;
    editor.notes.push(`The parameter \`${text}\` is no longer used, and can be removed.`);
    if (code.project.options.noUnusedParameters && !text.startsWith("_")) editor.replace(parameter.name, `_${text}`);
  }
}

function requiredCountOf(signature: ts.SignatureDeclaration): number {
  const isRequired = (it: ts.ParameterDeclaration): boolean =>
    !it.questionToken &&
    !it.initializer &&
    !it.dotDotDotToken &&
    !ts.getJSDocParameterTags(it).some((tag) => tag.isBracketed);
  return valueParametersOf(signature).findLastIndex(isRequired) + 1;
}
