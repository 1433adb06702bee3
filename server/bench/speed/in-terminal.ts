import { readFileSync, writeFileSync } from "node:fs";
import type { Subject } from "../open";
import { medianRun, type Row, type Run, runNode, scratchFolder } from "./measure";
import { ESLINT, NATIVE_TSC, OUR_COMMAND } from "./tools";
import { workloadOf } from "./workload";

export const CHECK = [OUR_COMMAND, "check", "--format", "json", "--fail-on", "never"];
/** ESLint takes many minutes on the larger projects. Past this multiple of our time, the answer is known. */
const ESLINT_PATIENCE = 10;

export function measureInTerminal(subject: Subject, tsc: Run): Row[] {
  const { folder } = subject;
  const cache = scratchFolder();
  runNode(CHECK, folder, { cache });
  const cold = medianRun(3, () => runNode([...CHECK, "--no-cache"], folder, { cache }));
  const eslint = runNode(ESLINT, folder, { timeout: Math.ceil(cold.milliseconds * ESLINT_PATIENCE) });
  const native = medianRun(3, () => runNode(NATIVE_TSC, folder));
  const again = rerunsAfterChanges(subject, cache);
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
    time("check --no-cache", cold, "ESLint with sonarjs", eslint, 0.5),
    time("check after one file changed", again, "tsc 7", native, 1),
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

function rerunsAfterChanges(subject: Subject, cache: string): Run {
  const file = workloadOf(subject)[0]?.file ?? "";
  const original = readFileSync(file);
  let changes = 0;
  try {
    return medianRun(3, () => {
      writeFileSync(file, Buffer.concat([original, Buffer.from(`\nexport const changed${++changes} = 1;\n`)]));
      return runNode(CHECK, subject.folder, { cache });
    });
  } finally {
    writeFileSync(file, original);
  }
}
