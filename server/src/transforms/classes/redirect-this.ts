import type { ThisUse } from "../../analysis/flow/this-uses";
import { ts } from "../../syntax/compiler";

/** The object, and perhaps the other member, that a use of `this` is changed to. */
export interface Redirection {
  readonly receiver: string;
  /** What follows the dot, if not the member's own name. */
  readonly member?: string;
}

/** New text for the nodes of the uses that have a redirection. A pattern that now takes from several objects is split. */
export function redirect(
  uses: readonly ThisUse[],
  redirectionOf: (use: ThisUse) => Redirection | undefined,
): Map<ts.Node, string> {
  const texts = new Map<ts.Node, string>();
  for (const use of uses) {
    const to = redirectionOf(use);
    if (!to) continue;
    const siblings = uses.filter((it) => it.keyword === use.keyword);
    const isUniform = siblings.every((it) => redirectionOf(it)?.receiver === to.receiver && !redirectionOf(it)?.member);
    const declaration = ts.findAncestor(use.keyword, ts.isVariableDeclaration);
    if (isUniform) texts.set(use.keyword, to.receiver);
    else if (use.kind !== "destructure") texts.set(use.node, `${to.receiver}.${to.member}`);
    else if (declaration) texts.set(declaration, splitPattern(declaration, siblings, redirectionOf));
  }
  return texts;
}

function splitPattern(
  declaration: ts.VariableDeclaration,
  uses: readonly ThisUse[],
  redirectionOf: (use: ThisUse) => Redirection | undefined,
): string {
  const runs: { receiver: string; elements: string[] }[] = [];
  for (const use of uses) {
    const { receiver = "this", member } = redirectionOf(use) ?? {};
    const { node } = use;
    const target = node.getSourceFile().text.slice((ts.isBindingElement(node) ? node.name : node).getStart(), node.end);
    const element = member ? `${member}: ${target}` : node.getText();
    const last = runs.at(-1);
    if (last?.receiver === receiver) last.elements.push(element);
    else runs.push({ receiver, elements: [element] });
  }
  const list = declaration.parent;
  const end = list.parent.getText().endsWith(";") ? ";" : "";
  const separator = ts.isVariableStatement(list.parent) ? `${end}\n${list.getFirstToken()?.getText()} ` : ", ";
  return runs.map(({ receiver, elements }) => `{ ${elements.join(", ")} } = ${receiver}`).join(separator);
}
