import type { FilePath } from "../syntax/place";
import { compareText } from "../vocabulary/words";
import { dirname, relative } from "../workspace/paths";
import type { Finding } from "./finding";

const VERSION = 1;

/** Holds no position and no message, so it survives moved lines, reformatting and new wording. */
export interface BaselineEntry {
  /** Relative to the baseline's folder. */
  readonly file: string;
  readonly rule: string;
  readonly subject: string;
  /** An accepted hint must not hide the same fault once it is proven. */
  readonly hint?: true;
  readonly count: number;
}

/** Findings that a team has accepted for now. */
export class Baseline {
  private readonly counts = new Map<string, number>();

  constructor(
    readonly path: FilePath,
    readonly entries: readonly BaselineEntry[],
  ) {
    for (const entry of entries) this.counts.set(keyOf(entry), (this.counts.get(keyOf(entry)) ?? 0) + entry.count);
  }

  /** The findings that the baseline does not cover. If more match an entry than its `count`, the last ones are new. */
  newAmong(findings: readonly Finding[]): Finding[] {
    const left = new Map<string, number>();
    const accept = (entry: BaselineEntry): boolean => {
      const count = left.get(keyOf(entry)) ?? this.counts.get(keyOf(entry)) ?? 0;
      left.set(keyOf(entry), count - 1);
      return count > 0;
    };
    // A pattern is underlined in new code and a hint in older code, so it matches an entry with or without `hint`.
    const withHintFlipped = (finding: Finding): BaselineEntry => {
      return { ...entryFor(finding, this.path), hint: finding.severity === "hint" ? undefined : true };
    };
    return findings
      .filter((finding) => !accept(entryFor(finding, this.path)))
      .filter(
        (finding) => (finding.basis === "proven" && finding.severity !== "hint") || !accept(withHintFlipped(finding)),
      );
  }
}

export function entryFor({ file, rule, subject, severity }: Finding, baseline: FilePath): BaselineEntry {
  const hint = severity === "hint" ? true : undefined;
  return { file: relative(dirname(baseline), file), rule, subject, hint, count: 1 };
}

/** Sorted, with one entry a line, so that diffs are small and merges seldom conflict. */
export function formatBaseline(entries: readonly BaselineEntry[]): string {
  const merged = new Map<string, BaselineEntry>();
  for (const entry of entries) {
    const { file, rule, subject, hint } = entry;
    const count = entry.count + (merged.get(keyOf(entry))?.count ?? 0);
    merged.set(keyOf(entry), { file, rule, subject, hint, count });
  }
  const lines = [...merged].sort(([a], [b]) => compareText(a, b)).map(([, entry]) => `\n    ${JSON.stringify(entry)}`);
  return `{\n  "version": ${VERSION},\n  "findings": [${lines.join(",")}${lines.length > 0 ? "\n  " : ""}]\n}\n`;
}

/** The entries, or what is wrong with the text. */
export function parseBaseline(text: string): { entries: BaselineEntry[] } | { fault: string } {
  if (/^(?:<{7}|>{7})/m.test(text)) return { fault: "it has merge conflict markers" };
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    if (error instanceof SyntaxError) return { fault: `it is not valid JSON (${error.message})` };
    throw error;
  }
  const { version, findings } = (json ?? {}) as Record<string, unknown>;
  if (typeof version !== "number" || !Array.isArray(findings)) return { fault: 'it has no "version" and "findings"' };
  if (version !== VERSION) {
    return { fault: `it has version ${version}, and this SOLID Assist reads version ${VERSION}` };
  }
  if (findings.every(isEntry)) return { entries: findings };
  return { fault: `entry ${findings.findIndex((it) => !isEntry(it)) + 1} lacks a file, rule, subject or count` };
}

function isEntry(value: unknown): value is BaselineEntry {
  const { file, rule, subject, hint, count } = (value ?? {}) as Record<string, unknown>;
  const hasTexts = [file, rule, subject].every((it) => typeof it === "string");
  return hasTexts && (hint === undefined || hint === true) && Number.isInteger(count) && Number(count) > 0;
}

function keyOf({ file, rule, subject, hint }: BaselineEntry): string {
  // macOS may hand out a file's name with its accents decomposed.
  return [file, rule, subject, hint ? "hint" : ""].join("\0").normalize();
}
