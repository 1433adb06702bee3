import type { FilePath } from "../../syntax/place";
import type { WorkspaceView } from "../../workspace/view";
import { omitsResultTypes } from "../declarations/result-types";
import { captures, conventionIn, neighboursOf } from "./conventions";
import { indent } from "./text";

/** The formatting conventions of a file. Where the file has no example of one, the files near it decide. */
export interface Style {
  readonly newline: string;
  /** One level of indentation. */
  readonly indent: string;
  readonly quote: string;
  /** `;` or nothing. */
  readonly semicolon: string;
  /** What ends a member of an interface: `;`, `,` or nothing. */
  readonly memberEnd: string;
  /** `,` or nothing, after the last item of an object or array that spans lines. */
  readonly trailingComma: string;
  /** The same for parameters and arguments. */
  readonly trailingParameterComma: string;
  /** A space or nothing, inside the braces of an import. */
  readonly bracePadding: string;
  /** A space or a line break, before the brace that opens a body. */
  readonly beforeBrace: string;
  /** The file leaves the result types of its functions to the compiler. */
  readonly omitsResultTypes?: boolean;
  /** Interfaces have `send: (text: string) => void` in place of `send(text: string): void`. */
  readonly writesMethodsAsProperties?: boolean;
}

export function styleOf(workspace: WorkspaceView, file: FilePath): Style {
  const files = neighboursOf(workspace, file);
  const originals = files.map((neighbour) => workspace.textOf(neighbour) ?? "");
  const texts = originals.map(withoutCommentLines);
  const convention = (pattern: RegExp): string | undefined => conventionIn(texts, (text) => captures(text, pattern));
  const semicolon = conventionIn(texts, statementEnds) ?? ";";
  const trailingComma = convention(/[\w"'`)\]](,?)\n\s*(?:\]|\}(?: from|[,)]))/g) ?? ",";
  return {
    newline: conventionIn(originals, (text) => captures(text, /(\r?\n)/g)) ?? "\n",
    indent: convention(/^(?:\S.*)?\{\n+([ \t]+)\S/gm) ?? "  ",
    quote: conventionIn(texts, quotesIn) ?? '"',
    semicolon,
    memberEnd: convention(/\binterface [^{]*\{\n+[^{}\n]*[\w>\])]([;,]?)$/gm) ?? semicolon,
    trailingComma,
    trailingParameterComma: convention(/[\w"'`\]>](,?)\n\s*\)(?: ?[{:;]|$)/gm) ?? trailingComma,
    bracePadding: convention(/^(?:import (?:type )?|const )\{( ?)\w/gm) ?? " ",
    beforeBrace: convention(/^(?:export )?(?:abstract |default )?(?:class|interface) [^{\n]*?( |\n)\{/gm) ?? " ",
    omitsResultTypes: omitsResultTypes(workspace, files),
    writesMethodsAsProperties: writesMethodsAsProperties(texts),
  };
}

const FEWEST_FUNCTION_PROPERTIES = 4;

/** Props and options hold functions as properties in any project, so it takes several others, and no method beside them. */
function writesMethodsAsProperties(texts: readonly string[]): boolean {
  const bodies = texts
    .flatMap((text) => captures(text, /\binterface \w+\b(?<!Props|Options)[^{]*\{\n([^]*?)^\}/gm))
    .join("");
  const count = (pattern: RegExp): number => bodies.match(pattern)?.length ?? 0;
  return count(/^\s+\w+\??[(<]/gm) === 0 && count(/^\s+(?!on[A-Z])\w+: \(.*\) =>/gm) >= FEWEST_FUNCTION_PROPERTIES;
}

/** `head { … }`, with the body on its own lines. */
export function braced(style: Style, head: string, body: string): string {
  return body === "" ? `${head} {}` : `${head}${style.beforeBrace}{\n${indent(body, style.indent)}\n}`;
}

/** `{ a, b }` on one line, as in an import. */
export function inBraces({ bracePadding }: Style, items: readonly string[]): string {
  return `{${bracePadding}${items.join(", ")}${bracePadding}}`;
}

/** Items between brackets, as in `name(`, `a`, `b`, `): void`. They go one to a line if one of several spans lines. */
export function bracketed(style: Style, open: string, items: readonly string[], close: string): string {
  const spansLines = items.some((item) => item.includes("\n"));
  const hugs = items.length === 1 && !/^.*:\n/.test(items[0] ?? "");
  return spansLines && !hugs ? oneToALine(style, open, items, close) : open + items.join(", ") + close;
}

/** Items between brackets, each on a line of its own. */
export function oneToALine(style: Style, open: string, items: readonly string[], close: string): string {
  const comma = items.at(-1)?.startsWith("...") ? "" : style.trailingParameterComma;
  return `${open}\n${indent(items.join(",\n") + comma, style.indent)}\n${close}`;
}

export function withoutCommentLines(text: string): string {
  return text
    .replaceAll("\r\n", "\n")
    .replace(/^([ \t]*)\/\*.*?\*\/ (?=\S)/gm, "$1")
    .replace(/^[ \t]*(?:\/\/|\/?\*).*\n/gm, "");
}

/** The quotes of a file's imports, or of its other strings if it has no imports. */
function quotesIn(text: string): string[] {
  const ofImports = captures(text, /(?:\bfrom |\brequire\(|^import )(["'])/gm);
  return ofImports.length > 0 ? ofImports : captures(text, /(?:[(,:[]|= |return |case ) ?(["'])[^"'\n]*\1/g);
}

function statementEnds(text: string): string[] {
  const onOwnLines = captures(
    text,
    /^\s*(?:import|return|const|let|throw|this\.|export const)\b.*[\w"'`)\]](;?)$(?!\n\s*[.?:&|+])/gm,
  );
  if (onOwnLines.length > 0) return onOwnLines;
  const afterCalls = captures(text, /^[ \t]*(?:await )?[\w$]+\.[\w$.]+\(.*\)(;?)$(?!\n\s*[.?:&|+)\]])/gm);
  return afterCalls.length > 0 ? afterCalls : captures(text, /\{ (?:return|this\.|console\.)[^{}\n]*?(;?) \}/g);
}
