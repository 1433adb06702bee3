import type { Engine, Finding } from "../src/engine";
import { CORPUS } from "./corpus";
import { describePlace, engineFor, findingsOf, sourcesOf, type Subject } from "./open";

const MOST_VISIBLE_PER_THOUSAND = 1;
const MOST_HINTS_PER_THOUSAND = 5;

/** Prints how many findings each project gets, and each landmark that does not hold. Tells whether all is on target. */
export function reportDensity(subjects: readonly Subject[]): boolean {
  console.log("| Project | Lines | Visible | Per 1,000 | Hints | Per 1,000 |\n| --- | --- | --- | --- | --- | --- |");
  const missed: string[] = [];
  for (const subject of subjects) {
    const engine = engineFor(subject);
    const findings = findingsOf(engine);
    // Generated files count as lines of the project, though no rule reports in them.
    const counted = engine.workspace.projects().flatMap((project) => (project.configFile ? project.rootFiles : []));
    const files = new Set([
      ...sourcesOf(engine),
      ...counted.filter((file) => engine.workspace.roleOf(file) === "generated"),
    ]);
    const lines = [...files].reduce((sum, file) => sum + engine.linesOf(file).lineCount, 0);
    const hints = findings.filter((it) => it.severity === "hint").length;
    const [visibleRate, hintRate] = [((findings.length - hints) * 1000) / lines, (hints * 1000) / lines];
    console.log(
      `| ${[subject.name, lines, findings.length - hints, visibleRate.toFixed(2), hints, hintRate.toFixed(2)].join(" | ")} |`,
    );
    if (visibleRate > MOST_VISIBLE_PER_THOUSAND || hintRate >= MOST_HINTS_PER_THOUSAND) {
      missed.push(`${subject.name} gets too many findings`);
    }
    missed.push(...brokenLandmarks(engine, subject, findings));
  }
  console.log(`\n${missed.length > 0 ? missed.join("\n") : "Every landmark holds."}`);
  return missed.length === 0;
}

function brokenLandmarks(engine: Engine, subject: Subject, findings: readonly Finding[]): string[] {
  return (CORPUS.find((entry) => entry.name === subject.name)?.landmarks ?? [])
    .filter(({ at, rule, expect }) => {
      const here = findings.filter((it) => it.rule === rule && describePlace(engine, subject, it).startsWith(`${at}:`));
      return expect === "found" ? here.length === 0 : here.some((it) => it.severity !== "hint");
    })
    .map(({ at, rule, expect }) => `${subject.name} ${at} should be ${expect} for ${rule}`);
}
