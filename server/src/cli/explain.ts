import { readFileSync } from "node:fs";
import { join } from "node:path";
import { BREAKING_CHANGE, recoverWrites, REFACTORINGS, RULE_DESCRIPTIONS, toFilePath } from "../engine";
import { EXIT, type Io, UsageError } from "./io";
import { type Paint, painterFor, printable } from "./terminal";

const TOPICS = [
  { heading: "Rules", folder: "rules", entries: RULE_DESCRIPTIONS },
  { heading: "The rule of compare", folder: ".", entries: [BREAKING_CHANGE] },
  { heading: "Refactorings", folder: "refactorings", entries: REFACTORINGS },
] as const;

/** The caption for each kind of example, by the word that follows the language of its code fence. */
const CAPTIONS: Readonly<Record<string, string>> = {
  finding: "Reported",
  quiet: "Not reported",
  before: "Before, with the cursor at /*@*/",
  after: "After",
  file: "Given",
};

/** Prints the page of a rule or refactoring or, without an id, lists them. */
export function explain(id: string | undefined, io: Io): number {
  // The other commands do this as they open the workspace.
  for (const { message } of recoverWrites([toFilePath(io.cwd)])) io.stderr.write(`warning: ${printable(message)}\n`);
  if (id === undefined) {
    io.stdout.write(`${listTopics()}\n`);
    return EXIT.ok;
  }
  const topic = TOPICS.find(({ entries }) => entries.some((entry) => entry.id === id));
  if (!topic) throw new UsageError(`There is no rule or refactoring called "${printable(id)}".\n\n${listTopics()}`);
  io.stdout.write(forTerminal(readPage(topic.folder, id, io), painterFor(io.stdout, io)));
  return EXIT.ok;
}

export function readPage(folder: string, id: string, io: Io): string {
  return readFileSync(join(io.packageDirectory, "docs", folder, `${id}.md`), "utf8");
}

/** What an example is, from the words after its code fence. Other code has no caption. */
export function captionOf(fence: string): string | undefined {
  const [, kind = "", ...flags] = fence.split(" ");
  const caption = CAPTIONS[kind];
  return caption && `${caption}${flags.length > 0 ? ` (${flags.join(" ")})` : ""}:`;
}

function listTopics(): string {
  const width = Math.max(...TOPICS.flatMap(({ entries }) => entries.map((entry) => entry.id.length)));
  const list = ({ heading, entries }: (typeof TOPICS)[number]): string =>
    [`${heading}:`, ...entries.map(({ id, summary }) => `  ${id.padEnd(width)}  ${summary}`)].join("\n");
  return TOPICS.map(list).join("\n\n");
}

/** Prints Markdown as it is, except that code fences become indented blocks and links become their text. */
function forTerminal(page: string, paint: Paint): string {
  const parts = page.replaceAll("\r\n", "\n").split(/^```(.*)\n([^]*?)^```\n?/m);
  return parts
    .map((part, index) => {
      if (index % 3 === 1) return captionLine(part, paint);
      if (index % 3 === 2) return part.replace(/^(?=.)/gm, "    ");
      return part
        .replace(/^#+ .*/gm, (heading) => paint("bold", heading))
        .replace(/\[([^\]\n]+)\]\([^)\s]+\.md\S*?\)/g, "$1");
    })
    .join("");
}

function captionLine(fence: string, paint: Paint): string {
  const caption = captionOf(fence);
  return caption === undefined ? "" : `${paint("dim", `  ${caption}`)}\n`;
}
