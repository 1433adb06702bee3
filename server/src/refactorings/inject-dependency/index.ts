// Has a class, function or component take from outside what it builds with `new`, or an I/O function that it calls.
//
// Hazards, and where each is checked:
// - The order and number of side effects; an object built for each call must not become shared (timing, sharing).
// - Field initialisers run before parameter properties, and base constructors before both (transforms/classes).
// - Callers, seen and unseen, and the `this` of an I/O function (transforms/signatures).
// - The value going where only the class itself will do (abstraction).
// - The identity of a value in a hook's dependencies (hooks).
// - A container needs a token and a provider, and decides how many instances there are (containers/).
import { ownValuesIn } from "../../analysis/flow/own-values";
import { Refusal } from "../../analysis/refusal";
import { containerOf } from "../../edits/text/containers";
import { ts } from "../../syntax/compiler";
import { isWithin } from "../../syntax/tree";
import { addParameters } from "../../transforms/signatures/add-parameters";
import { type Callable, describe } from "../../transforms/signatures/callee";
import { removeDefault } from "../../transforms/signatures/remove-default";
import { wrapCallback } from "../../transforms/signatures/wrap-callback";
import type { Offer, OfferContext, PlanContext, Refactoring } from "../refactoring";
import { abstractionFor } from "./abstraction";
import { checkNoOtherContainer, injectThroughContainer } from "./containers";
import { withStableIdentity } from "./hooks";
import type { InjectedParameter, Injection } from "./injection";
import { instanceValue } from "./instance-value";
import { injectIntoClass } from "./into-class";
import { injectIntoComponent } from "./into-component";
import { parameterNamedBy } from "./own-values";
import { ownerOf } from "./owner";
import { injectedParametersFor } from "./injected-parameters";
import { replaceUse, rewriteOfUses } from "./replace-uses";
import { newParameterFor, requestFor } from "./request";
import { crossesLayers, parameterAround, type Use, useAt } from "./target";
import { variantsFor } from "./variants";

export const injectDependency: Refactoring = {
  id: "inject-dependency",
  summary: "Has a class, function or component take what it builds, or the I/O that it does, from outside.",
  group: "rewrite",
  variants: {
    required: "every caller passes it",
    default: "callers stay as they are",
    factory: "callers pass a function that builds it",
  },
  isTypeOnly: false,
  offer,
  plan,
};

function offer(context: OfferContext): Offer | undefined {
  const use = useAt(context);
  if (!use) return undefined;
  const name = use.expression.getText().replace(/\s+/g, " ").slice(0, 60);
  const [title, subject] = [`Inject dependency ${name}`, `\`${ts.isNewExpression(use) ? "new " : ""}${name}\``];
  const owner = ownerOf(use);
  if (!owner) {
    const refusal = ts.findAncestor(use, ts.isClassLike)
      ? `${subject} belongs to the class itself, not to an instance or a call, so no parameter can supply it; move it into a static method first`
      : `${subject} runs as the module loads, where there is no class or function that could take it; move it into a function first`;
    return { title, refusal };
  }
  const parameter = parameterAround(use, owner.node);
  if (parameter) {
    const hasCallers = owner.kind === "class" || owner.kind === "function";
    const isWholeDefault = parameter.initializer === use && ts.isNewExpression(use) && hasCallers;
    const refusal = `${subject} is part of a parameter's default, so ${describe(owner.node)} already takes it from outside`;
    return isWholeDefault ? { title, variants: ["required"], canChooseFile: true } : { title, refusal };
  }
  return { title, variants: variantsFor(use, owner, context), canChooseFile: true };
}

function plan(context: PlanContext): void {
  const { editor, choices, isVariantNamed } = context;
  const use = useAt(context);
  const owner = use && ownerOf(use);
  if (!use || !owner) throw new Refusal("There is nothing to inject here");
  // A default would keep the import of an outer layer, so across layers every caller passes the value, however many.
  const prefersDefaultForManyCallers =
    context.hasAlternatives && ts.isNewExpression(use) && !crossesLayers(use, context);
  const injection: Injection = {
    editor,
    owner,
    choices,
    isOptional: choices.variant === "default",
    prefersDefaultForManyCallers,
    isVariantNamed,
  };
  const parameter = parameterAround(use, owner.node);
  if (parameter) return requireParameter(injection, parameter, use);
  if (owner.kind === "class") {
    const container = containerOf(editor.code, owner.node);
    if (container) return injectThroughContainer(injection, owner.node, container, use);
    checkNoOtherContainer(injection, owner.node);
    return injectIntoClass(injection, owner.node, injectedParametersFor(injection, use));
  }
  const dependencies = injectedParametersFor(injection, use);
  if (owner.kind === "component") injectIntoComponent(injection, owner.node, dependencies);
  else if (owner.kind === "function") injectIntoFunction(injection, owner.node, dependencies);
  else wrapCallback(editor, owner.node, requestFor(injection, dependencies), rewriteOfUses(editor, dependencies));
}

function injectIntoFunction(injection: Injection, node: Callable, plain: readonly InjectedParameter[]): void {
  const dependencies = plain.map((it) => withStableIdentity(injection, it));
  const request = requestFor(injection, dependencies, ({ name }, at) => (isWithin(at, node) ? name : undefined));
  addParameters(injection.editor, node, request);
  for (const it of dependencies) for (const use of it.uses) replaceUse(injection.editor, it, use, it.name);
}

/** A parameter whose default is a `new` loses that default to the callers that relied on it. */
function requireParameter(injection: Injection, parameter: ts.ParameterDeclaration, use: Use): void {
  const { editor, owner, choices } = injection;
  const name = parameter.name.getText();
  if (choices.variant !== "required") {
    throw new Refusal(`${describe(owner.node)} already takes \`${name}\` as a parameter with a default`, parameter);
  }
  const own = ownValuesIn(editor.code, [use]).find((it) => !parameterNamedBy(editor.code, it, owner));
  if (own) throw new Refusal(`\`${name}\` is built from \`${own.getText()}\`, which callers do not have`, own);
  const replacement = newParameterFor(injection, {
    kind: "instance",
    name,
    uses: [use],
    type: abstractionFor(injection, [use]).type,
    isShareable: false,
    value: (at) => instanceValue(injection, use, at),
  });
  removeDefault(editor, owner.node, parameter, replacement, requestFor(injection, []));
}
