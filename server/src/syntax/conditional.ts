import { readCaseTest, testSameSubject, type CaseTest } from "./case-test";
import { ts } from "./compiler";
import { innermost } from "./transparent";
import { nodeAt } from "./tree";

export interface Arm {
  /** The first `case` clause, the `if`, the ternary, or for a fallback the `else` branch. */
  readonly node: ts.Node;
  /** A fallback has labels only where `case` clauses share the body of `default`. */
  readonly labels: readonly ts.Expression[];
  readonly guards: readonly ts.Expression[];
  /** Statements, without the braces around them and the `break` that ends a clause; in a ternary, an expression. */
  readonly body: readonly ts.Statement[] | ts.Expression;
  /** Control can go on into the next clause of a switch, or to the next test of an `if-sequence`. */
  readonly fallsThrough: boolean;
}

/** One subject, tested case by case. */
export interface Conditional {
  /** In an `if-run` each `if` leaves before the next is tested; in an `if-sequence` some do not. */
  readonly form: "switch" | "switch-true" | "if-chain" | "if-run" | "if-sequence" | "ternary";
  /** The switch, the ternary, or each of the sibling `if` statements. */
  readonly nodes: readonly [ts.Node, ...ts.Node[]];
  readonly subject: ts.Expression;
  readonly by: CaseTest["by"];
  readonly isLoose: boolean;
  readonly arms: readonly Arm[];
  /** `default`, or the last `else`, which may be an `if` that tests something else. */
  readonly fallback: Arm | undefined;
  /** The rest of the block, which is the fallback in effect where every arm leaves. */
  readonly following: readonly ts.Statement[];
}

/** The conditional that starts at this node; none at a later `if` or ternary of one. It may have a single arm. */
export function readConditional(node: ts.Node): Conditional | undefined {
  if (ts.isSwitchStatement(node)) return readSwitch(node);
  if (ts.isIfStatement(node)) return readIfs(node);
  return ts.isConditionalExpression(node) ? readTernary(node) : undefined;
}

/** Whether control never reaches the end of these statements, as far as their last one shows. */
export function leavesAtEnd(statements: readonly ts.Statement[]): boolean {
  const last = statements.at(-1);
  if (!last) return false;
  if (ts.isBlock(last)) return leavesAtEnd(last.statements);
  if (ts.isIfStatement(last)) {
    return last.elseStatement !== undefined && leavesAtEnd([last.thenStatement]) && leavesAtEnd([last.elseStatement]);
  }
  if (ts.isTryStatement(last)) {
    return leavesAtEnd([last.tryBlock]) && (!last.catchClause || leavesAtEnd([last.catchClause.block]));
  }
  return ts.isReturnStatement(last) || ts.isThrowStatement(last) || ts.isBreakOrContinueStatement(last);
}

function readSwitch(node: ts.SwitchStatement): Conditional | undefined {
  const subject = innermost(node.expression);
  const arms: Arm[] = [];
  let fallback: Arm | undefined;
  let sharing: ts.CaseOrDefaultClause[] = [];
  for (const clause of node.caseBlock.clauses) {
    sharing.push(clause);
    const isLast = clause === node.caseBlock.clauses.at(-1);
    if (clause.statements.length === 0 && !isLast) continue;
    const arm: Arm = {
      node: sharing[0] ?? clause,
      labels: sharing.filter(ts.isCaseClause).map((shared) => shared.expression),
      guards: [],
      body: withoutClosingBreak(clause.statements),
      fallsThrough: !isLast && !leavesAtEnd(clause.statements),
    };
    if (sharing.some(ts.isDefaultClause)) fallback = arm;
    else arms.push(arm);
    sharing = [];
  }
  const following = statementsAfter(node);
  const read: Conditional = {
    form: "switch",
    nodes: [node],
    subject,
    by: "value",
    isLoose: false,
    arms,
    fallback,
    following,
  };
  return subject.kind === ts.SyntaxKind.TrueKeyword ? readLabelsAsTests(read) : read;
}

function readLabelsAsTests(read: Conditional): Conditional | undefined {
  const condition = read.arms[0]?.labels[0];
  const first = condition && readCaseTest(condition);
  if (!first) return undefined;
  let isLoose = false;
  const arms: Arm[] = [];
  for (const arm of read.fallback ? [...read.arms, read.fallback] : read.arms) {
    const tests = arm.labels.flatMap((label) => testOf(label, first) ?? []);
    const guards = tests.flatMap((test) => test.guards);
    if (tests.length < arm.labels.length || (guards.length > 0 && tests.length > 1)) return undefined;
    isLoose ||= tests.some((test) => test.isLoose);
    arms.push({ ...arm, labels: tests.flatMap((test) => test.labels), guards });
  }
  const fallback = read.fallback && arms.pop();
  return { ...read, form: "switch-true", subject: first.subject, by: first.by, isLoose, arms, fallback };
}

interface IfChain {
  readonly links: readonly { readonly node: ts.IfStatement; readonly test: CaseTest }[];
  readonly otherwise: ts.Statement | undefined;
}

