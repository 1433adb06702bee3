import { ts } from "../../syntax/compiler";
import { nodeAt } from "../../syntax/tree";

export const OPENS_WITH_BRACKET = /^[([`]/;

/** New text for where a node starts. A bracket that opens a statement would continue an expression that no `;` has ended. */
export function setOffAt(node: ts.Node, text: string): string {
  const statement = ts.findAncestor(node, ts.isStatement);
  if (!OPENS_WITH_BRACKET.test(text) || statement?.getStart() !== node.getStart()) return text;
  // Under an `if` or a loop without braces, a semicolon would become the whole body.
  const previous = "statements" in statement.parent ? nodeAt(node.getSourceFile(), statement.pos - 1) : undefined;
  const isOpen = ts.findAncestor(previous, (it) => ts.isExpression(it) && it.end === statement.pos);
  const isUnended = ts.isExpressionStatement(statement) && !statement.getText().endsWith(";");
  return isOpen || (previous && isUnended) ? `;${text}` : text;
}
