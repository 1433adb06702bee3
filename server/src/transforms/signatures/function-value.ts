// Turns the callee of some calls into a function value that does the same, so that it can be passed as an argument.
import type { Call } from "../../analysis/flow/callers";
import { declarationsAt } from "../../analysis/symbols";
import type { FunctionParameter } from "../../edits/declarations/call-parameters";
import { copy } from "../../edits/declarations/copy";
import { type Editor, fileOf, type Site } from "../../edits/editor";
import { captures } from "../../edits/text/conventions";
import { angled } from "../../edits/text/text";
import { ts } from "../../syntax/compiler";
import { findAll } from "../../syntax/tree";
import { commonest } from "../../vocabulary/frequency";
import { isJavaScriptFile } from "../../workspace/paths";
import type { ValueSite } from "./new-parameter";

/** Parameters whose names take more room than this are passed on as `...args`. */
const LONGEST_REPEATED_LIST = 32;

/** An arrow function that makes the call with its own parameters, such as `(host) => new Session(host)`. */
export function wrapperOf(editor: Editor, call: Call, parameters: readonly FunctionParameter[], at: ValueSite): string {
  return forwarderOf(call, headOf(editor, call, at.site), parameters, at);
}

/** The same, where the callee is already written as the site needs it. */
export function forwarderOf(
  call: Call,
  callee: string,
  parameters: readonly FunctionParameter[],
  { site, needsTypes }: ValueSite,
): string {
  const isTyped = needsTypes && parameters.length > 0 && !isJavaScriptFile(fileOf(site));
  const own = parameters.map((it) => it.name);
  const names = !isTyped && own.join(", ").length > LONGEST_REPEATED_LIST ? ["...args"] : own;
  const head = isTyped
    ? `(${parameterTexts(parameters, site).join(", ")})`
    : arrowParameters(names, typeof site === "string" ? call : site);
  return `${head} => ${callee}(${names.join(", ")})`;
}

export function parameterTexts(parameters: readonly FunctionParameter[], site: Site): string[] {
  return parameters.map(({ name, isOptional, type }) => `${name}${isOptional ? "?" : ""}: ${type(site)}`);
}

/** A single parameter goes without parentheses where the file writes it so. */
export function arrowParameters(names: readonly string[], site: ts.Node): string {
  const [only = "", second] = names;
  const isBare = commonest(captures(site.getSourceFile().text, /[(, ]\(?\w+(\)?) =>/g)) === "";
  return isBare && !second && /^\w/.test(only) ? only : `(${names.join(", ")})`;
}

/** All that comes before the arguments. Type arguments that name a type parameter are left to inference. */
export function headOf(editor: Editor, call: Call, site: Site): string {
  const typeArguments = namesTypeParameter(editor, call) ? [] : (call.typeArguments ?? []);
  const callee = copy(editor, call.expression, site) + angled(typeArguments.map((it) => copy(editor, it, site)));
  return ts.isNewExpression(call) ? `new ${callee}` : callee;
}

export function namesTypeParameter({ code }: Editor, call: Call): boolean {
  const names = call.typeArguments?.flatMap((it) => findAll(it, ts.isIdentifier)) ?? [];
  return names.some((name) => declarationsAt(code, name).some(ts.isTypeParameterDeclaration));
}
