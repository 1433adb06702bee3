import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Cause } from "./causes";
import { placeOf, type ReportedPlace } from "./check";

const QUESTION = `A tool reported the following about this application. Would its maintainer act on it, by changing the code or filing
an issue? Answer no if the report is wrong, if the code is so on purpose, or if the cost is too small to bother with. Judge
from the source, and open more of it where the excerpts do not settle the matter.`;

/** How many places get an excerpt, and how many lines it shows before and after the place. */
const AT_FINDINGS = { places: 4, before: 12, after: 40 };
const AT_EVIDENCE = { places: 6, before: 5, after: 15 };

/** What a reader gets of a cause: the messages, places and source, but no other reader's answer. */
export function packetOf({ application, findings }: Cause, key: string): string {
  const reports = findings.flatMap((finding) => [
    `- ${placeOf(finding)}: ${finding.message}`,
    ...finding.related.map((it) => `  - ${placeOf(it)}: ${it.message}`),
  ]);
  const related = [...new Map(findings.flatMap((it) => it.related).map((it) => [placeOf(it), it])).values()];
  const ranges = [...rangesAround(findings, AT_FINDINGS), ...rangesAround(related, AT_EVIDENCE)];
  const excerpts = [...new Set(ranges.map((it) => it.file))].map((file) => {
    const own = ranges.filter((it) => it.file === file);
    return `## ${file}\n\n\`\`\`\n${excerpt(join(application.folder, file), own)}\n\`\`\``;
  });
  const answer = `{ ${JSON.stringify(key)}: { "wouldAct": true or false, "why": "One sentence." } }`;
  return `${[
    `# ${application.repository}, in ${application.folder}`,
    QUESTION,
    `Add your answer to your one JSON file: ${answer}`,
    reports.join("\n"),
    ...excerpts,
  ].join("\n\n")}\n`;
}

interface LineRange {
  readonly file: string;
  readonly from: number;
  readonly to: number;
}

function rangesAround(all: readonly ReportedPlace[], { places, before, after }: typeof AT_FINDINGS): LineRange[] {
  return all.slice(0, places).map(({ file, line }) => ({ file, from: line - before, to: line + after }));
}

function excerpt(path: string, ranges: readonly LineRange[]): string {
  const isShown = (line: number): boolean => ranges.some(({ from, to }) => from <= line && line <= to);
  return readFileSync(path, "utf8")
    .split(/\r?\n/)
    .flatMap((text, index) => {
      if (isShown(index + 1)) return [`${index + 1} ${text}`];
      return index > 0 && isShown(index) ? ["..."] : [];
    })
    .join("\n");
}
