import { Refusal } from "../../analysis/refusal";
import { type FunctionParameter, parametersOfCalls } from "../../edits/declarations/call-parameters";
import { type DeclarationRequest, NewDeclaration } from "../../edits/declarations/declarations";
import { typeParameterList, typeParametersIn } from "../../edits/declarations/signatures";
import { StructureKind } from "../../edits/declarations/ts-morph";
import { Editor, fileOf, type Site } from "../../edits/editor";
import { nameOf } from "../../edits/imports/imports";
import { bracketed } from "../../edits/text/style";
import { angled } from "../../edits/text/text";
import { ts } from "../../syntax/compiler";
import { declarationOf } from "../../transforms/signatures/callee";
import { parameterTexts, wrapperOf } from "../../transforms/signatures/function-value";
import type { TypeText } from "../../transforms/signatures/new-parameter";
import { FACTORY_PREFIX } from "../../vocabulary/member-names";
import { capitalised } from "../../vocabulary/words";
import { isJavaScriptFile } from "../../workspace/paths";
import type { Dependency } from "./abstraction";
import type { Injection, InjectedParameter } from "./injection";
import { factoryName } from "./naming";
import { innerTypeParametersAt } from "./owner";
import type { Use } from "./target";

interface FunctionType {
  readonly generics?: readonly ts.TypeParameterDeclaration[];
  readonly parameters: readonly FunctionParameter[];
  readonly result: TypeText;
}

/** A type that is no longer than this gains nothing from a name. */
const SHORT_TYPE = 48;
/** A parameter that is longer than this, with its type and default, is hard to take in. */
const LONG_PARAMETER = 100;

/** A factory takes the arguments of the constructor, so that they are still evaluated where and when they were. */
export function factoryParameter(
  injection: Injection,
  uses: readonly [Use, ...Use[]],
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
      `The type arguments of \`${use.expression.getText()}\` differ from call to call, in a way that one factory cannot follow. Give every \`new\` the same type arguments first`,
      generics[0],
    );
  }
  const name = factoryName(injection, uses, names);
  const value: InjectedParameter["value"] = (at) => wrapperOf(editor, use, parameters, at);
  const written: FunctionType | undefined = type && { generics, parameters, result: type };
  const stem = capitalised(name.replace(FACTORY_PREFIX, ""));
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

function inlineText(editor: Editor, type: FunctionType, site: Site): string {
  const generics = typeParameterList(editor, type.generics ?? [], site);
  return `${generics}(${parameterTexts(type.parameters, site).join(", ")}) => ${type.result(site)}`;
}

/** Whether the new parameter would be hard to read, and has a type that can go into an alias. */
function isTooLong(
  { editor, owner, isOptional }: Injection,
  use: Use,
  name: string,
  type: FunctionType,
  value: InjectedParameter["value"],
): boolean {
  if (isJavaScriptFile(fileOf(use))) return false;
  const text = inlineText(editor, type, use);
  const unbound = innerTypeParametersAt(use, owner).filter((it) => !type.generics?.includes(it));
  const isLocal = /\bthis\b|\btypeof\b/.test(text) || typeParametersIn(`it: ${text}`, unbound).length > 0;
  const parameter = `${name}: ${text}${isOptional ? ` = ${value({ site: use })}` : ""}`;
  return !isLocal && text.length > SHORT_TYPE && parameter.length > LONG_PARAMETER;
}

/** Declares an alias of the type beside the owner. */
function aliasOf(
  { editor, owner, choices }: Injection,
  naming: Pick<DeclarationRequest, "chosenName" | "suggestions">,
  type: FunctionType,
): TypeText {
  const alias = new NewDeclaration(editor, { ...naming, origin: declarationOf(owner.node), to: choices.to });
  const { site } = alias;
  const style = editor.style(site);
  const visible = owner.kind === "callback" ? [] : (owner.node.typeParameters ?? []);
  const outer = typeParametersIn(`it: ${inlineText(editor, type, site)}`, visible);
  const typeParameters = typeParameterList(editor, outer, site);
  const text = bracketed(
    style,
    `${typeParameterList(editor, type.generics ?? [], site)}(`,
    parameterTexts(type.parameters, site),
    `) => ${type.result(site)}`,
  );
  alias.write({ kind: StructureKind.TypeAlias, name: alias.name + typeParameters, type: text });
  return (at) => nameOf(editor, alias, at, "type") + angled(outer.map((it) => it.name.text));
}
