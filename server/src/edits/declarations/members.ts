import { spanWithComments } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { placeOf } from "../../syntax/place";
import { modifierNodesOf } from "../../syntax/tree";
import type { Editor, Site } from "../editor";
import { quoted } from "../text/text";
import { copy, type CopyOptions, copySpan } from "./copy";
import { isPropertyName } from "./names";

/** As the result of a `rewrite` in `copyMember`, leaves the node out, with its line if it has one to itself. */
export const OMITTED = "\uFDD2";

export interface MemberCopy extends Pick<CopyOptions, "rewrite"> {
  /** The modifiers of the copy, which replace those of the member. Decorators are kept. */
  readonly modifiers: readonly string[];
}

/** A member or parameter with its comments, as it must read in another class. */
export function copyMember(editor: Editor, member: ts.Node, site: Site, { modifiers, rewrite }: MemberCopy): string {
  const written = modifierNodesOf(member);
  const prefix = modifiers.map((it) => `${it} `).join("");
  const decorator = ts.canHaveDecorators(member) ? ts.getDecorators(member)?.at(-1) : undefined;
  const text = copy(editor, member, site, {
    rewrite: (node) => {
      if (written.some((it) => it === node)) return (node === written.at(-1) ? prefix : "") + OMITTED;
      return rewrite?.(node);
    },
  });
  const source = member.getSourceFile();
  const { start, end } = spanWithComments(member);
  const above = copySpan(source, { start, end: member.getStart() });
  const whole = above + (written.length > 0 || decorator ? "" : prefix) + text;
  return (whole + copySpan(source, { start: member.end, end }))
    .replace(new RegExp(`\\s*\\n[ \\t]*${OMITTED}(?=\\n)`, "g"), "")
    .replace(new RegExp(`${OMITTED}[ \\t]*`, "g"), "");
}

/** The modifiers of a member, without the named ones. */
export function modifiersOf(member: ts.Node, ...without: readonly string[]): string[] {
  return modifierNodesOf(member)
    .map((it) => it.getText())
    .filter((it) => !without.includes(it));
}

/** Takes the named modifiers off a member that stays where it is. */
export function removeModifiers(editor: Editor, member: ts.Node, ...names: readonly string[]): void {
  const { text } = member.getSourceFile();
  for (const modifier of modifierNodesOf(member).filter((it) => names.includes(it.getText()))) {
    const space = /^[ \t]*/.exec(text.slice(modifier.end, member.end))?.[0] ?? "";
    editor.replace({ ...placeOf(modifier), end: modifier.end + space.length }, "");
  }
}

/** `target.size`, `target["content-type"]` or `target[Symbol.iterator]`, for a name as `memberNameOf` spells it. */
export function accessText(target: string, name: string, quote: string): string {
  if (name.startsWith("[")) return target + name;
  return isPropertyName(name.replace(/^#/, "")) ? `${target}.${name}` : `${target}[${quoted(name, quote)}]`;
}
