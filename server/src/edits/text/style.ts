import type { FilePath } from "../../syntax/place";
import type { WorkspaceView } from "../../workspace/view";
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
  readonly lineWidth: number;
  /** Whether an import that is too long gets a line for each name. */
  readonly wrapsImports: boolean;
}

const LINE_WIDTHS = [80, 100, 120, 140, 160];

export function styleOf(workspace: WorkspaceView, file: FilePath): Style {
  const originals = neighboursOf(workspace, file).map((neighbour) => workspace.textOf(neighbour) ?? "");
  const texts = originals.map(withoutCommentLines);
  const convention = (pattern: RegExp): string | undefined => conventionIn(texts, (text) => captures(text, pattern));
  const semicolon = conventionIn(texts, statementEnds) ?? ";";
  const trailingComma = convention(/[\w"'`)\]](,?)\n\s*(?:\]|\}(?: from|[,)]))/g) ?? ",";
  const lineWidth = lineWidthOf(texts);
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
    lineWidth,
    wrapsImports: conventionIn(texts, (text) => importWraps(text, lineWidth)) ?? false,
  };
}

/** `head { … }`, with the body on its own lines. */
export function braced(style: Style, head: string, body: string): string {
  return body === "" ? `${head} {}` : `${head}${style.beforeBrace}{\n${indent(body, style.indent)}\n}`;
}

/** `{ a, b }` on one line, as in an import. */
export function inBraces({ bracePadding }: Style, items: readonly string[]): string {
  return `{${bracePadding}${items.join(", ")}${bracePadding}}`;
}

/**
 * The braces of an import, wrapped if the line from `before` to `after` is too long. Formatters never wrap a single
 * name.
 */
export function importList(style: Style, before: string, names: readonly string[], after: string): string {
  const inline = inBraces(style, names);
  const isTooLong = (before + inline + after).length > style.lineWidth;
  if (!style.wrapsImports || !isTooLong || (names.length === 1 && !before.includes(","))) return inline;
  return `{\n${indent(names.join(",\n") + style.trailingComma, style.indent)}\n}`;
}

/** Items between brackets, as in `name(`, `a`, `b`, `): void`. They go one to a line if the line would be too long. */
export function bracketed(style: Style, open: string, items: readonly string[], close: string, depth = 0): string {
  const inline = open + items.join(", ") + close;
  // A type that starts on the line below its colon does not count towards the length of this line.
  const line = open + items.join(", ") + close.replace(/(?<=:|=>)\n[^]*/, "");
  const fits = line.length + depth * style.indent.length <= style.lineWidth && !line.includes("\n");
  const hugs = items.length === 1 && line.includes("\n") && !/^.*:\n/.test(items[0] ?? "");
  if (fits || hugs || items.length === 0) return inline;
  const comma = items.at(-1)?.startsWith("...") ? "" : style.trailingParameterComma;
  return `${open}\n${indent(items.join(",\n") + comma, style.indent)}\n${close}`;
}

function withoutCommentLines(text: string): string {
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

/** For each import of several names that is wrapped or too long, whether it is wrapped. */
function importWraps(text: string, lineWidth: number): boolean[] {
  return captures(text, /^((?:import (?:type |\w+, )?|const )\{[^{}]*,[^{}]*\} (?:from |= require\().*)/gm)
    .filter((it) => it.includes("\n") || it.length > lineWidth)
    .map((it) => it.includes("\n"));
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

/** The narrowest usual width that nearly every line keeps to. A few short lines prove no narrow limit. */
function lineWidthOf(texts: readonly string[]): number {
  const lengths = texts.flatMap((text) =>
    text
      .split("\n")
      .filter((line) => !/["'`]/.test(line))
      .map((line) => line.length),
  );
  const holds = (width: number): boolean => lengths.filter((length) => length > width).length <= lengths.length / 500;
  const isProven = (width: number): boolean => width >= 120 || lengths.length >= 100;
  return LINE_WIDTHS.find((width) => holds(width) && isProven(width)) ?? 180;
}
