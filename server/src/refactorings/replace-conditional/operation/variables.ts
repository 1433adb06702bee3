import type { Compilation } from "../../../analysis/compilation";
import { isCalledAtOnce, mayRunLater, usesOfVariable } from "../../../analysis/flow/data-flow";
import { awaitsIn, findInPlace, tryAround } from "../../../analysis/flow/exits";
import { Refusal } from "../../../analysis/refusal";
import { ts } from "../../../syntax/compiler";
import { findAll, isWithin, isWritten, withinAny } from "../../../syntax/tree";
import { type Branch, type Dispatch, nodesOf, statementsOf } from "../dispatch";
import { letsOtherCodeRun, type Risk } from "../stability";
import type { Variable } from "./input";

/** Whether code that the function at `here` may call, or wait for, can touch the variable. */
export function isSeenByClosures(
  code: Compilation,
  { declaration, isLocal }: Pick<Variable, "declaration" | "isLocal">,
  here: ts.Node,
  touches: (use: ts.Node) => boolean = () => true,
): boolean {
  const owner = executingFunctionOf(declaration);
  const uses = usesOfVariable(code, declaration).filter(touches);
  if (!isLocal || executingFunctionOf(here) !== owner) return uses.length > 0;
  return uses.some((use) => executingFunctionOf(use) !== owner);
}

/**
 * The function whose call runs this node. A callback of `map` or `forEach` counts as part of the function around it.
 */
function executingFunctionOf(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(node.parent, (it) => ts.isFunctionLike(it) && !isCalledAtOnce(it));
}

/**
 * The method gets the variable's value as an argument, and the call site assigns the result afterwards. Refuses if
 * other code could notice the difference.
 */
export function checkCopying(
  code: Compilation,
  dispatch: Dispatch,
  branches: readonly Branch[],
  variable: Variable,
  risk: Risk,
): void {
  const { name, declaration, references } = variable;
  const [head] = dispatch.nodes;
  const nodes = nodesOf(branches);
  if (variable.isLocal && declaration.pos > head.pos && !ts.isFunctionDeclaration(declaration)) {
    throw new Refusal(
      `An arm uses \`${name}\`, which is declared in another arm or after the conditional, so it cannot be passed to the moved code. Declare it before the conditional first`,
      declaration,
    );
  }
  const writes = references.filter(isWritten);
  const kept = references.find((it) => mayRunLater(it, nodes));
  const isSetLater = (use: ts.Node): boolean =>
    isWritten(use) && !ts.isForStatement(declaration.parent.parent) && mayFollow(use, head, declaration);
  if (kept && (writes.length > 0 || usesOfVariable(code, declaration).some(isSetLater))) {
    throw new Refusal(
      `A function in an arm keeps \`${name}\`, which changes afterwards, and the moved function would see only the old value. Keep the value in a property of an object first`,
      kept,
    );
  }
  const isMoved = withinAny(nodes);
  const isSetByOthers = isSeenByClosures(code, variable, head, (use) => isWritten(use) && !isMoved(use));
  if (!isSetByOthers && writes.length === 0) return;
  const all = new Set<ts.Node>(references);
  for (const branch of branches) {
    const own = nodesOf([branch]);
    const mentioned = own.flatMap((node) => findAll(node, (it): it is ts.Node => all.has(it)));
    const [read] = mentioned.filter((it) => !isWritten(it) || !/^=$/.test(operatorAt(it)));
    const before = own.filter((node) => node.pos <= (mentioned.at(-1)?.pos ?? -1));
    if (read && isSetByOthers && letsOtherCodeRun(code, before)) {
      risk(
        {
          problem: `Other code may change \`${name}\` while an arm runs`,
          effect: "the moved arm will go on using the old value",
          advice: "Keep the value in a property of an object first",
        },
        read,
      );
    }
    const write = mentioned.find(isWritten);
    const after = write ? whatRunsAfter(write, own) : [];
    if (write && isVisibleMidway(code, variable, head, after)) {
      risk(
        {
          problem: `Other code may read \`${name}\` before the arm that sets it has ended`,
          effect: "that code will see the old value until the arm ends",
          advice: "Keep the value in a property of an object first",
        },
        write,
      );
    }
  }
}

function operatorAt({ parent }: ts.Node): string {
  return ts.isBinaryExpression(parent) ? parent.operatorToken.getText() : "";
}

function mayFollow(use: ts.Node, head: ts.Node, declaration: ts.Node): boolean {
  const loop = ts.findAncestor(head, (it) => ts.isIterationStatement(it, false) && isWithin(use, it));
  return (
    use.pos > head.pos ||
    executingFunctionOf(use) !== executingFunctionOf(head) ||
    (!!loop && !isWithin(declaration, loop))
  );
}

/** The statements of a branch that may run after a write in it, and any loop that holds it. */
function whatRunsAfter(write: ts.Node, nodes: readonly ts.Node[]): ts.Node[] {
  const after = nodes.filter((node) => node.pos > write.pos);
  for (let node = write; !nodes.includes(node); node = node.parent) {
    const { parent } = node;
    if (ts.isIterationStatement(parent, false) || ts.isFunctionLike(parent)) after.push(parent);
    else if (ts.isBlock(parent) || ts.isCaseClause(parent)) {
      after.push(...parent.statements.filter((it) => it.pos > node.pos));
    }
  }
  return after;
}

function isVisibleMidway(code: Compilation, variable: Variable, head: ts.Node, after: readonly ts.Node[]): boolean {
  const isInterrupted = letsOtherCodeRun(code, after);
  if (isInterrupted && isSeenByClosures(code, variable, head)) return true;
  const mayThrow = isInterrupted || awaitsIn(after).length + findInPlace(after, ts.isThrowStatement).length > 0;
  const handler = tryAround(head);
  const outlivesThrow = handler ? !isWithin(variable.declaration, handler) : isSeenByClosures(code, variable, head);
  return mayThrow && outlivesThrow;
}

/** The `let x;` beside the conditional, if only the moving arms use that variable. Each method can then have its own. */
export function armOnlyDeclarationOf(
  code: Compilation,
  { nodes: [head], fallback }: Dispatch,
  branches: readonly Branch[],
  { declaration }: Variable,
): ts.Node | undefined {
  const statement = soleLetBeside(head, declaration);
  if (!statement || (ts.hasOnlyExpressionInitializer(declaration) && declaration.initializer)) return undefined;
  const staying = branches.includes(fallback) ? [] : nodesOf([fallback]);
  const isInMovingBody = withinAny(branches.flatMap(statementsOf).filter((it) => !staying.includes(it)));
  return usesOfVariable(code, declaration).every(isInMovingBody) ? statement : undefined;
}

/** The statement that declares this variable alone, with `let`, in the block of `head`. */
export function soleLetBeside(head: ts.Node, declaration: ts.Declaration): ts.Node | undefined {
  const { parent: list } = declaration;
  const isAlone = ts.isVariableDeclarationList(list) && list.declarations.length === 1 && list.flags & ts.NodeFlags.Let;
  return isAlone && ts.isBlock(head.parent) && list.parent.parent === head.parent ? list.parent : undefined;
}
