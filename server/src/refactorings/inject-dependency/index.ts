// Has a class, function or component take from outside what it builds with `new`, or an I/O function that it calls.
//
// Hazards, and the file that minds each:
// - The order and number of side effects; an object built per call must not become shared (timing, sharing).
// - Field initialisers run before parameter properties; base constructors run before both (initialisers, through-this).
// - A method that is passed around unbound has no `this` to find the dependency on (through-this).
// - Optional and rest parameters, overloads, `arguments`, spread and missing arguments, recursion (parameters, passing).
// - The owner used as a value, or by code that we do not see (passing); frameworks and directives (outside-callers).
// - The value going where only the class itself will do (flow).
// - `this` of an I/O function (injected-functions); the identity of a value in a hook's dependencies (hooks).
// - A container needs a token and a provider, and decides how many instances there are (containers/).
import { handConstructionsOf } from "../../analysis/flow/callers";
import { Refusal } from "../../analysis/refusal";
import { containerOf } from "../../edits/text/containers";
import { ts } from "../../syntax/compiler";
import { describe } from "../../transforms/signatures/callee";
import type { Offer, OfferContext, PlanContext, Refactoring } from "../refactoring";
import { checkNoOtherContainer, injectThroughContainer } from "./containers";
import type { Injection } from "./injection";
import { injectIntoCallback } from "./into-callback";
import { injectIntoClass } from "./into-class";
import { injectIntoComponent } from "./into-component";
import { injectIntoFunction } from "./into-function";
import { checkOutsideCallers } from "./outside-callers";
import { ownerOf } from "./owner";
import { requireParameter } from "./parameter-default";
import { injectedParametersFor } from "./injected-parameters";
import { crossesLayers, parameterAround, useAt } from "./target";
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
  const title = `Inject dependency ${use.expression.getText().replace(/\s+/g, " ").slice(0, 60)}`;
  const owner = ownerOf(use);
  if (!owner) {
    const refusal = ts.findAncestor(use, ts.isClassLike)
      ? "This belongs to the class itself, not to an instance or a call, so no parameter can supply it"
      : "This runs as the module loads, where there is no class or function that could take it";
    return { title, refusal };
  }
  const parameter = parameterAround(use, owner.node);
  if (parameter) {
    const hasCallers = owner.kind === "class" || owner.kind === "function";
    const isWholeDefault = parameter.initializer === use && ts.isNewExpression(use) && hasCallers;
    const refusal = `This is part of a parameter's default, so ${describe(owner.node)} already takes it from outside`;
    return isWholeDefault ? { title, variants: ["required"], canChooseFile: true } : { title, refusal };
  }
  return { title, variants: variantsFor(use, owner, context), canChooseFile: true };
}

function plan(context: PlanContext): void {
  const { editor, choices, isVariantNamed } = context;
  const use = useAt(context);
  const owner = use && ownerOf(use);
  if (!use || !owner) throw new Refusal("There is nothing to inject here");
  // Only passing it from outside takes an import out of an inner layer.
  const mayStepAside = context.hasAlternatives && ts.isNewExpression(use) && !crossesLayers(use, context);
  const injection: Injection = {
    editor,
    owner,
    choices,
    isOptional: choices.variant === "default",
    mayStepAside,
    isVariantNamed,
  };
  const parameter = parameterAround(use, owner.node);
  if (parameter) return requireParameter(injection, parameter, use);
  if (owner.kind === "class") {
    const container = containerOf(editor.code, owner.node);
    if (container) return injectThroughContainer(injection, owner.node, container, use);
    checkNoOtherContainer(injection, owner.node);
    return injectIntoClass(
      injection,
      owner.node,
      injectedParametersFor(injection, use),
      handConstructionsOf(editor.code, owner.node),
    );
  }
  const dependencies = injectedParametersFor(injection, use);
  checkOutsideCallers(injection, dependencies);
  if (owner.kind === "component") injectIntoComponent(injection, owner.node, dependencies);
  else if (owner.kind === "callback") injectIntoCallback(injection, owner.node, dependencies);
  else injectIntoFunction(injection, owner.node, dependencies);
}
