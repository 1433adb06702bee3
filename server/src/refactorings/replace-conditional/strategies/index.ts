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
import { holderOf } from "../operation/narrowed";
import type { Setting } from "../operation/operation";
import { chosenAmong, lookalikesOf, moveAlong } from "../siblings";
import type { Risk } from "../stability";
import { narrowedInputOf } from "./case-types";
import { codeTypeOf, type CodeType } from "./codes";
import { type Role, roleOf, type Unmatched, unmatchedOptionsOf } from "./roles";
import { writeStrategies } from "./write";

/** Makes one strategy for each code, with a method for this conditional and for each sibling that can move along. */
export function planStrategies(editor: Editor, dispatch: Dispatch, choices: Choices): void {
  const { code } = editor;
  const [head] = dispatch.nodes;
  const codeType = codeTypeOf(code, dispatch);
  const file = choices.to ?? fileOf(head);
  const owner = file === fileOf(head) ? ts.findAncestor(head, ts.isClassLike) : undefined;
  const settingFor = ({ nodes }: Dispatch, risk: Risk, inside: Setting["inside"] = "can"): Setting => ({
    inside: owner !== undefined && ts.findAncestor(nodes[0], ts.isClassLike) === owner ? inside : "cannot",
    canName: ({ declaration }) => fileOf(declaration) === file,
    risk,
  });
  const ownSetting = settingFor(dispatch, (reason, where) => editor.risk(reason, where));

  const alike = lookalikesOf(editor, dispatch).filter((other) => isOnSameType(code, dispatch, other, codeType));
  const optionsOf = (it: Dispatch): Unmatched[] => unmatchedOptionsOf(code, it, codeType);
  const [best = "stays", second] = optionsOf(dispatch);
  const isWorthMoving = (it: Dispatch): boolean =>
    !isTable(it) && !isOnContainer(code, it) && (best === "none" || !optionsOf(it).includes("none"));
  const siblings = chosenAmong(editor, dispatch, alike, choices.members, isWorthMoving);
  const canAllMove = (): boolean =>
    siblings.every((it) => optionsOf(it).includes("moves")) && editor.tries("make a default strategy");
  const unmatched = best === "moves" && second !== undefined && !canAllMove() ? second : best;

  const roles: [Role, ...Role[]] = [roleOf(code, dispatch, unmatched, ownSetting)];
  moveAlong(editor, dispatch, siblings, choices.members !== undefined, (other, risk) => {
    if (!optionsOf(other).includes(unmatched)) {
      throw new Refusal("It treats unknown cases in another way", other.nodes[0]);
    }
    const role = roleOf(code, other, unmatched, settingFor(other, risk));
    checkFit(role, roles, owner);
    roles.push(role);
  });
  // Once the strategies stand inside the class, each may as well take the host. Any risk has been weighed by now.
  const inside = ({ original }: Role): Role =>
    roleOf(
      code,
      original,
      unmatched,
      settingFor(original, () => undefined, "will"),
    );
  const [first, ...others] = roles;
  const isInside = roles.some((role) => role.operation.insider);
  const settled = (role: Role): Role => (isInside ? inside(role) : withHelpersMoved(editor, role, unmatched, file));
  writeStrategies(editor, { roles: [settled(first), ...others.map(settled)], codeType, unmatched, choices });
}

/** Moves the helpers that only these arms use to the strategies' file, so that they need not be passed as arguments. */
function withHelpersMoved(editor: Editor, role: Role, unmatched: Unmatched, to: FilePath): Role {
  const { dispatch, branches, inputs } = role.operation;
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
  return { ...role, operation: { ...role.operation, inputs: passed } };
}

/** The same named type, or else the same field. */
function isOnSameType(code: Compilation, dispatch: Dispatch, other: Dispatch, codeType: CodeType): boolean {
  const own = codeTypeOf(code, other);
  const isSameKind = (own.members === undefined) === (codeType.members === undefined);
  if (other.by !== "value" || !isSameKind || !code.checker.isTypeAssignableTo(own.typed.type, codeType.typed.type)) {
    return false;
  }
  if (codeType.members) return own.key.type === codeType.key.type;
  const [field] = holderOf(code, dispatch.subject) ? declarationsAt(code, dispatch.subject) : [];
  if (field && declarationsAt(code, other.subject).includes(field)) return true;
  const isNamesake = other.subject.getText() === dispatch.subject.getText();
  return isNamesake && fileOf(other.subject) === fileOf(dispatch.subject) && own.typed.type === codeType.typed.type;
}

/** Arms that only name a constant read best side by side. */
function isTable({ branches }: Dispatch): boolean {
  return nodesOf(branches).every((node) => {
    const value = ts.isReturnStatement(node) ? node.expression : node;
    return value !== undefined && isLiteralValue(value);
  });
}

/** Two conditionals on an `Option<T>` or a `Result<T>` have no subject in common. */
function isOnContainer(code: Compilation, { subject }: Dispatch): boolean {
  const holder = holderOf(code, subject)?.object;
  return holder !== undefined && code.checker.getTypeAtLocation(holder).aliasTypeArguments !== undefined;
}

function checkFit(role: Role, others: readonly Role[], owner: ts.Node | undefined): void {
  const operations = [...others, role].map((it) => it.operation);
  const [head] = role.operation.dispatch.nodes;
  if (new Set(operations.flatMap((it) => narrowedInputOf(it)?.typed.type ?? [])).size > 1) {
    throw new Refusal("It narrows a value of another type", head);
  }
  const isAllInside = operations.every((it) => owner && isWithin(it.dispatch.nodes[0], owner));
  if (operations.some((it) => it.insider) && !isAllInside) {
    throw new Refusal("The strategies would have to be private to a class that not all the conditionals are in", head);
  }
}
