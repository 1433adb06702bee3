import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { GROWING_INPUTS, type GrowingInput } from "./growing-inputs";
import { type Row, runNode, scratchFolder } from "./measure";
import { OUR_COMMAND } from "./tools";

const SMALL = 100;
const CURSOR = "/*@*/";

/** Ten times the input may cost twelve times the CPU time. `wanted` names refactorings; empty means all. */
export function* measureGrowth(wanted: readonly string[]): Generator<Row> {
  for (const input of GROWING_INPUTS.filter((it) => wanted.length === 0 || wanted.includes(it.refactoring))) {
    const [theirs, ours] = [cpuTimeOf(input, SMALL), cpuTimeOf(input, SMALL * 10)];
    const work = `${input.refactoring}, ${SMALL * 10} ${input.grows}`;
    yield { work, peer: `ours on ${SMALL}`, ours, theirs, unit: "ms", target: 12 };
  }
}

function cpuTimeOf({ refactoring, flags = [], files }: GrowingInput, size: number): number {
  const folder = scratchFolder();
  const compilerOptions = { strict: true, target: "es2022", module: "preserve", jsx: "preserve", types: [] };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true }));
  let place = "";
  for (const [name, text] of Object.entries(files(size))) {
    writeFileSync(join(folder, name), `${text.replace(CURSOR, "")}\n`);
    const before = text.includes(CURSOR) ? text.slice(0, text.indexOf(CURSOR)).split("\n") : undefined;
    if (before) place = `${name}:${before.length}:${(before.at(-1)?.length ?? 0) + 1}`;
  }
  const run = runNode([OUR_COMMAND, "refactor", refactoring, place, ...flags, "--format", "json"], folder, {
    cache: scratchFolder(),
  });
  const { status, reason } = JSON.parse(run.output) as { status: string; reason?: string };
  if (status !== "planned") throw new Error(`${refactoring} was refused at size ${size}: ${reason}`);
  return run.cpuMilliseconds;
}
