// Replaces a conditional on a type with one call. The variant `methods` moves the arms into the classes that they test
// for, `strategies` makes an object for each type code, in a registry, and `table` a plain lookup table.
//
// The terms in this folder, for `function price(kind) { switch (kind) { case "child": return 5; default: return 9; } }`:
// the subject is `kind`, a label is `"child"`, its arm is `return 5`, the fallback is `return 9`, and the host is
// `price`. A sibling is another conditional on the same type, which is converted in the same edit.
//
// A plan has three steps. dispatch.ts reads the conditional. operation/ works out the one method that its arms become:
// its parameters, what it returns, and the code at the call site. methods/, strategies/ or table/ then decides where
// the implementations of that method go, and writes them.
//
// What could change behaviour, and the file that deals with it:
// - fall-through, shared labels, guards, and the rest of a block as the default case (dispatch);
// - a subject that matches no arm (fallback, strategies/conversion);
// - `break`, `continue`, `return` and assigned variables (operation/return-convention), also where a closure or a
//   `catch` sees the variables (operation/variables);
// - `await` and `yield` (operation/timing, operation/await-order);
// - narrowing, by the tests or before them (operation/narrowed, strategies/case-types);
// - the host's private members, and `super` (operation/host-inputs, operation/private-methods);
// - values that a table works out once, and shares (table/values);
// - a subject that has effects or changes (stability), or that is null or plain data (methods/placement);
// - an object that is replaced after its code was read into a constant (methods/receiver);
// - the order of `instanceof` tests, and subclasses that no arm names (methods/placement);
// - codes such as "constructor" (strategies/registry), `==` (strategies/codes), and a registry that is used before it
//   is initialised (strategies/placement).
import { thisUsesIn } from "../../analysis/flow/this-uses";
import { occurrencesOf } from "../../analysis/references";
import { Refusal } from "../../analysis/refusal";
import { isScript } from "../../edits/declarations/names";
import { ts } from "../../syntax/compiler";
import { describeHost } from "../../syntax/describe";
import { isScopeReference } from "../../syntax/tree";
import type { Defaults, Offer, OfferContext, PlanContext, Refactoring } from "../refactoring";
import { type Dispatch, dispatchOf, hookCalledIn, nodesOf, reasonAgainstHook, skipsLongRest } from "./dispatch";
import { isJsxRun, reasonAgainstJsxRun } from "./jsx-run";
import { conditionalAt } from "./locate";
import { planMethods } from "./methods";
import { planPredicate, predicateNameFor } from "./methods/predicate";
import { methodNamesFor } from "./naming";
import { planStrategies } from "./strategies";
import { strategyNamesFor } from "./strategies/names";
import { type SubtypeTest, subtypeTestAt } from "./subtype-test";
import { fitsInTable, planTable } from "./table";
import { tableNamesOf } from "./table/write";

const FEWEST_CODES = 3;
const MOST_MEMBERS_OF_HOST = 6;

export const replaceConditional: Refactoring = {
  id: "replace-conditional",
  summary: "Replaces a conditional on a type with one call, so that a new case is an addition.",
  group: "rewrite",
  variants: {
    methods: "move the arms into the classes",
    table: "one lookup table of values or functions",
    strategies: "one strategy for each code, in a registry",
  },
  isTypeOnly: false,
  offer,
  subjectAt({ source, selection }) {
    const target = targetAt(source, selection.start);
    return target && ("guardedCall" in target ? target.node : target.nodes[0]);
  },
  plan,
};

function offer({ source, selection }: OfferContext): Offer | undefined {
  const target = targetAt(source, selection.start);
  if (!target) return undefined;
  const title = "Replace conditional with polymorphism";
  if ("guardedCall" in target) {
    return { title, variants: ["methods"], defaults: () => ({ name: predicateNameFor(target) }) };
  }
  const hook = hookCalledIn(nodesOf(target.branches));
  if (hook) return { title, refusal: reasonAgainstHook(hook) };
  const refusal = isJsxRun(target) ? reasonAgainstJsxRun(target.conditional) : undefined;
  if (refusal) return { title, refusal };
  const isUnlisted = hasNoCases(target) || readsBetterAsItIs(target);
  if (target.by !== "value") {
    return { title, isUnlisted, variants: ["methods"], defaults: () => ({ name: methodNamesFor(target)[0] }) };
  }
  const variants = ts.isPropertyAccessExpression(target.subject) ? ["strategies", "methods"] : ["strategies"];
  if (!fitsInTable(target)) {
    return {
      title,
      isUnlisted,
      variants,
      defaults: () => ({ name: strategyNamesFor(target)[0] }),
      canChooseFile: true,
    };
  }
  const defaults = (): Defaults => ({ name: tableNamesOf(target)[0] });
  return { title, isUnlisted, variants: ["table", ...variants], defaults, canChooseFile: true };
}

/** A count is no type code, and one test that only rejects a class is a precondition. */
function hasNoCases({ subject, branches, fallback }: Dispatch): boolean {
  const isCount =
    ts.isPropertyAccessExpression(subject) &&
    /^(length|size)$/.test(subject.name.text) &&
    branches.every(({ labels }) => labels.every(ts.isNumericLiteral));
  return (
    isCount || (branches.length === 1 && fallback.arms.length === 0 && nodesOf(branches).every(ts.isThrowStatement))
  );
}

/** A choice between two codes is shorter than any table, and arms that use much of their class belong in it. */
function readsBetterAsItIs({ by, branches, fallback }: Dispatch): boolean {
  const ways = branches.length + Math.min(fallback.arms.length, 1);
  const used = new Set(thisUsesIn(nodesOf(branches)).map(({ member }) => member));
  return (by === "value" && ways < FEWEST_CODES) || used.size > MOST_MEMBERS_OF_HOST;
}

function plan(context: PlanContext): void {
  const { source, selection, editor, choices } = context;
  const target = targetAt(source, selection.start);
  if (!target) {
    throw new Refusal(
      "There is no conditional on a type at the cursor. Put the cursor on a `switch`, `if` or ternary that tests a class or a type code",
    );
  }
  if (choices.variant !== "methods" && ("guardedCall" in target || target.by !== "value")) {
    throw new Refusal(
      `The conditional in ${describeHost(target.subject)} tests classes, so it has no codes to look up. Use the variant \`methods\``,
      target.subject,
    );
  }
  if ("guardedCall" in target) planPredicate(editor, target, choices);
  else if (choices.variant === "table") planTable(editor, target, context);
  else (choices.variant === "methods" ? planMethods : planStrategies)(editor, target, choices);
}

/**
 * A test for one subtype becomes a predicate such as `canFly()` if it is mixed with other conditions, or guards more
 * code than can move.
 */
function targetAt(source: ts.SourceFile, offset: number): Dispatch | SubtypeTest | undefined {
  const conditional = conditionalAt(source, offset);
  const dispatch = conditional && dispatchOf(conditional);
  const target = dispatch && !skipsLongRest(dispatch) ? dispatch : (subtypeTestAt(source, offset) ?? dispatch);
  const labels = target && ("guardedCall" in target ? target.labels : target.branches.flatMap((it) => it.labels));
  return target?.by === "class" && labels?.every((label) => isGlobal(label, source)) ? undefined : target;
}

/**
 * Whether the label is a global class such as `Error`, which the module neither declares nor imports, and so cannot
 * change.
 */
function isGlobal(label: ts.Expression, source: ts.SourceFile): boolean {
  if (!ts.isIdentifier(label) || isScript(source)) return false;
  return occurrencesOf(label.text, source).every((it) => !ts.isIdentifier(it) || isScopeReference(it));
}
