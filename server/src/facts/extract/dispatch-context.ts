// What the code around a dispatch says about it.
import { ts } from "../../syntax/compiler";
import { leavesAtEnd, type Arm, type Conditional } from "../../syntax/conditional";
import { innermost } from "../../syntax/transparent";
import { isAssignment } from "../../syntax/tree";
import { TAKES_LISTENER } from "../../vocabulary/member-names";
import type { Dispatch } from "../data/dispatches";
import { lastNameOf } from "./names";
import type { Tables } from "./tables";

export function settingOf(node: ts.Node): Dispatch["setting"] {
  for (let outer = node.parent; !ts.isSourceFile(outer); outer = outer.parent) {
    if (ts.isCatchClause(outer)) return "catch";
    if (ts.isWhileStatement(outer) || ts.isDoStatement(outer)) return "scan";
    if (ts.isForStatement(outer) && !outer.incrementor) return "scan";
    if (ts.isForOfStatement(outer) && outer.awaitModifier) return "listener";
    if (ts.isFunctionLike(outer)) return settingOfFunction(outer);
  }
  return undefined;
}

function settingOfFunction(routine: ts.SignatureDeclaration): Dispatch["setting"] {
  if ((routine as ts.FunctionLikeDeclaration).asteriskToken) return "scan";
  const taker = ts.isCallExpression(routine.parent) ? lastNameOf(routine.parent.expression) : "";
  if (taker === "catch") return "catch";
  return TAKES_LISTENER.test(taker) ? "listener" : undefined;
}

/** Beside the conditional, its function has only variables, loops around it, and a `return` or `throw`. */
export function isWholeFunction({ nodes }: Conditional): boolean {
  for (let inner = nodes[0]; !ts.isFunctionLike(inner); inner = inner.parent) {
    const { parent } = inner;
    if (ts.isSourceFile(parent) || ts.isIfStatement(parent) || ts.isCaseClause(parent)) return false;
    const others = ts.isBlock(parent) ? parent.statements.filter((it) => it !== inner && !nodes.includes(it)) : [];
    if (!others.every((it) => ts.isVariableStatement(it) || ts.isReturnStatement(it) || ts.isThrowStatement(it))) {
      return false;
    }
  }
  return true;
}

/** An earlier or enclosing condition passes the subject, or the object that has it, to a function such as a type guard. */
export function followsGuardCall({ nodes: [head], subject }: Conditional): boolean {
  const holder = ts.isPropertyAccessExpression(subject) ? innermost(subject.expression) : subject;
  const texts = [subject.getText(), holder.getText()];
  const passesSubject = (node: ts.Node): boolean =>
    (ts.isCallExpression(node) && node.arguments.some((argument) => texts.includes(argument.getText()))) ||
    ts.forEachChild(node, passesSubject) === true;
  for (let inner = head; !ts.isFunctionLike(inner) && !ts.isSourceFile(inner); inner = inner.parent) {
    const { parent, pos } = inner;
    const earlier = ts.isBlock(parent) ? parent.statements.filter(({ end }) => end <= pos) : [parent];
    if (earlier.some((it) => ts.isIfStatement(it) && passesSubject(it.expression))) return true;
  }
  return false;
}

/** An arm assigns a parameter, or a local variable that starts with a value, which the other cases then keep. */
export function hasPresetResult(conditional: Conditional, tables: Tables): boolean {
  return variablesAssignedBy(conditional, tables).some(
    (variable) =>
      !ts.isVariableDeclaration(variable) ||
      (variable.initializer !== undefined && !/^(undefined|null)$/.test(variable.initializer.getText())),
  );
}

/** The author wrote an empty answer for the other cases, or code further on that only they reach. */
export function providesForRest(conditional: Conditional, fallback: Arm | undefined, tables: Tables): boolean {
  if (fallback) {
    const last = "length" in fallback.body ? fallback.body.at(-1) : fallback.body;
    if (last && isEmptyAnswer(ts.isReturnStatement(last) ? last.expression : last)) return true;
  } else if (conditional.arms.every(({ body }) => "length" in body && leavesAtEnd(body))) {
    return isFollowedByCode(conditional.nodes.at(-1) ?? conditional.nodes[0]);
  }
  return variablesAssignedBy(conditional, tables).some(
    (variable) => ts.isVariableDeclaration(variable) && isEmptyAnswer(variable.initializer),
  );
}

/** `undefined` is not among them, since a forgotten case gives that too. */
function isEmptyAnswer(node: ts.Node | undefined): boolean {
  return (
    node !== undefined && (ts.isStringLiteralLike(node) ? node.text === "" : node.kind === ts.SyntaxKind.NullKeyword)
  );
}

function isFollowedByCode(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isBlock(parent) && parent.statements.at(-1) !== node) return true;
  return (ts.isBlock(parent) || ts.isIfStatement(parent)) && isFollowedByCode(parent);
}

function variablesAssignedBy({ arms }: Conditional, tables: Tables): ts.Node[] {
  return arms
    .flatMap(({ body }) => ("length" in body ? body : []))
    .flatMap((statement) => {
      const assignment = ts.isExpressionStatement(statement) ? statement.expression : undefined;
      const target = assignment && isAssignment(assignment) ? assignment.left : undefined;
      return (target && ts.isIdentifier(target) ? tables.scopes.localOf(target) : undefined) ?? [];
    });
}
