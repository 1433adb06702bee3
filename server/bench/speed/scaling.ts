import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CHECK } from "./in-terminal";
import { type Row, type Run, runNode, scratchFolder } from "./measure";

const LINES_PER_MODULE = 100;
const MODULES_PER_FOLDER = 50;

/** Ten times the lines may cost ten times the time and memory, and the memory must stay under 1 GB. */
export function measureScaling(): Row[] {
  const [small, large] = [checkGenerated(100_000), checkGenerated(1_000_000)];
  const row = { work: "check --no-cache on 1M generated lines", peer: "ours on 100k", target: 10 };
  return [
    { ...row, ours: large.milliseconds, theirs: small.milliseconds, unit: "ms" },
    { ...row, ours: large.peakMegabytes, theirs: small.peakMegabytes, unit: "MB" },
    { work: row.work, peer: "1 GB", ours: large.peakMegabytes, theirs: 1024, unit: "MB", target: 1 },
  ];
}

function checkGenerated(lines: number): Run {
  const folder = scratchFolder();
  writeFileSync(join(folder, "tsconfig.json"), '{ "compilerOptions": { "strict": true, "module": "preserve" } }');
  const count = lines / LINES_PER_MODULE;
  for (let index = 0; index < count; index++) {
    mkdirSync(join(folder, folderOf(index)), { recursive: true });
    writeFileSync(join(folder, folderOf(index), `module${index}.ts`), moduleText(index));
  }
  const run = runNode([...CHECK, "--no-cache"], folder, { cache: scratchFolder() });
  const { findings } = JSON.parse(run.output) as { findings: unknown[] };
  if (findings.length < count) {
    throw new Error(`Only ${findings.length} findings in ${count} modules that each have one`);
  }
  return run;
}

function folderOf(index: number): string {
  return `area${Math.floor(index / MODULES_PER_FOLDER)}`;
}

/** Each module uses an earlier one, and repeats the member names of all the others, as real projects do. */
function moduleText(index: number): string {
  const earlier = Math.floor(index / 2);
  const imports = index === 0 ? "" : `import { Orders${earlier} } from "../${folderOf(earlier)}/module${earlier}";`;
  const head = `import { appendFileSync } from "node:fs";
${imports}
export interface Store${index} {
  read(key: string): number;
  write(key: string, value: number): void;
}
export class Journal${index} implements Store${index} {
  read(key: string): number {
    return key.length;
  }
  write(key: string, value: number): void {
    appendFileSync(key, String(value));
  }
}
export class Orders${index} {
  private readonly journal = new Journal${index}();
  constructor(private readonly parent?: Orders${earlier}) {}
`.split("\n");
  const method = (step: number): string[] => [
    `  step${step}(key: string, amount: number): number {`,
    `    const total = this.journal.read(key) * ${step} + (this.parent?.step${step}(key, amount) ?? 0);`,
    "    if (total > amount) this.journal.write(key, total - amount);",
    "    return total;",
    "  }",
  ];
  const methods = Array.from({ length: Math.floor((LINES_PER_MODULE - head.length - 1) / 5) }, (_, step) =>
    method(step),
  );
  return [...head, ...methods.flat(), "}", ""].join("\n");
}
