// When an `await` moves into a method, the host resumes one microtask later than before, and other tasks can run in
// between.
import type { Compilation } from "../../../analysis/compilation";
import { assignmentIn, freeVariablesOf } from "../../../analysis/flow/data-flow";
import { effectsOf } from "../../../analysis/flow/effects";
import { awaitsIn, canComplete, exitsOf, tryAround, yieldsIn } from "../../../analysis/flow/exits";
import { ts } from "../../../syntax/compiler";
import { isLogging } from "../../../syntax/stubs";
import { outermost } from "../../../syntax/transparent";
import { hasModifier, isConstant, isWithin, isWritten } from "../../../syntax/tree";
import { type Branch, type Dispatch, nodesOf, runsOnIntoNext, statementsOf } from "../dispatch";
import { endingsOf } from "./hoisting";
import type { ReturnConvention } from "./return-convention";
import { isSeenByClosures } from "./variables";

/** A place that runs after an arm has waited, and touches something that another task could touch too. */
export function sharedAccessAfterWaiting(
  code: Compilation,
  { host, nodes }: Dispatch,
  branches: readonly Branch[],
  { outputs, hoisted }: ReturnConvention,
): ts.Node | undefined {
  const isAsync = !host || hasModifier(host, ts.SyntaxKind.AsyncKeyword);
  const waits = (branch: Branch): boolean => {
    const own = nodesOf([branch]);
    return isAsync && awaitsIn(own).length + yieldsIn(own).length > 0;
  };
  const waiting = branches.filter(waits);
  if (waiting.length === 0) return undefined;
  const goesOn = (branch: Branch): boolean =>
    canComplete(code.checker, statementsOf(branch)) || !exitsOf(statementsOf(branch)).every(ts.isReturnStatement);
  const last = nodes.at(-1) ?? nodes[0];
  const later = [...(waiting.some(goesOn) ? codeAfter(last) : []), ...handlersAround(last)];
  const results = [...outputs.flatMap((it) => it.references), ...(hoisted?.mentions ?? [])];
  return firstSharedAccess(code, [...results, ...later], host ?? last.getSourceFile(), last);
}

/**
 * The `await` expressions of the arms, if each is the last thing that its arm does. A method can then return the promise,
 * and the host awaits the very one that it did.
 */
export function closingAwaitsOf(
  code: Compilation,
  dispatch: Dispatch,
  branches: readonly Branch[],
  convention: ReturnConvention,
): ts.AwaitExpression[] | undefined {
  const closing = branches.flatMap((branch) => {
    if (runsOnIntoNext(dispatch, branch)) return [];
    return endingsOf(statementsOf(branch)).flatMap((it) => (it && resultGivenBy(it, branch, convention)) ?? []);
  });
  const isPlainPromise = ({ expression }: ts.AwaitExpression): boolean =>
    code.checker.getTypeAtLocation(expression).getSymbol()?.name === "Promise";
  const awaits = closing
    .filter(ts.isAwaitExpression)
    .filter((it) => isPlainPromise(it) && tryAround(it) === tryAround(dispatch.nodes[0]));
  const isClosing = (node: ts.Node): boolean => awaits.some((it) => it === node);
  const isAlwaysLast = (branch: Branch): boolean =>
    awaitsIn(nodesOf([branch])).every(
      (node) => isClosing(node) && endingsOf(statementsOf(branch)).some((it) => it && isWithin(node, it)),
    );
  // If the method also returns plain results, the call site cannot reliably tell them from a promise, so every path has
  // to await.
  const isPromiseRecognisable = convention.kind === "nothing" || alwaysWait(branches, awaits);
  return isPromiseRecognisable && yieldsIn(nodesOf(branches)).length === 0 && branches.every(isAlwaysLast)
    ? awaits
    : undefined;
}

