import { structuredPatch, type StructuredPatchHunk } from "diff";
import { encodeAll, type FileChange, type FilePath } from "../../engine";
import type { Io } from "../io";
import type { Session } from "../session";
import { type Paint, painterFor, printable, type Style } from "../terminal";

const CONTEXT_LINES = 3;
/** Aligning takes time with the square of the changed lines, so beyond this many a file is shown as rewritten. */
const MOST_ALIGNED_LINES = 2000;
const COLOURS: Readonly<Record<string, Style>> = { "+": "green", "-": "red", "@": "cyan" };

export function diffOf(changes: readonly FileChange[], session: Session, io: Io): string | Buffer {
  const nameOf = (file: FilePath): string => session.nameOf(file);
  return io.stdout.isTTY ? readableDiffOf(changes, nameOf, painterFor(io.stdout, io)) : patchOf(changes, nameOf);
}

/** The diff of one file's text, for JSON, which cannot hold the bytes of another code page. */
export function textDiffOf({ before, after }: FileChange, name: string): string {
  return `${unifiedDiff(name, before, after).join("\n")}\n`;
}

/** A patch of the files' bytes, so that applying it does what `--write` does, whatever their code page. */
function patchOf(changes: readonly FileChange[], nameOf: (file: FilePath) => string): Buffer {
  // Latin-1 has one character for each byte, so the bytes pass through the diff unchanged.
  const asLatin1 = (text: string, bytes?: Buffer): string =>
    // No tool can patch UTF-16, which is full of zero bytes, so such a file is shown as UTF-8.
    (bytes && !bytes.includes(0) ? bytes : Buffer.from(text)).toString("latin1");
  const encoded = encodeAll(changes);
  const lines = changes.flatMap(({ file, before, after }, index) => {
    const old = before === undefined ? undefined : asLatin1(before, encoded[index]?.before);
    return unifiedDiff(asLatin1(nameOf(file)), old, asLatin1(after, encoded[index]?.after));
  });
  return Buffer.from(lines.map((line) => `${line}\n`).join(""), "latin1");
}

/** The same for reading on a terminal: in colour, and without control characters. */
function readableDiffOf(changes: readonly FileChange[], nameOf: (file: FilePath) => string, paint: Paint): string {
  const lineOf = (line: string, index: number): string => {
    const text = printable(line.replace(/\r$/, ""));
    const style = index < 2 ? "bold" : COLOURS[line.charAt(0)];
    return `${style ? paint(style, text) : text}\n`;
  };
  return changes.flatMap(({ file, before, after }) => unifiedDiff(nameOf(file), before, after).map(lineOf)).join("");
}

/** The headers are the traditional ones: with `diff --git`, `git apply` in a subfolder would misread the paths. */
function unifiedDiff(name: string, before: string | undefined, after: string): string[] {
  const hunks = hunksOf(before ?? "", after);
  return [
    `--- ${before === undefined ? "/dev/null" : headerName(`a/${name}`)}`,
    `+++ ${headerName(`b/${name}`)}`,
    ...hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
      `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@`,
      ...lines,
    ]),
  ];
}

function hunksOf(before: string, after: string): StructuredPatchHunk[] {
  const patchOf = (from: string, to: string): StructuredPatchHunk[] =>
    structuredPatch("", "", from, to, "", "", { context: CONTEXT_LINES }).hunks;
  const options = { context: CONTEXT_LINES, maxEditLength: MOST_ALIGNED_LINES };
  const aligned = structuredPatch("", "", before, after, "", "", options);
  if (aligned) return aligned.hunks;
  const [[removed], [added]] = [patchOf(before, ""), patchOf("", after)];
  const lines = [...(removed?.lines ?? []), ...(added?.lines ?? [])];
  return [{ oldStart: 1, oldLines: removed?.oldLines ?? 0, newStart: 1, newLines: added?.newLines ?? 0, lines }];
}

/** A range of lines in a hunk's header. The format gives an empty range the number of the line before it. */
function range(start: number, count: number): string {
  return `${count === 0 ? start - 1 : start},${count}`;
}

function headerName(name: string): string {
  const octal = (character: string): string => `\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`;
  const escaped = name.replace(/(?=\p{ASCII})[\p{Cc}"\\]/gu, octal);
  if (escaped !== name) return `"${escaped}"`;
  return name.includes(" ") ? `${name}\t` : name;
}
