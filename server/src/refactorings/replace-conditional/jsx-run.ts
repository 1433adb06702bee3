// A run of `{kind === "a" && <A />}` becomes one child, like a ternary without a last branch. React tells children
// apart by their position and tag, so the run must render the same when its children share one position.
import { ts } from "../../syntax/compiler";
import type { Conditional } from "../../syntax/conditional";
import { jsxRunsIn } from "../../syntax/jsx-runs";
import { innermost } from "../../syntax/transparent";
import { nodeAt } from "../../syntax/tree";

/** The run whose first test is at the offset. */
export function jsxRunAt(source: ts.SourceFile, offset: number): Conditional | undefined {
  const parent = ts.findAncestor(nodeAt(source, offset), ts.isJsxExpression)?.parent;
  if (!parent || !isParent(parent)) return undefined;
  const run = jsxRunsIn(parent).find(
    ({ nodes: [first] }) => ts.isBinaryExpression(first) && first.pos <= offset && offset <= first.left.end,
  );
  return run && { ...run, form: "ternary", arms: run.arms.map((arm) => ({ ...arm, fallsThrough: false })) };
}

export function isJsxRun({ nodes }: Pick<Conditional, "nodes">): boolean {
  return ts.isBinaryExpression(nodes[0]);
}

export function reasonAgainstJsxRun({ nodes, arms, subject }: Conditional): string | undefined {
  const children = `The children that test \`${subject.getText()}\``;
  const { text } = subject.getSourceFile();
  const areAdjacent = nodes.every((node, index) => {
    const gap = text.slice(nodes[index - 1]?.end ?? node.pos, node.pos);
    // Spaces within a line are text that is rendered.
    return ts.isJsxExpression(node.parent) && (index === 0 || /^\s*\}(\s*\n\s*)?\{$/.test(gap));
  });
  if (!areAdjacent) {
    return `${children} have other content between them, and would render in one place. Put them side by side first`;
  }
  const labels = arms.flatMap((arm) => arm.labels.map((label) => label.getText()));
  if (new Set(labels).size < labels.length || arms.some(({ guards }) => guards.length > 0)) {
    return `${children} repeat a case or test something else too, and one lookup would find only one of them. Give each case one child first`;
  }
  const tags = arms.map(({ body }) => ("kind" in body ? tagOf(innermost(body)) : undefined));
  if (tags.includes(undefined) || new Set(tags).size < tags.length) {
    return `${children} may render the same element, which in one position would keep its state when the case changes. Give each its own \`key\` first`;
  }
  const parent = ts.findAncestor(nodes[0], isParent);
  const name = parent && ts.isJsxElement(parent) ? parent.openingElement.tagName.getText() : "";
  if (/^([a-z][\w-]*|(React\.)?Fragment|)$/.test(name)) return undefined;
  return `${children} would become one, and \`${name}\` may count or index its children. Put them in a fragment first`;
}

function isParent(node: ts.Node): node is ts.JsxElement | ts.JsxFragment {
  return ts.isJsxElement(node) || ts.isJsxFragment(node);
}

/** The tag with its fixed key, if it has one. */
function tagOf(node: ts.Node): string | undefined {
  if (ts.isJsxFragment(node)) return "";
  const opening = ts.isJsxElement(node) ? node.openingElement : node;
  if (!ts.isJsxOpeningLikeElement(opening)) return undefined;
  const key = opening.attributes.properties.filter(ts.isJsxAttribute).find((it) => it.name.getText() === "key");
  return (
    opening.tagName.getText() +
    (key?.initializer && ts.isStringLiteral(key.initializer) ? ` ${key.initializer.text}` : "")
  );
}
