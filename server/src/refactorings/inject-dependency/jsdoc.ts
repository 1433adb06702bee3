import { copy } from "../../edits/declarations/copy";
import { chooseName, isGlobalName, isTakenInFile } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { docComment, quoted } from "../../edits/text/text";
import { trySpellType } from "../../edits/types/spelling";
import { docCommentOf, lineStartAt } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { moduleLevelOf } from "../../syntax/tree";
import type { Abstraction } from "../../transforms/types/declare-abstraction";
import type { Injection } from "./injection";
import type { Use } from "./target";

export function usesJsDocTypes(source: ts.SourceFile): boolean {
  return /@(param|type|typedef|returns?) +\{/.test(source.text);
}

export function typedefFor(
  { editor, owner, choices }: Injection,
  use: Use,
  members: readonly string[],
  suggestions: readonly string[],
): Abstraction {
  const { checker } = editor.code;
  const source = use.getSourceFile();
  const isTaken = (name: string): boolean => isTakenInFile(editor, source.fileName, name) || isGlobalName(editor, name);
  const name = chooseName(choices.name, suggestions, isTaken);
  const properties = members.map((member) => {
    const property = checker.getTypeAtLocation(use).getProperty(member);
    const type = property && trySpellType(editor, checker.getTypeOfSymbol(property), source, use);
    return type && `@property {${type}} ${member}`;
  });
  const keys = members.map((member) => quoted(member, editor.style(source).quote)).join(" | ");
  const tags = properties.every((it) => it !== undefined)
    ? [`@typedef {object} ${name}`, ...properties]
    : [`@typedef {Pick<${copy(editor, use.expression, source)}, ${keys}>} ${name}`];
  editor.insertBefore(moduleLevelOf(owner.node) ?? owner.node, docComment(tags), "spaced");
  return { name, members, textAt: () => name };
}

/** Adds `@param` tags to a function's comment, so that they stand as the `index`th of them. */
export function documentParameters(
  editor: Editor,
  signature: ts.SignatureDeclaration,
  tags: readonly string[],
  index: number,
): void {
  if (tags.length === 0) return;
  const documented =
    ts.findAncestor(signature, (it) => ts.isStatement(it) || ts.isClassElement(it) || ts.isObjectLiteralElement(it)) ??
    signature;
  const comment = docCommentOf(documented);
  if (!comment) return editor.prepend(documented, `${docComment(tags)}\n`);
  const { text, fileName: file } = signature.getSourceFile();
  const written = text.slice(comment.pos, comment.end);
  const following =
    [...written.matchAll(/@param\b(?! +\{.*\} +\[?\w+\.)/g)][index] ?? /@(returns?|throws)\b/.exec(written);
  const at = comment.pos + (following?.index ?? written.length - "*/".length);
  if (lineStartAt(text, at) > comment.pos && /^[\s*]*$/.test(text.slice(lineStartAt(text, at), at))) {
    const start = text.indexOf("*", lineStartAt(text, at));
    return editor.replace({ file, start, end: start }, tags.map((tag) => `* ${tag}\n`).join(""));
  }
  const opening = comment.pos + "/**".length;
  const isOneLine = !written.includes("\n");
  const star = isOneLine ? " *" : "*";
  const lines = tags.map((tag) => `\n${star} ${tag}`).join("");
  const gapBefore = (end: number): { file: string; start: number; end: number } => ({
    file,
    start: text.slice(0, end).trimEnd().length,
    end,
  });
  if (isOneLine && gapBefore(at).start > opening) editor.replace({ file, start: opening, end: opening }, "\n *");
  const closing = `\n${star.slice(0, -1)}`;
  editor.replace(gapBefore(at), following ? `${lines}\n${star} ` : lines + closing);
  if (following) editor.replace(gapBefore(comment.end - "*/".length), closing);
}
