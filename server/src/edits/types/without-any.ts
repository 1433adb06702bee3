import { ts } from "../../syntax/compiler";
import { UNCONSTRAINED } from "../../vocabulary/standard-library";
import { replaceInType } from "./type-operands";

/**
 * A type's text with `unknown` for `any`. The original is still assignable to it. For a `parameter`, only where callers
 * can also still pass what they did; `anywhere` also takes in what callers receive, and leaves only type arguments that
 * may have a constraint.
 */
export function withoutAny(type: string, reach: "parameter" | "anywhere"): string {
  if (!mentionsAny(type)) return type;
  const isAny = (node: ts.Node): boolean => node.kind === ts.SyntaxKind.AnyKeyword;
  const mayBeUnknown = (node: ts.Node, whole: ts.Node): boolean => {
    const { parent } = node;
    if (node === whole) return true;
    if (ts.isTypeReferenceNode(parent)) {
      const name = parent.typeName.getText();
      const isFree = name === "Record" ? parent.typeArguments?.[1] === node : UNCONSTRAINED.test(name);
      return isFree && (reach === "anywhere" || name !== "Record") && mayBeUnknown(parent, whole);
    }
    const wraps =
      ts.isArrayTypeNode(parent) ||
      ts.isUnionTypeNode(parent) ||
      ts.isParenthesizedTypeNode(parent) ||
      ts.isTupleTypeNode(parent) ||
      (ts.isTypeOperatorNode(parent) && parent.operator === ts.SyntaxKind.ReadonlyKeyword);
    const holds =
      ts.isPropertySignature(parent) ||
      ts.isTypeLiteralNode(parent) ||
      (ts.isFunctionTypeNode(parent) && parent.type === node);
    const passes = ts.isParameter(parent) || ts.isFunctionLike(parent);
    return (
      (wraps || holds || (passes && reach === "anywhere")) &&
      !(ts.isParameter(parent) && parent.dotDotDotToken && parent.type === node && isAny(node)) &&
      mayBeUnknown(parent, whole)
    );
  };
  return replaceInType(type, (node, whole) => (isAny(node) && mayBeUnknown(node, whole) ? "unknown" : undefined));
}

/** Whether the text of a type has the keyword, as opposed to a property, a string or a comment. */
export function mentionsAny(text: string): boolean {
  return /(?<![\w$"'.])any\b(?![?:"'(])/.test(text.replace(/\/\*[^]*?\*\//g, ""));
}
