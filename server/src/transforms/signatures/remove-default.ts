import type { Compilation } from "../../analysis/compilation";
import { handConstructionsOf } from "../../analysis/flow/callers";
import { mayBeMissing } from "../../analysis/flow/narrowing";
import { Refusal } from "../../analysis/refusal";
import type { Editor } from "../../edits/editor";
import { ts } from "../../syntax/compiler";
import { quoteCode } from "../../syntax/describe";
import { placeOf } from "../../syntax/place";
import { valueParametersOf } from "../../syntax/signatures";
import { isJavaScript } from "../../syntax/tree";
import { type Callee, describe } from "./callee";
import { checkOrder } from "./calls";
import type { NewParameter, ParameterRequest } from "./new-parameter";
import { callersOfFunction, checkCallersAreKnown } from "./unseen-callers";

/** Makes a parameter required. The callers that relied on its default get `replacement.value` as an argument. */
export function removeDefault(
  editor: Editor,
  callee: Callee,
  parameter: ts.ParameterDeclaration,
  replacement: NewParameter,
  options: Pick<ParameterRequest, "allowsUnusedExport" | "mostCallers"> = {},
): void {
  const { code } = editor;
  const parameters = valueParametersOf(parameter.parent);
  const index = parameters.indexOf(parameter);
  const name = `\`${parameter.name.getText()}\``;
  const optional = parameters.slice(0, index).find((it) => it.initializer ?? it.questionToken);
  if (optional) {
    throw new Refusal(
      `${name} cannot become required, since it follows the optional parameter ${quoteCode(optional.name)}. Move ${name} before that parameter first`,
      optional,
    );
  }
  const callers = ts.isClassLike(callee) ? handConstructionsOf(code, callee) : callersOfFunction(code, callee);
  checkCallersAreKnown({ ...options, editor, callee, parameters: [replacement], isOptional: false }, callers);
  for (const call of callers.calls) {
    const written = call.arguments ?? [];
    const given = written[index];
    const unclear = written
      .slice(0, index + 1)
      .find((it) => ts.isSpreadElement(it) || (it === given && mayBeUndefined(code, it)));
    if (unclear) {
      throw new Refusal(
        `A call of ${describe(callee)} may or may not leave ${name} to its default. Pass a value there first`,
        unclear,
      );
    }
    if (given && given.getText() !== "undefined") continue;
    checkOrder(editor, replacement, written.slice(index + 1));
    for (let missing = written.length; missing < index; missing++) editor.insertAt(call, missing, "undefined");
    const text = replacement.value({ site: call, call });
    if (given) editor.replace(given, text);
    else editor.insertAt(call, Infinity, text);
  }
  const type = parameter.type || isJavaScript(parameter) ? undefined : replacement.type?.(parameter);
  editor.replace({ ...placeOf(parameter), start: (parameter.type ?? parameter.name).end }, type ? `: ${type}` : "");
}

/** False for the literal `undefined`, which is sure to select the default. */
function mayBeUndefined(code: Compilation, argument: ts.Expression): boolean {
  const isSure =
    argument.getText() === "undefined" || ts.isNewExpression(argument) || ts.isObjectLiteralExpression(argument);
  return !isSure && mayBeMissing(code, code.checker.getTypeAtLocation(argument), false);
}