function readIfs(head: ts.IfStatement): Conditional | undefined {
  const first = readCaseTest(head.expression);
  if (!first || continuesEarlierIf(head, first)) return undefined;
  const nodes: [ts.Node, ...ts.Node[]] = [head];
  const following = statementsAfter(head);
  const arms: Arm[] = [];
  let isLoose = false;
  let chain = readIfChain(head, first);
  for (;;) {
    const next = chain.otherwise ? undefined : following[nodes.length - 1];
    const nextChain = readIfChain(next, first);
    const goesOn = next !== undefined && nextChain.links.length > 0;
    for (const { node, test } of chain.links) {
      const body = unbraced([node.thenStatement]);
      arms.push({ node, labels: test.labels, guards: test.guards, body, fallsThrough: goesOn && !leavesAtEnd(body) });
      isLoose ||= test.isLoose;
    }
    if (!goesOn) break;
    nodes.push(next);
    chain = nextChain;
  }
  const run = arms.some((arm) => arm.fallsThrough) ? "if-sequence" : "if-run";
  return {
    form: nodes.length === 1 ? "if-chain" : run,
    nodes,
    subject: first.subject,
    by: first.by,
    isLoose,
    arms,
    fallback: chain.otherwise && fallbackOf(chain.otherwise, unbraced([chain.otherwise])),
    following: following.slice(nodes.length - 1),
  };
}

function readIfChain(start: ts.Statement | undefined, like: CaseTest): IfChain {
  const links: IfChain["links"][number][] = [];
  let node = start;
  while (node && ts.isIfStatement(node)) {
    const test = testOf(node.expression, like);
    if (!test) break;
    links.push({ node, test });
    node = node.elseStatement && soleIfIn(node.elseStatement, like);
  }
  return { links, otherwise: node };
}

/** `else { if ... }` is `else if` with more braces. */
function soleIfIn(branch: ts.Statement, like: CaseTest): ts.Statement {
  const [only, another] = ts.isBlock(branch) ? branch.statements : [];
  return only && !another && ts.isIfStatement(only) && testOf(only.expression, like) ? only : branch;
}

function continuesEarlierIf(node: ts.IfStatement, test: CaseTest): boolean {
  const branch = ts.isBlock(node.parent) && node.parent.statements.length === 1 ? node.parent : node;
  if (ts.isIfStatement(branch.parent) && branch.parent.elseStatement === branch) {
    return testOf(branch.parent.expression, test) !== undefined;
  }
  const siblings = siblingsOf(node);
  const earlier = readIfChain(siblings[siblings.indexOf(node) - 1], test);
  return earlier.links.length > 0 && !earlier.otherwise;
}

function readTernary(head: ts.ConditionalExpression): Conditional | undefined {
  const first = readCaseTest(head.condition);
  if (!first || continuesEarlierTernary(head, first)) return undefined;
  const arms: Arm[] = [];
  let isLoose = false;
  let rest: ts.Expression = head;
  for (let node: ts.Expression = head; ts.isConditionalExpression(node); node = unparenthesised(rest)) {
    const test = testOf(node.condition, first);
    if (!test) break;
    arms.push({ node, labels: test.labels, guards: test.guards, body: node.whenTrue, fallsThrough: false });
    isLoose ||= test.isLoose;
    rest = node.whenFalse;
  }
  const { subject, by } = first;
  return {
    form: "ternary",
    nodes: [head],
    subject,
    by,
    isLoose,
    arms,
    fallback: fallbackOf(rest, rest),
    following: [],
  };
}

function continuesEarlierTernary(node: ts.ConditionalExpression, test: CaseTest): boolean {
  let branch: ts.Node = node;
  while (ts.isParenthesizedExpression(branch.parent)) branch = branch.parent;
  const outer = branch.parent;
  return ts.isConditionalExpression(outer) && outer.whenFalse === branch && testOf(outer.condition, test) !== undefined;
}

function unparenthesised(node: ts.Expression): ts.Expression {
  return ts.isParenthesizedExpression(node) ? unparenthesised(node.expression) : node;
}

function testOf(condition: ts.Expression, like: CaseTest): CaseTest | undefined {
  const test = readCaseTest(condition);
  return test && testSameSubject(test, like) ? test : undefined;
}

function fallbackOf(node: ts.Node, body: Arm["body"]): Arm {
  return { node, labels: [], guards: [], body, fallsThrough: false };
}

function withoutClosingBreak(statements: readonly ts.Statement[]): readonly ts.Statement[] {
  const trimmed = (list: readonly ts.Statement[]): readonly ts.Statement[] => {
    const last = list.at(-1);
    return last && ts.isBreakStatement(last) && !last.label ? list.slice(0, -1) : list;
  };
  return trimmed(unbraced(trimmed(statements)));
}

export function unbraced(statements: readonly ts.Statement[]): readonly ts.Statement[] {
  const [only, another] = statements;
  return only && !another && ts.isBlock(only) ? only.statements : statements;
}

function siblingsOf({ parent }: ts.Statement): readonly ts.Statement[] {
  const holdsStatements =
    ts.isBlock(parent) ||
    ts.isSourceFile(parent) ||
    ts.isModuleBlock(parent) ||
    ts.isCaseClause(parent) ||
    ts.isDefaultClause(parent);
  return holdsStatements ? parent.statements : [];
}

export function statementsAfter(statement: ts.Statement): readonly ts.Statement[] {
  const siblings = siblingsOf(statement);
  return siblings.slice(siblings.indexOf(statement) + 1);
}

/** The `switch`, `if` or ternary whose test is at the offset. */
export function headAt(source: ts.SourceFile, offset: number): ts.Node | undefined {
  return ts.findAncestor(nodeAt(source, offset), (node) => offset <= headEndOf(node));
}

function headEndOf(node: ts.Node): number {
  if (ts.isConditionalExpression(node)) return node.condition.end;
  if (ts.isSwitchStatement(node)) return node.caseBlock.pos;
  return ts.isIfStatement(node) ? node.thenStatement.pos : -1;
}

export function isBareExit(node: ts.Node): node is ts.BreakOrContinueStatement | ts.ReturnStatement {
  return ts.isBreakOrContinueStatement(node) || (ts.isReturnStatement(node) && !node.expression);
}
