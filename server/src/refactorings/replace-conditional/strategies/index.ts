import type { Compilation } from "../../../analysis/compilation";
import { Refusal } from "../../../analysis/refusal";
import { declarationsAt } from "../../../analysis/symbols";
import { type Editor, fileOf } from "../../../edits/editor";
import { ts } from "../../../syntax/compiler";
import type { FilePath } from "../../../syntax/place";
import { isLiteralValue, isWithin } from "../../../syntax/tree";
import { exclusiveHelpersOf, moveHelpers } from "../../../transforms/moves/helpers";
import type { Choices } from "../../refactoring";
import { type Dispatch, nodesOf } from "../dispatch";
import type { Input } from "../operation/input";
import { subjectPropertyOf } from "../operation/narrowed";
import type { OperationOptions } from "../operation/operation";
import { chosenAmong, similarConditionalsOf, convertSiblings } from "../siblings";
import type { Risk } from "../stability";
import { narrowedInputOf } from "./case-types";
import { codeTypeOf, type CodeType } from "./codes";
import { type Conversion, conversionOf, type Unmatched, unmatchedOptionsOf } from "./conversion";
import { writeStrategies } from "./write";

/** Makes one strategy for each code, with a method for this conditional and for each sibling that can move along. */
export function planStrategies(editor: Editor, dispatch: Dispatch, choices: Choices): void {
  const { code } = editor;
  const [head] = dispatch.nodes;
  const codeType = codeTypeOf(code, dispatch);
  const file = choices.to ?? fileOf(head);
  const owner = file === fileOf(head) ? ts.findAncestor(head, ts.isClassLike) : undefined;
  const operationOptionsFor = (
    { nodes }: Dispatch,
    risk: Risk,
    inside: OperationOptions["inside"] = "can",
  ): OperationOptions => ({
    inside: owner !== undefined && ts.findAncestor(nodes[0], ts.isClassLike) === owner ? inside : "cannot",
    canName: ({ declaration }) => fileOf(declaration) === file,
    risk,
  });
  const ownOptions = operationOptionsFor(dispatch, (reason, where) => editor.risk(reason, where));

  const alike = similarConditionalsOf(editor, dispatch).filter((other) =>
    isOnSameType(code, dispatch, other, codeType),
  );
  const optionsOf = (it: Dispatch): Unmatched[] => unmatchedOptionsOf(code, it, codeType);
  const [best = "stays", second] = optionsOf(dispatch);
  const isWorthMoving = (it: Dispatch): boolean =>
    !isTable(it) && !isOnContainer(code, it) && (best === "none" || !optionsOf(it).includes("none"));
  const siblings = chosenAmong(editor, dispatch, alike, choices.members, isWorthMoving);
  const canAllMove = (): boolean =>
    siblings.every((it) => optionsOf(it).includes("moves")) && editor.tries("make a default strategy");
  const unmatched = best === "moves" && second !== undefined && !canAllMove() ? second : best;

  const conversions: [Conversion, ...Conversion[]] = [conversionOf(code, dispatch, unmatched, ownOptions)];
  convertSiblings(editor, dispatch, siblings, choices.members !== undefined, (other, risk) => {
    if (!optionsOf(other).includes(unmatched)) {
      throw new Refusal("It treats unknown cases in another way", other.nodes[0]);
    }
    const conversion = conversionOf(code, other, unmatched, operationOptionsFor(other, risk));
    checkCompatible(conversion, conversions, owner);
    conversions.push(conversion);
  });
  // If one conversion needs the strategies inside the class, all are redone to take the host as their argument. Their
  // risks were already checked.
  const inside = ({ original }: Conversion): Conversion =>
    conversionOf(
      code,
      original,
      unmatched,
      operationOptionsFor(original, () => undefined, "will"),
    );
  const [first, ...others] = conversions;
  const isInside = conversions.some((conversion) => conversion.operation.requiredClass);
  const settled = (conversion: Conversion): Conversion =>
    isInside ? inside(conversion) : withHelpersMoved(editor, conversion, unmatched, file);
  writeStrategies(editor, { conversions: [settled(first), ...others.map(settled)], codeType, unmatched, choices });
}

/** Moves the helpers that only these arms use to the strategies' file, so that they need not be passed as arguments. */
function withHelpersMoved(editor: Editor, conversion: Conversion, unmatched: Unmatched, to: FilePath): Conversion {
  const { dispatch, branches, inputs } = conversion.operation;
  const staying = unmatched === "moves" ? [] : nodesOf([dispatch.fallback]);
  const helpers = exclusiveHelpersOf(
    editor,
    nodesOf(branches).filter((it) => !staying.includes(it)),
    to,
  );
  moveHelpers(editor, helpers, to);
  const isHelper = ({ argument, typed }: Input): boolean =>
    helpers.some((it) => it.name === argument && isWithin(typed.origin, it.statement));
  const passed = inputs.filter((it) => !isHelper(it));
  return { ...conversion, operation: { ...conversion.operation, inputs: passed } };
}

/** Whether two conditionals test the same named type, or the same field. */
function isOnSameType(code: Compilation, dispatch: Dispatch, other: Dispatch, codeType: CodeType): boolean {
  const own = codeTypeOf(code, other);
  const isSameKind = (own.members === undefined) === (codeType.members === undefined);
  if (other.by !== "value" || !isSameKind || !code.checker.isTypeAssignableTo(own.typed.type, codeType.typed.type)) {
    return false;
  }
  if (codeType.members) return own.key.type === codeType.key.type;
  const [field] = subjectPropertyOf(code, dispatch.subject) ? declarationsAt(code, dispatch.subject) : [];
  if (field && declarationsAt(code, other.subject).includes(field)) return true;
  const hasSameName = other.subject.getText() === dispatch.subject.getText();
  return hasSameName && fileOf(other.subject) === fileOf(dispatch.subject) && own.typed.type === codeType.typed.type;
}

/**
 * Whether every arm just returns a literal. Such a table is easier to read in one place, so it is not converted as a
 * sibling.
 */
function isTable({ branches }: Dispatch): boolean {
  return nodesOf(branches).every((node) => {
    const value = ts.isReturnStatement(node) ? node.expression : node;
    return value !== undefined && isLiteralValue(value);
  });
}

/**
 * Whether the subject is the tag of a generic union such as `Result<T>`. Conditionals on it are unrelated, so they are
 * no siblings.
 */
function isOnContainer(code: Compilation, { subject }: Dispatch): boolean {
  const holder = subjectPropertyOf(code, subject)?.object;
  return holder !== undefined && code.checker.getTypeAtLocation(holder).aliasTypeArguments !== undefined;
}

function checkCompatible(conversion: Conversion, others: readonly Conversion[], owner: ts.Node | undefined): void {
  const operations = [...others, conversion].map((it) => it.operation);
  const [head] = conversion.operation.dispatch.nodes;
  if (new Set(operations.flatMap((it) => narrowedInputOf(it)?.typed.type ?? [])).size > 1) {
    throw new Refusal("It narrows a value of another type", head);
  }
  const isAllInside = operations.every((it) => owner && isWithin(it.dispatch.nodes[0], owner));
  if (operations.some((it) => it.requiredClass) && !isAllInside) {
    throw new Refusal("The strategies would have to be private to a class that not all the conditionals are in", head);
  }
}
