// A formatter writes a long union below its colon, with a `|` before each member. That only reads well in such a place.
import { ts } from "../../syntax/compiler";
import type { Style } from "../text/style";
import { dedent, hang, indent } from "../text/text";
import { parseType } from "./type-operands";

/** Whether the text of a type is on several lines, and starts with the operator of its first member. */
function isStacked(type: string): boolean {
  return /^[|&]/.test(type) && type.includes("\n");
}

/** The type with the space or the line break that it needs after a colon or an arrow. */
export function afterColon(style: Style, type: string): string {
  return isStacked(type) ? `\n${indent(type, style.indent)}` : ` ${type}`;
}

/** The type as it can stand in the middle of a line. Comments between its members keep the breaks. */
export function unstacked(style: Style, text: string): string {
  const type = isStacked(text) ? parseType(text) : undefined;
  if (!type || !(ts.isUnionTypeNode(type) || ts.isIntersectionTypeNode(type))) return text;
  const source = type.getSourceFile().text;
  const hasComments = type.types.some((it, index) =>
    source.slice(type.types[index - 1]?.end ?? type.pos, it.getStart()).includes("/"),
  );
  const joined = type.types.map((it) => fromColumnZero(it.getText())).join(ts.isUnionTypeNode(type) ? " | " : " & ");
  return hasComments ? hang(text.slice(1).trimStart(), style.indent) : joined;
}

/** Removes the indentation of a member of a union, which the line of its closing bracket shows. */
function fromColumnZero(member: string): string {
  return dedent(member, /\n([ \t]*).*$/.exec(member)?.[1] ?? "");
}
