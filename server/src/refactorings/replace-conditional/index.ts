// Replaces a conditional on a type with one call: `methods` moves the arms into the classes that they test for, and
// `strategies` makes an object for each type code, in a registry. Other conditionals on the same type move along.
//
// Hazards, and where each is handled:
// - fall-through, shared labels, guards, and the rest of a block as the default case (dispatch);
// - `default` and no match, which stay at the call site unless they are a case of their own (fallback, strategies/roles);
// - `break`, `continue` and `return`, and assigned variables (operation/protocol), also where a closure or a `catch`
//   sees them (operation/variables);
// - `await` and `yield` (operation/timing); hooks, `arguments` and `super`, which are refused;
// - narrowing, by the tests or before them (operation/narrowed, strategies/case-types);
// - the host's private state and methods (operation/host-inputs);
// - a subject that has effects or changes (stability), and one that is null (methods/placement);
// - the order of `instanceof` tests, and subclasses that no arm names (methods/placement);
// - codes such as "constructor" (strategies/registry), `==` (strategies/codes), and a registry that is used before it
//   is made (strategies/home).
import { Refusal } from "../../analysis/refusal";
import { ts } from "../../syntax/compiler";
import type { Offer, OfferContext, PlanContext, Refactoring } from "../refactoring";
import { dispatchOf, hookCalledIn, nodesOf } from "./dispatch";
import { conditionalAt } from "./locate";
import { planMethods } from "./methods";
import { methodNamesFor } from "./naming";
import { planStrategies } from "./strategies";
import { strategyNamesFor } from "./strategies/names";

export const replaceConditional: Refactoring = {
  id: "replace-conditional",
  summary: "Replaces a conditional on a type with one call, so that a new case is an addition.",
  group: "rewrite",
  variants: {
    methods: "move the arms into the classes",
    strategies: "one strategy for each code, in a registry",
  },
  isTypeOnly: false,
  offer,
  plan,
};

function offer({ source, selection }: OfferContext): Offer | undefined {
  const conditional = conditionalAt(source, selection.start);
  if (!conditional) return undefined;
  const dispatch = dispatchOf(conditional);
  const title = "Replace conditional with polymorphism";
  const hook = hookCalledIn(nodesOf(dispatch.branches));
  if (hook)
    return {
      title,
      refusal: `An arm calls the hook \`${hook.expression.getText()}\`, which must stay in its component`,
    };
  if (dispatch.by !== "value") return { title, variants: ["methods"], name: methodNamesFor(dispatch)[0] };
  const variants = ts.isPropertyAccessExpression(dispatch.subject) ? ["strategies", "methods"] : ["strategies"];
  return { title, variants, name: strategyNamesFor(dispatch)[0], canChooseFile: true };
}

function plan({ source, selection, editor, choices }: PlanContext): void {
  const conditional = conditionalAt(source, selection.start);
  if (!conditional) throw new Refusal("There is no conditional on a type here");
  (choices.variant === "methods" ? planMethods : planStrategies)(editor, dispatchOf(conditional), choices);
}
