import type { Editor } from "../../edits/editor";
import { docComment } from "../../edits/text/text";
import { docCommentOf, lineStartAt } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { valueParametersOf } from "../../syntax/signatures";
import { isJavaScript } from "../../syntax/tree";
import { capitalised, wordsOf } from "../../vocabulary/words";
import type { SignatureChange } from "./new-parameter";

/** The `@param` tags that JavaScript needs for its types, or that keep the docs of a TypeScript function complete. */
export function parameterTags({ parameters, isOptional }: SignatureChange, site: ts.Node, prefix = ""): string[] {
  if (isJavaScript(site)) {
    return parameters.flatMap(({ type, name }) =>
      type ? `@param {${type(site)}} ${isOptional ? `[${prefix}${name}]` : prefix + name}` : [],
    );
  }
  const tags = ts.isFunctionLike(site) ? valueParametersOf(site).map((it) => ts.getJSDocParameterTags(it)[0]) : [];
  const [example] = tags;
  if (!example || tags.includes(undefined)) return [];
  const [, dash = "", initial = ""] = /^(- )?(\S)?/.exec(ts.getTextOfJSDocComment(example.comment) ?? "") ?? [];
  return parameters.map(({ name, description = `the ${wordsOf(name).join(" ")} to use` }) => {
    return `@param ${name} ${dash}${/\p{Lu}/u.test(initial) ? capitalised(description) : description}`;
  });
}

/** Adds `@param` tags to a function's comment, before the tag of the parameter at `index`. */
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
