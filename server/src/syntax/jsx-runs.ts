import { readCaseTest, testSameSubject, type CaseTest } from "./case-test";
import { ts } from "./compiler";
import type { Arm, Conditional } from "./conditional";
import { innermost } from "./transparent";

interface Child {
  readonly node: ts.BinaryExpression;
  readonly test: CaseTest;
}

/** The children `{kind === "a" && <A />}` of one element, as a conditional for each subject that they test. */
export function jsxRunsIn({ children }: ts.JsxElement | ts.JsxFragment): Conditional[] {
  const runs: [Child, ...Child[]][] = [];
  for (const child of children.flatMap((it) => readChild(it) ?? [])) {
    const run = runs.find(([first]) => testSameSubject(first.test, child.test));
    if (run) run.push(child);
    else runs.push([child]);
  }
  return runs.map(([first, ...others]) => ({
    form: "if-sequence",
    nodes: [first.node, ...others.map(({ node }) => node)],
    subject: first.test.subject,
    by: first.test.by,
    isLoose: first.test.isLoose,
    arms: [first, ...others].map(armOf),
    fallback: undefined,
    following: [],
  }));
}

function readChild(child: ts.JsxChild): Child | undefined {
  const node = ts.isJsxExpression(child) && child.expression ? innermost(child.expression) : undefined;
  if (!node || !ts.isBinaryExpression(node)) return undefined;
  const test = node.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken ? readCaseTest(node.left) : undefined;
  return test && { node, test };
}

function armOf({ node, test: { labels, guards } }: Child): Arm {
  return { node, labels, guards, body: node.right, fallsThrough: true };
}
