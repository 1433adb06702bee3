import type { Compilation } from "../../analysis/compilation";
import { leakOf } from "../../analysis/flow/data-flow";
import { canComplete, exitsOf, findInPlace, targetOfExit } from "../../analysis/flow/exits";
import { Refusal } from "../../analysis/refusal";
import { ts } from "../../syntax/compiler";
import { type Arm, type Conditional, isBareExit, leavesAtEnd } from "../../syntax/conditional";
import { describeHost } from "../../syntax/describe";
import { isLogging } from "../../syntax/stubs";
import { findAll } from "../../syntax/tree";
import { instanceTestedBy } from "./locate";

/** What one case does, with fall-through spelled out. */
export interface Branch {
  readonly labels: readonly ts.Expression[];
  readonly guards: readonly ts.Expression[];
  /** Its own arm, and then those that it falls into. */
  readonly arms: readonly Arm[];
}

/**
 * The branches whose labels match one class or code, in order. The first whose guards hold runs. In a sequence of `if`
 * statements, later ones may run too.
 */
export type MatchedBranches = readonly Branch[];

/** A conditional that is to be replaced, with its arms grouped into branches. */
export interface Dispatch {
  readonly conditional: Conditional;
  /** The statements, or the ternary, that the call replaces. */
  readonly nodes: readonly [ts.Node, ...ts.Node[]];
  /** The code, or the object whose class is tested. */
  readonly subject: ts.Expression;
  /** `exact-class` is a test of `constructor`, which unlike `instanceof` does not match subclasses. */
  readonly by: "value" | "class" | "exact-class";
  readonly branches: readonly Branch[];
  /** What runs if no branch matches. Its `arms` are empty if nothing does. */
  readonly fallback: Branch;
  readonly host: ts.SignatureDeclaration | undefined;
}

const LONGEST_REST = 6;

/** Many statements after a conditional, nested ones included, are the main work of the function and not its default case. */
function isLong(rest: readonly ts.Node[]): boolean {
  return rest.flatMap((it) => findAll(it, ts.isStatement)).filter((it) => !ts.isBlock(it)).length > LONGEST_REST;
}

export function dispatchOf(conditional: Conditional): Dispatch {
  const { arms, fallback, nodes, form } = conditional;
  const inOrder = fallback ? [...arms, fallback].sort((a, b) => a.node.pos - b.node.pos) : arms;
  const successors = new Map(inOrder.map((arm, index) => [arm, inOrder[index + 1]]));
  const reachedFrom = (arm: Arm): Arm[] => {
    const next = form === "if-sequence" ? fallback : successors.get(arm);
    return arm.fallsThrough && next ? [arm, ...reachedFrom(next)] : [arm];
  };
  const branchOf = (arm: Arm): Branch => ({ labels: arm.labels, guards: arm.guards, arms: reachedFrom(arm) });
  const instance = instanceTestedBy(conditional);
  return {
    conditional,
    nodes,
    subject: instance ?? conditional.subject,
    by: instance && conditional.by === "value" ? "exact-class" : conditional.by,
    branches: arms.map(branchOf),
    fallback: fallback ? branchOf(fallback) : { labels: [], guards: [], arms: [] },
    host: ts.findAncestor(nodes[0], ts.isFunctionLike),
  };
}

/**
 * If every branch returns or throws, the rest of the block runs only when none matches. Makes that rest the fallback,
 * if it can move.
 */
export function withRestAsFallback(code: Compilation, dispatch: Dispatch): Dispatch {
  const rest = restOf(code, dispatch);
  const [node] = rest;
  if (!node || isLong(rest) || hookCalledIn(rest) || leakOf(code, rest)) return dispatch;
  const arm: Arm = { node, labels: [], guards: [], body: rest, fallsThrough: false };
  return { ...dispatch, nodes: [...dispatch.nodes, ...rest], fallback: { labels: [], guards: [], arms: [arm] } };
}

/**
 * Makes the rest of the block the fallback only if it just throws. The `throw` then becomes a guard before the call,
 * which reads better.
 */
export function withClosingThrow(code: Compilation, dispatch: Dispatch): Dispatch {
  const whole = withRestAsFallback(code, dispatch);
  return onlyFails(code, whole.fallback) ? whole : dispatch;
}

/** The statements after the conditional, if they run only where nothing matched. */
export function restOf({ checker }: Compilation, { conditional, branches, fallback, nodes }: Dispatch): ts.Statement[] {
  const leaves = (branch: Branch): boolean =>
    !canComplete(checker, statementsOf(branch)) && !breakOutOf(nodes[0], branch);
  if (fallback.arms.length > 0 || !branches.every(leaves)) return [];
  const rest = conditional.following;
  const last = rest.at(-1);
  return last && ts.isBreakStatement(last) && !last.label ? rest.slice(0, -1) : [...rest];
}

