import { touches } from "../../src/syntax/place";
import { describePlace, engineFor, type Subject } from "../open";
import type { SampleOptions } from "../precision/labels";
import { sampleOf } from "../random";
import { familiesIn } from "./families";
import { inlinedDependencies, stubbedMembers, switchesOver } from "./plantings";

const TARGET = 0.9;

/** Plants faults one at a time, as unsaved text, and prints how many get a visible finding. */
export function reportRecall(subjects: readonly Subject[], options: SampleOptions): boolean {
  const all = subjects.flatMap((subject) => {
    const engine = engineFor(subject);
    const { families, classes } = familiesIn(engine);
    const plantings = families.flatMap((it) => [
      ...stubbedMembers(it),
      ...inlinedDependencies(it, classes),
      ...switchesOver(it),
    ]);
    return plantings.map((planting) => ({ subject, engine, planting }));
  });
  console.log(
    "| Planted fault | Places | Tried | Visible | Only a hint | Share |\n| --- | --- | --- | --- | --- | --- |",
  );
  const misses: string[] = [];
  let isOnTarget = true;
  for (const kind of [...new Set(all.map((it) => it.planting.kind))].sort()) {
    const places = all.filter((it) => it.planting.kind === kind);
    const results = sampleOf(places, options.sample, options.seed).map(({ subject, engine, planting }) => {
      const { file, text, rule, expected } = planting;
      engine.workspace.setBuffer(file, text);
      const found = engine.findings(expected.file).find((it) => it.rule === rule && touches(expected, it.start));
      const result = !found ? "missed" : found.severity === "hint" ? "hint" : "visible";
      const excerpt = (engine.workspace.textOf(expected.file) ?? "")
        .slice(expected.start, expected.start + 300)
        .replace(/\s+/g, " ");
      if (result !== "visible") {
        misses.push(`${result}: ${kind}, ${subject.name} ${describePlace(engine, subject, expected)}: ${excerpt}`);
      }
      engine.workspace.closeBuffer(file);
      return result;
    });
    const count = (result: string): number => results.filter((it) => it === result).length;
    const share = count("visible") / results.length;
    isOnTarget &&= share >= TARGET;
    console.log(
      `| ${[kind, places.length, results.length, count("visible"), count("hint"), `${Math.round(100 * share)}%`].join(" | ")} |`,
    );
  }
  console.log(`\n${misses.join("\n")}`);
  return isOnTarget;
}
