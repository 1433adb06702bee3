import { cpus } from "node:os";
import { Command, Option } from "commander";
import { subjectsNamed } from "./open";
import { measureCompare } from "./speed/compare";
import { measureGrowth } from "./speed/growth";
import { measureInEditor } from "./speed/in-editor";
import { measureInTerminal } from "./speed/in-terminal";
import { type Row, runNode } from "./speed/measure";
import { measureScaling } from "./speed/scaling";
import { measureSince } from "./speed/since";
import { installPeers, TSC } from "./speed/tools";
import { measureWhilePlanning } from "./speed/while-planning";

const PARTS = ["terminal", "since", "compare", "editor", "planning", "scaling", "growth"];

void new Command("npm run bench --")
  .description("Measures our speed and memory as ratios to peers in the same run. Run it on an idle machine.")
  .argument("[projects...]", "packages of the corpus, or folders", ["mongodb", "theia", "effect"])
  .addOption(new Option("--only <parts...>", "which measurements").choices(PARTS).default(PARTS))
  .option("--refactorings <ids...>", "which refactorings `growth` measures", [])
  .action(measure)
  .parseAsync();

async function measure(
  projects: string[],
  { only, refactorings }: { only: string[]; refactorings: string[] },
): Promise<void> {
  console.log(`${cpus().length} x ${cpus()[0]?.model}, Node ${process.version}\n`);
  console.log(
    "| Project | Work | Peer | Ours | Theirs | Ratio | Target | |\n| --- | --- | --- | --- | --- | --- | --- | --- |",
  );
  if (only.includes("terminal")) installPeers();
  for (const subject of only.some((part) => part !== "scaling" && part !== "growth") ? subjectsNamed(projects) : []) {
    const tsc = runNode(TSC, subject.folder);
    if (only.includes("terminal")) print(subject.name, measureInTerminal(subject, tsc));
    if (only.includes("since")) print(subject.name, measureSince(subject));
    if (only.includes("compare")) print(subject.name, measureCompare(subject, tsc));
    if (only.includes("editor")) print(subject.name, await measureInEditor(subject, tsc.milliseconds));
    if (only.includes("planning")) print(subject.name, await measureWhilePlanning(subject));
  }
  if (only.includes("scaling")) print("generated", measureScaling());
  if (only.includes("growth")) print("generated", measureGrowth(refactorings));
}

function print(project: string, rows: Iterable<Row>): void {
  for (const { work, peer, ours, theirs, unit, target, wasStopped } of rows) {
    const isMet = ours / theirs <= target;
    if (!isMet) process.exitCode = 1;
    const figure = (value: number): string => `${value.toFixed(value < 100 ? 1 : 0)} ${unit}`;
    const [over, under] = wasStopped ? ["over ", "under "] : ["", ""];
    const cells = [
      project,
      work,
      peer,
      figure(ours),
      over + figure(theirs),
      under + (ours / theirs).toFixed(2),
      target,
      isMet ? "met" : "MISSED",
    ];
    console.log(`| ${cells.join(" | ")} |`);
  }
}
