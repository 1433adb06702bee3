// Has a class, function or component take from outside what it builds with `new`, or reaches by a fixed name (values/).
//
// Hazards, and where each is checked:
// - The order and number of side effects; an object built for each call must not become shared (timing, sharing).
// - Field initialisers run before parameter properties, and base constructors before both (transforms/classes).
// - Callers, seen and unseen (transforms/signatures).
// - An import that changes, is mocked or does not exist yet after it has been passed (values/real-value).
// - The value going where only the class itself will do (abstraction).
// - The identity of a value in a hook's dependencies (hooks).
// - A container needs a token and a provider, and decides how many instances there are (containers/).
import { ownValuesIn } from "../../analysis/flow/own-values";
import { Refusal } from "../../analysis/refusal";
import { ts } from "../../syntax/compiler";
import { describe } from "../../transforms/signatures/callee";
import { removeDefault } from "../../transforms/signatures/remove-default";
import type { Offer, OfferContext, PlanContext, Refactoring } from "../refactoring";
import { abstractionFor } from "./abstraction";
import { injectedParametersFor } from "./injected-parameters";
import type { Injection } from "./injection";
import { instanceValue } from "./instance-value";
import { injectIntoOwner } from "./into-owner";
import { parameterNamedBy } from "./own-values";
import { ownerOf } from "./owner";
import { newParameterFor, requestFor } from "./request";
import { buildsPlainValue, isFilledAndReturned, crossesLayers, parameterAround, type Use, useAt } from "./target";
import { offerValue, planValue } from "./values";
import { valueAt } from "./values/target";
import { variantsFor } from "./variants";

export const injectDependency: Refactoring = {
  id: "inject-dependency",
  summary:
    "Has a class, function or component take what it builds, or an object or function that it imports, from outside.",
  group: "rewrite",
  variants: {
    required: "every caller passes it",
    default: "callers stay as they are",
    factory: "callers pass a function that builds it",
    module: "the functions of the file move into one that takes it",
  },
  isTypeOnly: false,
  offer,
  plan,
};

function offer(context: OfferContext): Offer | undefined {
  const value = valueAt(context);
  if (value) return offerValue(value, context);
  const use = useAt(context);
  if (!use) return undefined;
  const name = use.expression.getText().replace(/\s+/g, " ").slice(0, 60);
  const [title, subject] = [`Inject dependency ${name}`, `\`new ${name}\``];
  const owner = ownerOf(use);
  const isUnlisted = buildsPlainValue(use) || isFilledAndReturned(use);
  if (!owner) {
    const refusal = ts.findAncestor(use, ts.isClassLike)
      ? `${subject} belongs to the class itself, not to an instance or a call, so no parameter can supply it. Move it into a static method first`
      : `${subject} runs as the module loads, where there is no class or function that could take it. Move it into a function first`;
    return { title, refusal, isUnlisted };
  }
  const parameter = parameterAround(use, owner.node);
  if (parameter) {
    const hasCallers = owner.kind === "class" || owner.kind === "function";
    const isWholeDefault = parameter.initializer === use && hasCallers;
    const refusal = `${subject} is part of a parameter's default, so ${describe(owner.node)} already takes it from outside. To make callers supply it, remove the default by hand`;
    return isWholeDefault
      ? { title, variants: ["required"], canChooseFile: true, isUnlisted }
      : { title, refusal, isUnlisted };
  }
  return { title, variants: variantsFor(use, owner, context), canChooseFile: true, isUnlisted };
}

function plan(context: PlanContext): void {
  const { editor, choices, isVariantNamed } = context;
  const common = { editor, choices, isOptional: choices.variant === "default", isVariantNamed };
  const value = valueAt(context);
  const use = useAt(context);
  const owner = value ? value.owners[0] : use && ownerOf(use);
  const subject = value ? value.mention.root : use?.expression;
  if (!owner || !subject) {
    throw new Refusal(
      "There is no dependency to inject at the cursor. Put the cursor on a `new` expression or an imported value inside a function or class",
    );
  }
  // A default would keep the import of an outer layer, so across layers every caller passes the value, however many.
  const prefersDefaultForManyCallers = context.hasAlternatives && !crossesLayers(subject, context);
  const injection: Injection = { ...common, owner, prefersDefaultForManyCallers };
  if (value) return planValue(value, injection, context);
  if (!use) return;
  if (choices.variant === "module" || choices.members?.length) {
    throw new Refusal(
      `\`new ${subject.getText()}\` is injected on its own, and the variant \`module\` and \`--members\` apply only to an imported object or function. Leave those options out`,
      use,
      "usage",
    );
  }
  const parameter = parameterAround(use, owner.node);
  if (parameter) return requireParameter(injection, parameter, use);
  injectIntoOwner(injection, use, (need) => injectedParametersFor(injection, use, need));
}

/** A parameter whose default is a `new` loses that default to the callers that relied on it. */
function requireParameter(injection: Injection, parameter: ts.ParameterDeclaration, use: Use): void {
  const { editor, owner, choices } = injection;
  const name = parameter.name.getText();
  if (choices.variant !== "required") {
    throw new Refusal(
      `${describe(owner.node)} already takes \`${name}\` as a parameter with a default. Use the variant \`required\` to make its callers pass it`,
      parameter,
    );
  }
  const own = ownValuesIn(editor.code, [use]).find((it) => !parameterNamedBy(editor.code, it, owner));
  if (own) {
    throw new Refusal(
      `\`${name}\` is built from \`${own.getText()}\`, which callers do not have. Keep the default, or make that value a parameter first`,
      own,
    );
  }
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
