import { Refusal } from "../../analysis/refusal";
import { fileOf } from "../../edits/editor";
import { typeParametersIn } from "../../edits/declarations/signatures";
import { ts } from "../../syntax/compiler";
import type { TypeText } from "../../transforms/signatures/new-parameter";
import { capitalised } from "../../vocabulary/words";
import { isJavaScriptFile } from "../../workspace/paths";
import type { Dependency } from "./abstraction";
import { functionValueOf, parametersOfCalls, wrapperOf } from "../../transforms/signatures/function-value";
import { aliasOf, type FunctionType, inlineText, isTooLong } from "./function-types";
import type { Injection, InjectedParameter } from "./injection";
import { usesJsDocTypes } from "./jsdoc";
import { chosenTypeName, factoryName, ioName } from "./naming";
import { innerTypeParametersAt } from "./owner";
import type { Use } from "./target";

/** A factory takes the arguments of the constructor, so that they are still evaluated where and when they were. */
export function factoryParameter(
  injection: Injection,
  uses: InjectedParameter["uses"],
  { names, type }: Dependency,
): InjectedParameter {
  const { editor, owner } = injection;
  const [use] = uses;
  const parameters = parametersOfCalls(editor, uses);
  const inner = innerTypeParametersAt(use, owner);
  const generics =
    type && inner.length > 0
      ? typeParametersIn(`factory: ${inlineText(editor, { parameters, result: type }, use)}`, inner)
      : [];
  const typeArguments = use.typeArguments?.map((it) => it.getText()).join();
  if (
    generics.length > 0 &&
    typeArguments !== undefined &&
    typeArguments !== generics.map((it) => it.name.text).join()
  ) {
    throw new Refusal(
      `The type arguments of \`${use.expression.getText()}\` differ from call to call, in a way that one factory cannot follow`,
      generics[0],
    );
  }
  const name = factoryName(injection, uses, names);
  const value: InjectedParameter["value"] = (at) => wrapperOf(editor, use, parameters, at);
  const written: FunctionType | undefined = type && { generics, parameters, result: type };
  const stem = capitalised(name.replace(/^(create|make)/, ""));
  const alias = { suggestions: [`${stem}Factory`, capitalised(name)] };
  const needsAlias = written && isTooLong(injection, use, name, written, value);
  return {
    kind: "function",
    name,
    uses,
    type: written && (needsAlias ? aliasOf(injection, alias, written) : (site) => inlineText(editor, written, site)),
    isGeneric: generics.length > 0,
    instanceType: type,
    isShareable: true,
    value,
  };
}

export function ioParameter(injection: Injection, uses: InjectedParameter["uses"]): InjectedParameter {
  const { editor, owner } = injection;
  const [use] = uses;
  const source = use.getSourceFile();
  const isTyped = !isJavaScriptFile(source.fileName) || usesJsDocTypes(source);
  const { parameters, result, value } = functionValueOf(editor, uses, {
    isStored: owner.kind !== "function",
    isCalledAsMethod: ts.isClassLike(owner.node),
    isTyped,
  });
  const name = ioName(injection, uses);
  const written: FunctionType = result ? { parameters, result } : { sameAs: use.expression };
  return {
    kind: "function",
    name,
    uses,
    isGeneric: !result,
    type: isTyped ? ioTypeOf(injection, use, name, written, value) : undefined,
    isShareable: true,
    value,
  };
}

/** The type gets a name of its own where the user asks for one or for a file to hold it, and where it is long. */
function ioTypeOf(
  injection: Injection,
  use: Use,
  name: string,
  written: FunctionType,
  value: InjectedParameter["value"],
): TypeText {
  const { editor, choices } = injection;
  const chosenName = chosenTypeName(injection);
  const home = fileOf(use);
  const isAskedFor = (chosenName !== undefined || (choices.to ?? home) !== home) && !isJavaScriptFile(home);
  return isAskedFor || isTooLong(injection, use, name, written, value)
    ? aliasOf(injection, { chosenName, suggestions: [capitalised(name), `${capitalised(name)}Function`] }, written)
    : (site) => inlineText(editor, written, site);
}
