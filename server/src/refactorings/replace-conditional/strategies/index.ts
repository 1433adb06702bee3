import type { Compilation } from "../../../analysis/compilation";
import { Refusal } from "../../../analysis/refusal";
import { declarationsAt } from "../../../analysis/symbols";
import { type Editor, fileOf } from "../../../edits/editor";
import { ts } from "../../../syntax/compiler";
import { describeHost } from "../../../syntax/describe";
import type { FilePath } from "../../../syntax/place";
import { findAll, isLiteralValue, isWithin } from "../../../syntax/tree";
import { exclusiveHelpersOf, moveHelpers, takeHelpersAlong } from "../../../transforms/moves/helpers";
import type { Choices } from "../../refactoring";
import { type Dispatch, nodesOf } from "../dispatch";
import { hostNameOf } from "../naming";
import type { Input } from "../operation/input";
import { subjectPropertyOf } from "../operation/narrowed";
import type { Operation, OperationOptions } from "../operation/operation";
import { chosenAmong, similarConditionalsOf, convertSiblings, wouldCopyLongArm } from "../siblings";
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
  const optionsOf = (it: Dispatch): Unmatched[] => unmatchedOptionsOf(code, it, codeType);
  const [best = "stays", second] = optionsOf(dispatch);
  const alike = conditionalsOnSameType(editor, dispatch, codeType);
  const siblings = chosenAmong(editor, dispatch, alike, choices.members, isWorthMovingWith(code, dispatch, codeType));
  const canAllMove = (): boolean =>
    siblings.every((it) => optionsOf(it).includes("moves")) && editor.tries("make a default strategy");
  const unmatched = best === "moves" && second !== undefined && !canAllMove() ? second : best;

  const convert = (it: Dispatch, risk: Risk): Conversion =>
    conversionOf(code, it, unmatched, operationOptionsOf(editor, it, choices.to ?? fileOf(head), risk));
  const first = convert(dispatch, (reason, where) => editor.risk(reason, where));
  const others: Conversion[] = [];
  convertSiblings(editor, dispatch, siblings, choices.members !== undefined, (other, risk) => {
    if (!optionsOf(other).includes(unmatched)) {
      throw new Refusal(
        `The conditional in ${describeHost(other.subject)} treats unknown cases in another way. Give it the same default case first, or replace it in a step of its own`,
        other.nodes[0],
      );
    }
    const conversion = convert(other, risk);
    const narrowed = [first, ...others, conversion].flatMap((it) => narrowedInputOf(it.operation)?.typed.type ?? []);
    if (new Set(narrowed).size > 1) {
      throw new Refusal(
        `The conditional in ${describeHost(other.subject)} narrows a value of another type. Replace it in a step of its own`,
        other.nodes[0],
      );
    }
    others.push(conversion);
  });
  const isAloneInFile = (it: Conversion): boolean =>
    it === first && others.every(({ operation }) => fileOf(operation.dispatch.subject) !== fileOf(head));
  const settled = (it: Conversion): Conversion =>
    withHelpersMoved(editor, it, unmatched, choices.to ?? fileOf(head), isAloneInFile(it));
  writeStrategies(editor, { conversions: [settled(first), ...others.map(settled)], codeType, unmatched, choices });
}

/** For arms that move to the top level of a file. */
export function operationOptionsOf(
  editor: Editor,
  { nodes: [head] }: Dispatch,
  file: FilePath,
  risk: Risk,
): OperationOptions {
  return {
    canNameHost: fileOf(head) === file,
    canName: ({ declaration }) => fileOf(declaration) === file,
    mayMoveMethods: () => editor.tries(`move the private methods that only the arms in \`${hostNameOf(head)}\` call`),
    risk,
  };
}

/** The other conditionals that would become methods of the same strategies. */
export function worthySiblingsOf(editor: Editor, dispatch: Dispatch, codeType: CodeType): Dispatch[] {
  return conditionalsOnSameType(editor, dispatch, codeType).filter(isWorthMovingWith(editor.code, dispatch, codeType));
}

function conditionalsOnSameType(editor: Editor, dispatch: Dispatch, codeType: CodeType): Dispatch[] {
  return similarConditionalsOf(editor, dispatch).filter((it) => isOnSameType(editor.code, dispatch, it, codeType));
}

function isWorthMovingWith(code: Compilation, dispatch: Dispatch, codeType: CodeType): (other: Dispatch) => boolean {
  const isChecked = (it: Dispatch): boolean => unmatchedOptionsOf(code, it, codeType).includes("none");
  const takesChecked = isChecked(dispatch);
  return (other) =>
    !isTable(other) &&
    !isOnContainer(code, other) &&
    (takesChecked || !isChecked(other)) &&
    !wouldCopyLongArm(dispatch, other);
}

/**
 * Moves the helpers that only these arms use to the strategies' file, so that they need not be passed as arguments.
 * `withShared` also moves those that other code uses, which must hold no other conditional that is being replaced.
 */
export function withHelpersMoved(
  editor: Editor,
  conversion: Conversion,
  unmatched: Unmatched,
  to: FilePath,
  withShared: boolean,
): Conversion {
  const { dispatch, branches, inputs, privateMethods } = conversion.operation;
  const staying = unmatched === "moves" ? [] : nodesOf([dispatch.fallback]);
  const helpers = exclusiveHelpersOf(
    editor,
    [...nodesOf(branches).filter((it) => !staying.includes(it)), ...privateMethods.map((it) => it.declaration)],
    to,
    withShared,
  );
  moveHelpers(editor, helpers, to);
  if (to !== fileOf(dispatch.subject)) takeTypesAlong(editor, conversion.operation, to);
  const isHelper = ({ argument, typed }: Input): boolean =>
    helpers.some((it) => it.name === argument && isWithin(typed.origin, it.statement));
  const passed = inputs.filter((it) => !isHelper(it));
  return { ...conversion, operation: { ...conversion.operation, inputs: passed } };
}

/** The host's file is going to import the new code, so the types and enums that this needs from there move to it. */
function takeTypesAlong(
  editor: Editor,
  { dispatch, branches, inputs, privateMethods, convention }: Operation,
  to: FilePath,
): void {
  const { code } = editor;
  const inArms = [...nodesOf(branches), ...privateMethods.map((it) => it.declaration)];
  const labels = branches.flatMap((it) => it.labels).filter((it) => declarationsAt(code, it).some(ts.isEnumMember));
  const moved = [...labels, ...inArms.flatMap((node) => findAll(node, ts.isTypeReferenceNode))];
  const { typed, key } = codeTypeOf(code, dispatch);
  const passed = inputs.flatMap<Pick<Input, "typed">>((it) => it.members ?? [it]).map((it) => it.typed);
  const copied = [typed, key, ...(typed.propertyOf ? [typed.propertyOf.owner] : []), ...passed].flatMap(
    ({ written, origin }) =>
      written ?? (ts.isMethodDeclaration(origin) ? [origin.type, ...origin.parameters.map((it) => it.type)] : []),
  );
  if (convention.jumps.some((it) => it.hasValue)) copied.push(dispatch.host?.type);
  if (editor.tries("move the types that the new code needs")) {
    // A type that is declared in a third file closes no cycle, and stays where its other users expect it.
    const inHost = copied.flatMap((it) => (it && fileOf(it) === fileOf(dispatch.subject) ? it : []));
    takeHelpersAlong(editor, moved, to, { copied: inHost, withTypes: true });
  }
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