/** Whether every path through the branches ends in one of these awaits. */
export function alwaysWait(branches: readonly Branch[], awaits: readonly ts.Node[]): boolean {
  return branches.map(statementsOf).every((statements) => {
    const endings = endingsOf(statements);
    const leavesEarly = exitsOf(statements).some((exit) => !endings.some((it) => it?.end === exit.pos));
    return !leavesEarly && endings.every((ending) => ending && awaits.some((it) => isWithin(it, ending)));
  });
}

/** The expression in an arm's last statement that its method returns, or could return. */
function resultGivenBy(
  statement: ts.Statement,
  branch: Branch,
  { kind, outputs, hoisted }: ReturnConvention,
): ts.Node | undefined {
  if (kind === "nothing") return ts.isExpressionStatement(statement) ? statement.expression : undefined;
  if (kind === "operand") return hoisted?.operands.get(statement);
  const [output, another] = kind === "outputs" ? outputs : [];
  const endings = endingsOf(statementsOf(branch)).flatMap((it) => (it && assignmentIn(it)) ?? []);
  const isClosing = (write: ts.Node): boolean =>
    endings.some((it) => it.left === write && it.operatorToken.kind === ts.SyntaxKind.EqualsToken);
  const writes = output?.references.filter(
    (it) => isWritten(it) && nodesOf([branch]).some((node) => isWithin(it, node)),
  );
  const assignment = assignmentIn(statement);
  return !another && writes?.every(isClosing) && writes.some((it) => it === assignment?.left)
    ? assignment?.right
    : undefined;
}

function firstSharedAccess(
  code: Compilation,
  nodes: readonly ts.Node[],
  scope: ts.Node,
  here: ts.Node,
): ts.Node | undefined {
  const { acts, opaque, reads } = effectsOf(code, nodes, scope);
  const captured = freeVariablesOf(code, nodes).find(
    (it) =>
      !isConstant(it.declaration) &&
      isSeenByClosures(code, it, here, it.references.some(isWritten) ? undefined : isWritten),
  );
  return acts ?? opaque ?? reads ?? captured?.references[0];
}

/** What may run in the same function once the node has completed. A loop around it runs again as a whole. */
function codeAfter(last: ts.Node): ts.Node[] {
  const after: ts.Node[] = [];
  for (let node = outermost(last); !ts.isFunctionLike(node) && !ts.isSourceFile(node); node = node.parent) {
    const { parent } = node;
    const isKeptAsItIs =
      ts.isReturnStatement(parent) ||
      ts.isExpressionStatement(parent) ||
      ts.isFunctionLike(parent) ||
      (ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name));
    if (ts.isReturnStatement(node) && node !== last) break;
    if ((ts.isExpression(node) && !isKeptAsItIs) || ts.isIterationStatement(parent, false)) after.push(parent);
    else if (ts.isCaseBlock(parent)) after.push(...parent.clauses.filter((it) => it.pos > node.pos));
    else if (ts.isVariableDeclarationList(parent)) after.push(...parent.declarations.filter((it) => it.pos > node.pos));
    else if ("statements" in parent) after.push(...(parent as ts.Block).statements.filter((it) => it.pos > node.pos));
  }
  return after;
}

/** The `catch` and `finally` blocks that an arm's failure or return reaches, and what follows a caught failure. */
function handlersAround(last: ts.Node): ts.Node[] {
  const handlers: ts.Node[] = [];
  for (let node = last; !ts.isFunctionLike(node) && !ts.isSourceFile(node); node = node.parent) {
    const { parent } = node;
    if (!ts.isTryStatement(parent) || node === parent.finallyBlock) continue;
    if (node === parent.tryBlock && parent.catchClause) {
      // A failure that is only logged is reported a microtask later, which no other task can depend on.
      const work = parent.catchClause.block.statements.filter(
        (it) => !ts.isExpressionStatement(it) || !isLogging(it.expression),
      );
      handlers.push(...work, ...codeAfter(parent));
    }
    if (parent.finallyBlock) handlers.push(parent.finallyBlock);
  }
  return handlers;
}
