import { ts } from "../../syntax/compiler";

/** New text for where a node starts. A bracket that opens a statement would continue one before it that has no `;`. */
export function setOffAt(node: ts.Node, text: string): string {
  const statement = ts.findAncestor(node, ts.isExpressionStatement);
  if (statement?.getStart() !== node.getStart() || !/^[([`]/.test(text)) return text;
  const siblings: readonly ts.Node[] = (statement.parent as Partial<ts.BlockLike>).statements ?? [];
  const previous = siblings[siblings.indexOf(statement) - 1];
  return previous && !previous.getText().endsWith(";") ? `;${text}` : text;
}
