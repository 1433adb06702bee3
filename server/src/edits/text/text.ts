// Generated text starts at column 0 and breaks lines with "\n". The buffer indents it and gives it the file's line ends.

/** Stands for a line break inside a template or string, after which indentation would change the value. */
export const KEPT_BREAK = "\uFDD0";
/** Stands before a name that we made up, until the final text says where that is. */
export const NAME_MARK = "\uFDD1";

/** Indents every line but the first, which continues what is already there. */
export function hang(text: string, indentation: string): string {
  return text.replace(/\n(?!\n)/g, `\n${indentation}`);
}

export function indent(text: string, indentation: string): string {
  return text === "" ? text : indentation + hang(text, indentation);
}

/** Undoes `hang`, for text that was cut from an indented place. */
export function dedent(text: string, indentation: string): string {
  return text.replaceAll("\r\n", "\n").replace(new RegExp(`\\n[ \\t]{0,${indentation.length}}`, "g"), "\n");
}

export function withNewlines(text: string, newline: string): string {
  return text.replace(new RegExp(`\\r?\\n|${KEPT_BREAK}`, "g"), newline);
}

export function quoted(value: string, quote: string): string {
  const escaped = JSON.stringify(value).slice(1, -1);
  return quote === '"' ? `"${escaped}"` : `'${escaped.replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

/** Matches the name where it is not part of a longer one. */
export function wholeName(name: string): RegExp {
  return new RegExp(`(?<![\\w$])${name.replace(/\W/g, "\\$&")}(?![\\w$])`);
}

/** Applies edits that are sorted and do not overlap. */
export function applyEdits(text: string, edits: readonly { start: number; end: number; text: string }[]): string {
  let result = "";
  let at = 0;
  for (const edit of edits) {
    result += text.slice(at, edit.start) + edit.text;
    at = edit.end;
  }
  return result + text.slice(at);
}

/** `<A, B>`, or nothing. */
export function angled(items: readonly string[]): string {
  return items.length > 0 ? `<${items.join(", ")}>` : "";
}

/** A JSDoc comment of these tags, on one line if there is just one. */
export function docComment(tags: readonly string[]): string {
  return tags.length === 1 ? `/** ${tags.join("")} */` : `/**\n${tags.map((tag) => ` * ${tag}\n`).join("")} */`;
}
