import { isOwn } from "../../analysis/compilation";
import { isPatched } from "../../analysis/hazards/patches";
import { Refusal } from "../../analysis/refusal";
import { declarationsAt, symbolAt } from "../../analysis/symbols";
import { copy } from "../../edits/declarations/copy";
import { type Editor, fileOf } from "../../edits/editor";
import { captures } from "../../edits/text/conventions";
import { typeParametersIn } from "../../edits/declarations/signatures";
import { namedAsType, trySpellType } from "../../edits/types/spelling";
import { ts } from "../../syntax/compiler";
import { commonest } from "../../vocabulary/frequency";
import { capitalised } from "../../vocabulary/words";
import { isJavaScriptFile } from "../../workspace/paths";
import type { Dependency } from "./abstraction";
import { type Forwarded, forwardedParameters } from "./forwarding";
import { aliasOf, type FunctionType, inlineText, isTooLong, parameterTexts } from "./function-types";
import type { Injection, InjectedParameter, Supply, TypeText } from "./injection";
import { headOf } from "./instance-value";
import { usesJsDocTypes } from "./jsdoc";
import { chosenTypeName, factoryName, ioName } from "./naming";
import { innerTypeParametersAt } from "./owner";
import type { Use } from "./target";

/** Parameters whose names take more room than this are passed on as one list. */
const LONGEST_REPEATED_LIST = 32;

/** A function that takes the constructor's arguments, so that they are still worked out where and when they were. */
export function factoryParameter(
  injection: Injection,
  uses: InjectedParameter["uses"],
  { names, type }: Dependency,
): InjectedParameter {
  const { editor, owner } = injection;
  const [use] = uses;
  const parameters = forwardedParameters(editor, uses);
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
    throw new Refusal("Its type differs from call to call, in a way that one factory cannot follow", generics[0]);
  }
  const name = factoryName(injection, uses, names);
  const value: InjectedParameter["value"] = (supply) => forwarder(editor, use, parameters, supply);
  const written: FunctionType | undefined = type && { generics, parameters, result: type };
  const stem = capitalised(name.replace(/^(create|make)/, ""));
  const alias = { suggestions: [`${stem}Factory`, capitalised(name)] };
  const isUnwieldy = written && isTooLong(injection, use, name, written, value);
  return {
    kind: "function",
    name,
    uses,
    type: written && (isUnwieldy ? aliasOf(injection, alias, written) : (site) => inlineText(editor, written, site)),
    isGeneric: generics.length > 0,
    instanceType: type,
    isShareable: true,
    value,
  };
}

export function ioParameter(injection: Injection, uses: InjectedParameter["uses"]): InjectedParameter {
  const { editor, owner } = injection;
  const [use] = uses;
  const callee = use.expression;
  const source = use.getSourceFile();
  const parameters = forwardedParameters(editor, uses);
  const name = ioName(injection, uses);
  const result = commonResultOf(editor, uses);
  const isTyped = !isJavaScriptFile(source.fileName) || usesJsDocTypes(source);
  const written: FunctionType = result ? { parameters, result } : { sameAs: callee };
  // A method needs its object, and a browser's `fetch` throws when it is called as a method of ours.
  const isGlobal =
    declarationsAt(editor.code, callee).every((it) => !isOwn(editor.code, it)) &&
    !editor.code.checker.resolveName(callee.getText(), callee, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, true);
  const receiver = ts.isPropertyAccessExpression(callee) ? callee.expression : undefined;
  const mindsThis = receiver !== undefined || (isGlobal && ts.isClassLike(owner.node));
  // An object or a callback would hold on to the function that it was made with, and miss a later patch of its module.
  const names = [callee.getText().split(".").at(-1), symbolAt(editor.code, callee)?.name];
  const isKept = ts.isClassLike(owner.node) || owner.kind !== "function";
  const isReadLate = isKept && names.some((it) => it !== undefined && isPatched(editor.code, it));
  const value = (supply: Supply): string => {
    if ((mindsThis || isReadLate) && (result || !isTyped)) return forwarder(editor, use, parameters, supply);
    if (isReadLate) {
      editor.risk(
        `Other code patches \`${callee.getText()}\`, and the injected function would keep the original: its calls ` +
          "have no one type for a wrapper to take; first move them into a function of your own",
        use,
      );
    }
    const named = copy(editor, callee, supply.site);
    return mindsThis ? `${named}.bind(${receiver ? copy(editor, receiver, supply.site) : "globalThis"})` : named;
  };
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

/** Undefined where the calls differ in what they return, or where it cannot be said without `any`. */
function commonResultOf(editor: Editor, uses: InjectedParameter["uses"]): TypeText | undefined {
  const { checker } = editor.code;
  const [use] = uses;
  const type = checker.getTypeAtLocation(use);
  const signatureOf = (it: Use): ts.Node | undefined => checker.getResolvedSignature(it)?.declaration;
  const isUniform = uses.every((it) => checker.getTypeAtLocation(it) === type && signatureOf(it) === signatureOf(use));
  if (!isUniform || trySpellType(editor, type, use, use) === undefined) return undefined;
  return (site) =>
    trySpellType(editor, type, site, use) ?? `ReturnType<typeof ${namedAsType(editor, use.expression, site)}>`;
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

function forwarder(editor: Editor, use: Use, parameters: readonly Forwarded[], { site, needsTypes }: Supply): string {
  const isTyped = needsTypes && parameters.length > 0 && !isJavaScriptFile(fileOf(site));
  const own = parameters.map((it) => it.name);
  const names = !isTyped && own.join(", ").length > LONGEST_REPEATED_LIST ? ["...args"] : own;
  const head = isTyped
    ? `(${parameterTexts(parameters, site).join(", ")})`
    : arrowParameters(names, typeof site === "string" ? use : site);
  return `${head} => ${headOf(editor, use, site)}(${names.join(", ")})`;
}

/** A single one goes without parentheses where the file does so. */
export function arrowParameters(names: readonly string[], site: ts.Node): string {
  const [only = "", second] = names;
  const isBare = commonest(captures(site.getSourceFile().text, /[(, ]\(?\w+(\)?) =>/g)) === "";
  return isBare && !second && /^\w/.test(only) ? only : `(${names.join(", ")})`;
}
