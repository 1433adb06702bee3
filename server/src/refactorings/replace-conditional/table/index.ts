// Turns a conditional whose arms are single values or calls into one lookup table, with no interface.
import { Refusal } from "../../../analysis/refusal";
import { type Editor, fileOf } from "../../../edits/editor";
import { ts } from "../../../syntax/compiler";
import { whereIs } from "../../../syntax/describe";
import type { PlanContext } from "../../refactoring";
import { type Dispatch, stepsOf, withRestAsFallback } from "../dispatch";
import { operationOptionsOf, withHelpersMoved, worthySiblingsOf } from "../strategies";
import { narrowedInputOf } from "../strategies/case-types";
import { codeTypeOf } from "../strategies/codes";
import { conversionOf, unmatchedOptionsOf } from "../strategies/conversion";
import { fixedValuesOf } from "./values";
import { writeTable } from "./write";

/** Whether each arm is one expression, or one statement without a block. */
export function fitsInTable({ branches }: Dispatch): boolean {
  const isSimple = (step: ts.Node): boolean =>
    ts.isExpression(step) || ts.isReturnStatement(step) || ts.isExpressionStatement(step) || ts.isThrowStatement(step);
  return branches.every((branch) => {
    const [step, another] = stepsOf(branch);
    // Each label gets an entry, so the code that labels share is repeated.
    const isTooLong = branch.labels.length > 1 && step?.getText().includes("\n") === true;
    return branch.guards.length === 0 && !another && !isTooLong && (!step || isSimple(step));
  });
}

export function planTable(
  editor: Editor,
  original: Dispatch,
  context: Pick<PlanContext, "choices" | "hasAlternatives">,
): void {
  const { code } = editor;
  const { choices, hasAlternatives } = context;
  const [head] = original.nodes;
  const refuse = (reason: string, where: ts.Node = head): never => {
    throw new Refusal(`The conditional at ${whereIs(head)} ${reason}. Try the variant \`strategies\``, where);
  };
  if (hasAlternatives && /^\p{Lu}.*\p{Ll}/u.test(choices.name ?? "")) {
    refuse(`would become a constant, and \`${choices.name}\` is the name of a type`);
  }
  if (choices.members) refuse("cannot share a table with the conditionals of other functions");
  const codeType = codeTypeOf(code, original);
  const unmatched = unmatchedOptionsOf(code, original, codeType).find((it) => it !== "moves");
  if (!unmatched) return refuse("has a default case that cannot stay beside a lookup");

  // A closing `return` after the conditional can then follow the lookup on its line.
  const whole = withRestAsFallback(code, original);
  const [rest, more] = stepsOf(whole.fallback);
  const dispatch = rest && !more && ts.isReturnStatement(rest) ? whole : original;
  const file = choices.to ?? fileOf(head);
  const options = operationOptionsOf(editor, dispatch, file, (reason, where) => editor.risk(reason, where));
  const conversion = withHelpersMoved(editor, conversionOf(code, dispatch, unmatched, options), unmatched, file, true);
  const { operation } = conversion;
  const narrowed = narrowedInputOf(operation);
  if (narrowed) {
    refuse(`narrows the type of \`${narrowed.argument}\`, which one function type for all entries would lose`);
  }
  if (operation.isGenerator) refuse("yields, which an arrow function cannot");

  const fixed = fixedValuesOf(code, operation);
  const values = fixed && editor.tries("put the values themselves into the table") ? fixed : undefined;
  if (!values && hasAlternatives && worthySiblingsOf(editor, original, codeType).length > 0) {
    refuse("makes the same choice as other conditionals, which a table would leave as they are");
  }
  writeTable(editor, { conversion, codeType, unmatched, choices, values });
}
