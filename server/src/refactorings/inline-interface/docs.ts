import { ownMembersOf } from "../../analysis/classes/hierarchy";
import { copySpan } from "../../edits/declarations/copy";
import type { Editor } from "../../edits/editor";
import { groupBy } from "../../facts/lists";
import { isStatic, memberNameOf } from "../../syntax/class-members";
import { commentsIn, docCommentOf, headingOf, spanWithComments, startsLine } from "../../syntax/comments";
import type { ts } from "../../syntax/compiler";
import { placeOf, type Span } from "../../syntax/place";
import type { Inlining } from "./inlining";

const INHERITS = /^\{?@inheritdoc\b[^}]*\}?$/i;

/** Each comment of the interface goes to the class's member of that name, or else to the class. */
export function moveDocs(editor: Editor, { owner, implementer }: Inlining): void {
  const source = owner.getSourceFile();
  const members = ownMembersOf(implementer).filter((it) => !isStatic(it));
  const destinationOf = (comment: ts.CommentRange): ts.Node => {
    const member = owner.members.find(
      (it) => (headingOf(it) ?? spanWithComments(it)).start <= comment.pos && comment.end <= spanWithComments(it).end,
    );
    return (member && members.find((it) => memberNameOf(it) === memberNameOf(member))) ?? implementer;
  };
  const span = spanWithComments(owner);
  for (const [destination, comments] of groupBy(commentsIn(source, span), destinationOf)) {
    document(
      editor,
      destination,
      comments.map(({ pos, end }) => copySpan(source, { start: pos, end })),
    );
  }
  // The comments have all been rewritten above. Merging changed their text, so the check for lost comments would not
  // recognise them.
  editor.discardCommentsIn({ ...placeOf(owner), ...span });
}

function document(editor: Editor, node: ts.Node, comments: readonly string[]): void {
  const source = node.getSourceFile();
  const own = docCommentOf(node);
  const ownSpan: Span | undefined = own && { start: own.pos, end: own.end };
  const isDoc = (it: string): boolean => it.startsWith("/**");
  const docs = [...comments.filter(isDoc), ...(ownSpan ? [copySpan(source, ownSpan)] : [])];
  const text = [...comments.filter((it) => !isDoc(it)), merged(docs)].filter(Boolean).join("\n");
  if (ownSpan) {
    editor.discardCommentsIn({ ...placeOf(node), ...ownSpan });
    return editor.replace({ ...placeOf(node), ...ownSpan }, text);
  }
  const isInline = !startsLine(source.text, node.getStart()) && !text.includes("\n") && text.startsWith("/*");
  editor.prepend(node, text + (isInline ? " " : "\n"));
}

/** One doc comment, with the paragraphs of all of them and then their tags, each only once. */
function merged(docs: readonly string[]): string {
  const informative = docs.filter((it) => !INHERITS.test(contentOf(it)));
  const distinct = informative.filter(
    (it, index) =>
      !informative.some(
        (other, at) => contentOf(other).includes(contentOf(it)) && (at < index || contentOf(other) !== contentOf(it)),
      ),
  );
  if (distinct.length < 2) return distinct[0] ?? docs[0] ?? "";
  const parts = distinct.flatMap((it) => contentOf(it).split(/\n(?=@)/)).map((it) => it.trim());
  const paragraphs = parts.filter((it) => !it.startsWith("@")).flatMap((it) => it.split(/\n\s*\n/));
  const prose = [...new Set(paragraphs)].join("\n\n");
  const tags = [...new Set(parts.filter((it) => it.startsWith("@") && !INHERITS.test(it)))];
  const lines = [prose, ...tags].filter(Boolean).join("\n").split("\n");
  return ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"].join("\n");
}

function contentOf(doc: string): string {
  return doc
    .slice(3, -2)
    .replace(/^[ \t]*\* ?/gm, "")
    .trim();
}
