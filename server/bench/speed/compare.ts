import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { engineFor, sourcesOf, type Subject } from "../open";
import { medianRun, type Row, type Run, runNode } from "./measure";
import { OUR_COMMAND } from "./tools";

/**
 * The old version is the project with an extra export in each index file, and the new one is its commit. So there is a
 * break to find, and the run does all its work: reading git, walking both versions and compiling witnesses with both.
 */
export function measureCompare(subject: Subject, tsc: Run): Row[] {
  const indexes = sourcesOf(engineFor(subject)).filter((file) => basename(file) === "index.ts");
  const originals = new Map(indexes.map((file) => [file, readFileSync(file)]));
  try {
    for (const [number, file] of indexes.entries()) appendFileSync(file, `\nexport const removed${number} = 1;\n`);
    const ours = medianRun(3, () => runNode([OUR_COMMAND, "compare", ".", "HEAD"], subject.folder));
    if (!ours.output.includes("is no longer exported")) throw new Error(`compare found no break in ${subject.name}.`);
    return [
      { work: "compare", peer: "tsc 6", ours: ours.milliseconds, theirs: tsc.milliseconds, unit: "ms", target: 2 },
    ];
  } finally {
    for (const [file, bytes] of originals) writeFileSync(file, bytes);
  }
}
