import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** One figure of ours beside a peer's, from the same run. */
export interface Row {
  readonly work: string;
  readonly peer: string;
  readonly ours: number;
  readonly theirs: number;
  readonly unit: "ms" | "MB";
  /** The ratio that ours may have to theirs. */
  readonly target: number;
  /** The peer was stopped, so its figure is a floor. */
  readonly wasStopped?: boolean;
}

export interface Run {
  readonly milliseconds: number;
  readonly cpuMilliseconds: number;
  readonly peakMegabytes: number;
  readonly wasStopped: boolean;
  readonly output: string;
}

export async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export function percentile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1] ?? NaN;
}

const SCRATCH = mkdtempSync(join(tmpdir(), "solid-assist-bench-"));
process.once("exit", () => rmSync(SCRATCH, { recursive: true, force: true }));

export function scratchFolder(): string {
  return mkdtempSync(join(SCRATCH, "run-"));
}

/** Runs Node to its end. Exit codes 1 and 2 are how compilers and linters report findings, so only others fail. */
export function runNode(args: readonly string[], cwd: string, options: { cache?: string; timeout?: number } = {}): Run {
  const scratch = scratchFolder();
  const [probe, record] = [join(scratch, "probe.cjs"), join(scratch, "usage")];
  writeFileSync(record, "{}");
  writeFileSync(
    probe,
    `process.on("exit", () => require("fs").writeFileSync(${JSON.stringify(record)}, JSON.stringify(process.resourceUsage())));`,
  );
  const env = { ...process.env, SOLID_ASSIST_CACHE_DIR: options.cache };
  const start = performance.now();
  const result = spawnSync(process.execPath, ["--require", probe, ...args], {
    cwd,
    env,
    timeout: options.timeout,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  const milliseconds = performance.now() - start;
  const wasStopped = options.timeout !== undefined && milliseconds >= options.timeout;
  const hasFailed = result.status !== 0 && (result.stdout === "" || (result.status ?? 3) > 2);
  if (hasFailed && !wasStopped) throw new Error(`${args.join(" ")} failed in ${cwd}:\n${result.stderr}`);
  const usage = JSON.parse(readFileSync(record, "utf8")) as Partial<NodeJS.ResourceUsage>;
  return {
    milliseconds,
    cpuMilliseconds: ((usage.userCPUTime ?? 0) + (usage.systemCPUTime ?? 0)) / 1000,
    peakMegabytes: (usage.maxRSS ?? 0) / 1024,
    wasStopped,
    output: result.stdout,
  };
}

export function medianRun(times: number, run: () => Run): Run {
  return medianOf(Array.from({ length: times }, run));
}

export function medianOf(runs: readonly Run[]): Run {
  const median = runs.toSorted((a, b) => a.milliseconds - b.milliseconds)[Math.floor(runs.length / 2)];
  if (!median) throw new Error("There is no run to take the median of");
  return median;
}
