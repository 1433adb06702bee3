import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { engineFor, sourcesOf, type Subject } from "../open";
import { sampleOf } from "../random";
import { CHECK } from "./in-terminal";
import { medianRun, type Row, type Run, runNode, scratchFolder } from "./measure";

const CHANGED_FILES = 10;

/** Without a proven finding the base commit is never analysed, so the change brings one. */
const REACHED_STUB = `
export interface Feed { read(): string; write(line: string): void }
export class FixedFeed implements Feed {
  read(): string { return String(Math.PI); }
  write(): void { throw new Error("not supported"); }
}
export const greet = (feed: Feed): void => feed.write("hello");
greet(new FixedFeed());
`;

/** `check --since` against a plain `check`, both without a cache, on a committed copy in which ten files have changed. */
export function measureSince(subject: Subject): Row[] {
  const [copy, cache] = [scratchFolder(), scratchFolder()];
  const filter = (path: string): boolean => path === subject.folder || !/^(node_modules|\.git)$/.test(basename(path));
  cpSync(subject.folder, copy, { recursive: true, filter });
  const identity = [
    "-c",
    "user.name=Benchmark",
    "-c",
    "user.email=benchmark@example.com",
    "-c",
    "commit.gpgSign=false",
  ];
  for (const command of [["init"], ["add", "--all"], ["commit", "--message", "Base"]]) {
    execFileSync("git", [...identity, ...command], { cwd: copy, stdio: "ignore" });
  }
  const files = sampleOf(sourcesOf(engineFor(subject)), CHANGED_FILES, 1).map((it) =>
    join(copy, relative(subject.folder, it)),
  );
  for (const file of files) writeFileSync(file, `export const changed = 1;\n${readFileSync(file, "utf8")}`);
  appendFileSync(files[0] ?? "", REACHED_STUB);

  const time = (...flags: string[]): Run =>
    medianRun(3, () => runNode([...CHECK, "--no-cache", ...flags], copy, { cache }));
  const [cold, since] = [time(), time("--since", "HEAD")];
  if (!since.output.includes('"proven"')) {
    throw new Error("The change brought no proven finding, so the base was not analysed.");
  }
  return [
    {
      work: "check --since",
      peer: "Our cold check",
      ours: since.milliseconds,
      theirs: cold.milliseconds,
      unit: "ms",
      target: 2,
    },
  ];
}
