import { structuredPatch } from "diff";
import { type FileChange, type FilePath, markedAmong } from "../../engine";
import { type Paint, printable, type Style } from "../terminal";

const CONTEXT_LINES = 3;
const BOM = "\ufeff";
const COLOURS: Readonly<Record<string, Style>> = { "+": "green", "-": "red", "@": "cyan" };

/** The lines of one diff for each file. */
export function unifiedDiffs(changes: readonly FileChange[], nameOf: (file: FilePath) => string): string[][] {
  // Text is held without its byte-order mark, but a patch has to match the bytes.
  const marked = markedAmong(changes);
  return changes.map((change) => unifiedDiff(change, nameOf(change.file), marked.includes(change.file) ? BOM : ""));
}

/** In the traditional form: with `diff --git` headers, `git apply` in a subfolder would misread the paths. */
function unifiedDiff({ before, after }: FileChange, name: string, mark: string): string[] {
  const old = before === undefined ? "" : mark + before;
  const { hunks } = structuredPatch("", "", old, mark + after, "", "", { context: CONTEXT_LINES });
  return [
    `--- ${before === undefined ? "/dev/null" : headerName(`a/${name}`)}`,
    `+++ ${headerName(`b/${name}`)}`,
    ...hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
      `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@`,
      ...lines,
    ]),
  ];
}

/** For reading on a terminal. What goes to a pipe or a file has to stay exact. */
export function readableDiff(lines: readonly string[], paint: Paint): string[] {
  return lines.map((line, index) => {
    const text = printable(line.replace(/\r$/, ""));
    const style = index < 2 ? "bold" : COLOURS[line.charAt(0)];
    return style ? paint(style, text) : text;
  });
}

/** An empty range is named by the line before it. */
function range(start: number, count: number): string {
  return `${count === 0 ? start - 1 : start},${count}`;
}

function headerName(name: string): string {
  const octal = (character: string): string => `\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`;
  const escaped = name.replace(/(?=\p{ASCII})[\p{Cc}"\\]/gu, octal);
  if (escaped !== name) return `"${escaped}"`;
  return name.includes(" ") ? `${name}\t` : name;
}
