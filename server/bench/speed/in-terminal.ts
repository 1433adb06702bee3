import { readFileSync, writeFileSync } from "node:fs";
import { CORPUS } from "../corpus";
import { engineFor, sourcesOf, type Subject } from "../open";
import { sampleOf } from "../random";
import { medianOf, medianRun, type Row, type Run, runNode, scratchFolder } from "./measure";
import { ESLINT, NATIVE_TSC, OUR_COMMAND } from "./tools";
import { workloadOf } from "./workload";

export const CHECK = [OUR_COMMAND, "check", "--format", "json", "--fail-on", "never"];
/** ESLint takes many minutes on the larger projects. Past this multiple of our time, the answer is known. */
const ESLINT_PATIENCE = 10;

const RERUNS = 9;

export function measureInTerminal(subject: Subject, tsc: Run): Row[] {
  const { folder } = subject;
  const cache = scratchFolder();
  runNode(CHECK, folder, { cache });
  const cold = medianRun(3, () => runNode([...CHECK, "--no-cache"], folder, { cache }));
  const native = medianRun(3, () => runNativeTsc(subject));
  const eslint = runNode(ESLINT, folder, { timeout: Math.ceil(cold.milliseconds * ESLINT_PATIENCE) });
  const anyFiles = sampleOf(sourcesOf(engineFor(subject)), RERUNS, 1);
  const afterAny = rerunsAfterChanging(anyFiles, subject, cache);
  const afterHub = rerunsAfterChanging(Array<string>(3).fill(workloadOf(subject)[0]?.file ?? ""), subject, cache);
  const time = (work: string, ours: Run, peer: string, theirs: Run, target: number): Row => ({
    work,
    peer,
    ours: ours.milliseconds,
    theirs: theirs.milliseconds,
    unit: "ms",
    target,
    wasStopped: theirs.wasStopped,
  });
  return [
    time("check --no-cache", cold, "tsc 6", tsc, 0.5),
    time("check --no-cache", cold, "tsc 7", native, 2),
    time("check --no-cache", cold, "ESLint with sonarjs", eslint, 0.5),
    time("check after one file changed", afterAny.ours, "tsc 7", afterAny.native, 1),
    time("The same for the most imported file", afterHub.ours, "tsc 7", afterHub.native, 1),
    {
      work: "Peak memory of check --no-cache",
      peer: "tsc 6",
      ours: cold.peakMegabytes,
      theirs: tsc.peakMegabytes,
      unit: "MB",
      target: 1.5,
    },
  ];
}

/** The medians. Each change moves every line of its file, and is undone and checked again before the next. */
function rerunsAfterChanging(files: readonly string[], subject: Subject, cache: string): { ours: Run; native: Run } {
  const { folder } = subject;
  const runs = files.map((file, index) => {
    const original = readFileSync(file);
    runNode(CHECK, folder, { cache });
    try {
      writeFileSync(file, Buffer.concat([Buffer.from(`export const changed${index} = 1;\n`), original]));
      return { ours: runNode(CHECK, folder, { cache }), native: runNativeTsc(subject) };
    } finally {
      writeFileSync(file, original);
    }
  });
  return { ours: medianOf(runs.map((it) => it.ours)), native: medianOf(runs.map((it) => it.native)) };
}

/** It checks nothing if it rejects an option, and its time would then mean nothing. */
function runNativeTsc({ name, folder }: Subject): Run {
  const run = runNode([...NATIVE_TSC, ...(CORPUS.find((it) => it.name === name)?.nativeFlags ?? [])], folder);
  const rejection = /error TS5\d{3}:.*/.exec(run.output);
  if (rejection) throw new Error(`tsc 7 does not accept the tsconfig of ${name}: ${rejection[0]}`);
  return run;
}
