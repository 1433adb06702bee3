// Replaces a conditional on a type with one call: `methods` moves the arms into the classes that they test for, and
// `strategies` makes an object for each type code, in a registry. Other conditionals on the same type move along.
//
// Hazards, and where each is handled:
// - fall-through, shared labels, guards, and the rest of a block as the default case (dispatch);
// - `default` and no match, which stay at the call site unless they are a case of their own (fallback, strategies/roles);
// - `break`, `continue` and `return`, and assigned variables (operation/protocol), also where a closure or a `catch`
//   sees them (operation/variables);
// - `await` and `yield` (operation/timing); hooks and `arguments`, which are refused;
// - narrowing, by the tests or before them (operation/narrowed, strategies/case-types);
// - the host's private state and methods, and `super` (operation/host-inputs);
// - a subject that has effects or changes (stability), and one that is null, not found or plain data (methods/placement);
// - an object that has moved on since its code was read into a constant (methods/receiver);
// - the order of `instanceof` tests, and subclasses that no arm names (methods/placement);
// - codes such as "constructor" (strategies/registry), `==` (strategies/codes), and a registry that is used before it
//   is made (strategies/home).
import { occurrencesOf } from "../../analysis/references";
import { Refusal } from "../../analysis/refusal";
import { isScript } from "../../edits/declarations/names";
import { ts } from "../../syntax/compiler";
import { isScopeReference } from "../../syntax/tree";
import type { Offer, OfferContext, PlanContext, Refactoring } from "../refactoring";
import { type Dispatch, dispatchOf, hookCalledIn, nodesOf, reasonAgainstHook, skipsLongRest } from "./dispatch";
import { conditionalAt } from "./locate";
import { planMethods } from "./methods";
import { planQuestion, questionNameFor } from "./methods/question";
import { methodNamesFor } from "./naming";
import { planStrategies } from "./strategies";
import { strategyNamesFor } from "./strategies/names";
import { type SubtypeTest, subtypeTestAt } from "./subtype-test";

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
  const target = targetAt(source, selection.start);
  if (!target) return undefined;
  const title = "Replace conditional with polymorphism";
  if ("guardedCall" in target) {
    return { title, variants: ["methods"], defaults: () => ({ name: questionNameFor(target) }) };
  }
  const hook = hookCalledIn(nodesOf(target.branches));
  if (hook) return { title, refusal: reasonAgainstHook(hook) };
  if (target.by !== "value") {
    return { title, variants: ["methods"], defaults: () => ({ name: methodNamesFor(target)[0] }) };
  }
  const variants = ts.isPropertyAccessExpression(target.subject) ? ["strategies", "methods"] : ["strategies"];
  return { title, variants, defaults: () => ({ name: strategyNamesFor(target)[0] }), canChooseFile: true };
}

function plan({ source, selection, editor, choices }: PlanContext): void {
  const target = targetAt(source, selection.start);
  if (!target) throw new Refusal("There is no conditional on a type here");
  if (choices.variant === "strategies" && ("guardedCall" in target || target.by !== "value")) {
    throw new Refusal("This conditional tests classes, which can take the arms as `methods`", target.subject);
  }
  if ("guardedCall" in target) planQuestion(editor, target, choices);
  else (choices.variant === "methods" ? planMethods : planStrategies)(editor, target, choices);
}

/** A lone subtype test becomes a question where it is mixed with other conditions, or guards more than can move. */
function targetAt(source: ts.SourceFile, offset: number): Dispatch | SubtypeTest | undefined {
  const conditional = conditionalAt(source, offset);
  const dispatch = conditional && dispatchOf(conditional);
  const target = dispatch && !skipsLongRest(dispatch) ? dispatch : (subtypeTestAt(source, offset) ?? dispatch);
  const labels = target && ("guardedCall" in target ? target.labels : target.branches.flatMap((it) => it.labels));
  return target?.by === "class" && labels?.every((label) => isGlobal(label, source)) ? undefined : target;
}

/** `Error` or `Promise`: a module that neither declares nor imports a class does not own it. */
function isGlobal(label: ts.Expression, source: ts.SourceFile): boolean {
  if (!ts.isIdentifier(label) || isScript(source)) return false;
  return occurrencesOf(label.text, source).every((it) => !ts.isIdentifier(it) || isScopeReference(it));
}
