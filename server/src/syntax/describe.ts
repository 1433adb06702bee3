import { memberNameOf } from "./class-members";
import { ts } from "./compiler";

const MAX_QUOTED_LENGTH = 50;

/** A declaration's name, or else the start of the node's code, in backticks for a message. */
export function quoteCode(node: ts.Node): string {
  const shown = isNamedHost(node) || ts.isVariableDeclaration(node) || ts.isParameter(node) ? node.name : undefined;
  const text = (shown ?? node).getText().replace(/\s+/g, " ").replaceAll("`", "'");
  return `\`${text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH).trimEnd()}…` : text}\``;
}

/** The nearest named function, member or type that is or holds the node, as `Order.total`, or else its file and line. */
export function describeHost(node: ts.Node): string {
  const host = ts.findAncestor(node, isNamedHost);
  if (!host) return `\`${whereIs(node)}\``;
  const owner = ts.isClassLike(host.parent) || ts.isInterfaceDeclaration(host.parent) ? host.parent.name : undefined;
  return `\`${owner ? `${owner.text}.` : ""}${memberNameOf(host)}\``;
}

/** `orders.ts:12` */
export function whereIs(node: ts.Node): string {
  const source = node.getSourceFile();
  return `${source.fileName.split("/").at(-1)}:${source.getLineAndCharacterOfPosition(node.getStart()).line + 1}`;
}

function isNamedHost(node: ts.Node): node is ts.NamedDeclaration {
  if (ts.isVariableDeclaration(node)) {
    const { name, initializer: value } = node;
    return ts.isIdentifier(name) && value !== undefined && (ts.isFunctionLike(value) || ts.isClassExpression(value));
  }
  const isHost =
    ts.isFunctionDeclaration(node) ||
    ts.isClassLike(node) ||
    ts.isClassElement(node) ||
    ts.isTypeElement(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node);
  return isHost && node.name !== undefined;
}
