import { callsOf, handConstructionsOf } from "../../analysis/flow/callers";
import { effectsOf, orderMatters } from "../../analysis/flow/effects";
import { mayBeMissing } from "../../analysis/flow/narrowing";
import { Refusal } from "../../analysis/refusal";
import { ts } from "../../syntax/compiler";
import { placeOf } from "../../syntax/place";
import { valueParametersOf } from "../../syntax/signatures";
import { isJavaScript } from "../../syntax/tree";
import { declarationOf, describe } from "../../transforms/signatures/callee";
import { abstractionFor } from "./abstraction";
import type { Injection, InjectedParameter } from "./injection";
import { instanceValue } from "./instance-value";
import { ownValuesIn, parameterNamedBy } from "./own-values";
import { checkCallersAreKnown, supplied } from "./passing";
import type { Use } from "./target";

/** A parameter that falls back on a `new` loses its default to the callers that relied on it. */
export function requireParameter(injection: Injection, parameter: ts.ParameterDeclaration, use: Use): void {
  const { editor, owner, choices } = injection;
  const { code } = editor;
  const parameters = valueParametersOf(parameter.parent);
  const index = parameters.indexOf(parameter);
  if (choices.variant !== "required") {
    throw new Refusal(`${describe(owner.node)} already takes this with a default`, parameter);
  }
  const optional = parameters.slice(0, index).find((it) => it.initializer ?? it.questionToken);
  if (optional) throw new Refusal("The parameter cannot become required, since it follows this optional one", optional);
  const own = ownValuesIn(code, [use]).find((it) => !parameterNamedBy(code, it, owner));
  if (own) throw new Refusal(`It is built from \`${own.getText()}\`, which callers do not have`, own);

  const { type } = abstractionFor(injection, [use]);
  const value: InjectedParameter["value"] = (supply) => instanceValue(injection, use, supply);
  const dependency: InjectedParameter = {
    kind: "instance",
    name: parameter.name.getText(),
    uses: [use],
    type,
    isShareable: false,
    value,
  };
  const callers = ts.isClassLike(owner.node)
    ? handConstructionsOf(code, owner.node)
    : callsOf(code, declarationOf(owner.node));
  checkCallersAreKnown(injection, callers, [dependency]);
  for (const call of callers.calls) {
    const written = call.arguments ?? [];
    const given = written[index];
    const unclear = written
      .slice(0, index + 1)
      .find((it) => ts.isSpreadElement(it) || (it === given && mayBeOmitted(injection, it)));
    if (unclear) throw new Refusal("This argument may or may not leave the parameter to its default", unclear);
    if (given && given.getText() !== "undefined") continue;
    if (given && orderMatters(effectsOf(code, written.slice(index + 1)), effectsOf(code, use))) {
      editor.risk("It would be built before the arguments that follow, and their order can be noticed", given);
    }
    for (let missing = written.length; missing < index; missing++) editor.insertAt(call, missing, "undefined");
    const text = supplied(injection, dependency, { site: call, call });
    if (given) editor.replace(given, text);
    else editor.insertAt(call, Infinity, text);
  }
  const needsType = !parameter.type && type && !isJavaScript(parameter);
  editor.replace(
    { ...placeOf(use), start: (parameter.type ?? parameter.name).end },
    needsType ? `: ${type(parameter)}` : "",
  );
}

function mayBeOmitted({ editor: { code } }: Injection, argument: ts.Expression): boolean {
  const type = code.checker.getTypeAtLocation(argument);
  const isSure =
    argument.getText() === "undefined" || ts.isNewExpression(argument) || ts.isObjectLiteralExpression(argument);
  return !isSure && mayBeMissing(code, type, false);
}
