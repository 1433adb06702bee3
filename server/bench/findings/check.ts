import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { SetupError } from "./checkouts";

/** The benchmark runs as a bundle in `out/bench`. */
export const ROOT = join(__dirname, "..", "..");

export interface ReportedPlace {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly message: string;
}

/** A finding as `check --format json` prints it. */
export interface Reported extends ReportedPlace {
  readonly rule: string;
  readonly principle: string;
  readonly severity: string;
  readonly basis: "proven" | "pattern";
  readonly cause: string;
  readonly related: readonly ReportedPlace[];
}

/** Runs the built command line, so that a figure tells what a user would see. */
export function check({ folder, cache }: { folder: string; cache?: string }, ...args: string[]): Reported[] {
  const command = [join(ROOT, "dist", "solid-assist.js"), "check", "--format", "json", "--fail-on", "never", ...args];
  const env = cache === undefined ? process.env : { ...process.env, SOLID_ASSIST_CACHE_DIR: cache };
  const run = spawnSync(process.execPath, command, { cwd: folder, env, encoding: "utf8", maxBuffer: Infinity });
  if (run.status !== 0) {
    throw new SetupError(`\`${["check", ...args].join(" ")}\` failed in ${folder}:\n${run.stderr || run.signal}`);
  }
  return (JSON.parse(run.stdout) as { findings: Reported[] }).findings;
}

export function isUnderlined(finding: Reported): boolean {
  return finding.severity !== "hint";
}

/** `src/a.ts:3:7` */
export function placeOf({ file, line, column }: ReportedPlace): string {
  return `${file}:${line}:${column}`;
}

export function isScript(path: string): boolean {
  return /\.[cm]?[jt]sx?$/.test(path);
}

/** Whether a file is a script other than a test or a declaration file. The measurements do not ask the product. */
export function isSource(path: string): boolean {
  return isScript(path) && !/\.(d|test|spec)\.\w+$|(^|\/)(tests?|__tests__|__mocks__)\//.test(path);
}