export function breakOutOf(head: ts.Node, branch: Branch): ts.Node | undefined {
  return exitsOf(statementsOf(branch)).find((exit) => targetOfExit(exit) === head);
}

export function statementsOf(branch: Branch): ts.Statement[] {
  return branch.arms.flatMap(({ body }) => ("kind" in body ? [] : body));
}

/** What the branch runs, without a `break` or bare `return` at its end, and without code that is never reached. */
export function stepsOf({ arms }: Branch): ts.Node[] {
  const steps = arms.flatMap<ts.Node>((arm) => arm.body);
  const end = steps.findIndex((it) => isBareExit(it) || ts.isReturnStatement(it) || ts.isThrowStatement(it));
  const isDead = end >= 0 && steps.slice(end + 1).every(isBareExit);
  return (isDead ? steps.slice(0, end + 1) : steps).filter((it) => !isBareExit(it) || ts.isContinueStatement(it));
}

/** The guards, statements and expressions of the branches, each once. */
export function nodesOf(branches: readonly Branch[]): ts.Node[] {
  const nodes = branches.flatMap((branch): ts.Node[] => [
    ...branch.guards,
    ...branch.arms.flatMap<ts.Node>((arm) => arm.body),
  ]);
  return [...new Set(nodes)];
}

export function matchedBranchesOf(dispatch: Dispatch, matches: (label: ts.Expression) => boolean): MatchedBranches {
  return branchesThatRun(
    dispatch,
    dispatch.branches.filter((branch) => branch.labels.some(matches)),
  );
}

/** `met` are the branches whose labels match. A later one may be shadowed, and after guards the fallback may run. */
export function branchesThatRun(dispatch: Dispatch, met: readonly Branch[]): MatchedBranches {
  if (met[1] && met.slice(0, -1).some((branch) => runsOnIntoNext(dispatch, branch))) {
    if (!dispatch.nodes.some((node) => ts.isIfStatement(node) && node.elseStatement)) return met;
    throw new Refusal(
      `Two of the \`if\` statements in ${describeHost(dispatch.subject)} run for the same case, and one call can run only one arm. Merge them first`,
      met[1].labels[0],
    );
  }
  const last = met.findIndex((branch) => branch.guards.length === 0);
  return last < 0 ? [...met, dispatch.fallback] : met.slice(0, last + 1);
}

/** In a sequence of independent `if` statements, the next one is tested whether or not this one ran. */
export function runsOnIntoNext({ conditional }: Dispatch, branch: Branch): boolean {
  return conditional.form === "if-sequence" && branch.arms[0]?.fallsThrough === true;
}

export function areSameBranches(first: MatchedBranches, second: MatchedBranches): boolean {
  return first.length === second.length && first.every((branch, index) => branch === second[index]);
}

/** Whether the branch does nothing but report that the case is unknown, and throw. */
export function onlyFails({ checker }: Compilation, branch: Branch): boolean {
  const nodes = nodesOf([branch]);
  const last = nodes.at(-1);
  const prepares = (node: ts.Node): boolean =>
    ts.isVariableStatement(node) || (ts.isExpressionStatement(node) && isLogging(node.expression));
  if (!last || !nodes.slice(0, -1).every(prepares)) return false;
  const result = ts.isReturnStatement(last) || ts.isExpressionStatement(last) ? last.expression : last;
  if (!result || !ts.isExpression(result)) return ts.isThrowStatement(last);
  return (checker.getTypeAtLocation(result).flags & ts.TypeFlags.Never) !== 0;
}

/** Whether the branch does more than leave or report an unknown case. */
export function doesWork(code: Compilation, branch: Branch): boolean {
  return !nodesOf([branch]).every(isBareExit) && !onlyFails(code, branch);
}

export function hookCalledIn(nodes: readonly ts.Node[]): ts.CallExpression | undefined {
  return findInPlace(nodes, ts.isCallExpression).find((call) =>
    /^(React\.)?use[A-Z]\w*$/.test(call.expression.getText()),
  );
}

export function reasonAgainstHook({ expression }: ts.CallExpression): string {
  return `An arm calls the hook \`${expression.getText()}\`, which must stay in its component. Move that call above the conditional first`;
}

/** `if (bird instanceof Kiwi) return;` before the main work of a function. */
export function skipsLongRest({ branches: [branch, another], fallback, conditional }: Dispatch): boolean {
  const isSkip = branch !== undefined && !another && fallback.arms.length === 0 && leavesAtEnd(statementsOf(branch));
  return isSkip && (isLong(conditional.following) || hookCalledIn(conditional.following) !== undefined);
}
