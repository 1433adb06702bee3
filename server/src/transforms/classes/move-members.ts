import { copy, copySpan } from "../../edits/declarations/copy";
import type { Editor, Site } from "../../edits/editor";
import { headingOf, spanWithComments, startsLine } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";

/** Takes members out of their class or interface, and returns their text, with their comments and spacing. */
export function moveMembers(editor: Editor, members: readonly ts.Node[], site: Site): string {
  const texts = members.map((member) => {
    const source = member.getSourceFile();
    const { start } = spanWithComments(member);
    const heading = headingOf(member);
    const text = copy(editor, member, site, { withComments: true });
    const isUnended = ts.isTypeElement(member) && !startsLine(source.text, start) && !/[;,]$|\/[/*]/.test(text);
    const isSetApart = /\n\s*\n/.test(source.text.slice(member.pos, start));
    editor.remove(member, "go-with-heading");
    return [
      isSetApart ? "\n" : "",
      heading ? `${copySpan(source, heading)}\n\n` : "",
      text,
      isUnended ? editor.style(site).memberEnd : "",
    ].join("");
  });
  return texts.join("\n").trimStart();
}
