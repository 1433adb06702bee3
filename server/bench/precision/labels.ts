import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describePlace, engineFor, findingsOf, type Subject } from "../open";
import { sampleOf } from "../random";

/** A model's answer to: would the maintainer agree that this is a design cost worth knowing about? */
interface Label {
  readonly project: string;
  readonly at: string;
  readonly rule: string;
  readonly isWorthReading: boolean;
  readonly why: string;
}

interface Drawn extends Pick<Label, "project" | "at" | "rule"> {
  readonly message: string;
  readonly related: readonly string[];
}

export interface SampleOptions {
  readonly sample: number;
  readonly seed: number;
  readonly hints?: boolean;
}

const LABELS = join(__dirname, "..", "..", "server", "bench", "precision", "labels.json");
const TARGET = 0.9;

/** Prints the precision of each rule on a seeded sample, and the findings in it that still need a label. */
export function reportPrecision(subjects: readonly Subject[], options: SampleOptions): boolean {
  const { labels } = JSON.parse(readFileSync(LABELS, "utf8")) as { labels: Label[] };
  const labelOf = ({ project, at, rule }: Drawn): Label | undefined =>
    labels.find((it) => it.project === project && it.at === at && it.rule === rule);
  const all = subjects.flatMap((subject) => findingsIn(subject, options.hints ?? false));
  console.log("| Rule | Findings | Labelled | Worth reading | Share |\n| --- | --- | --- | --- | --- |");
  let isOnTarget = true;
  const unlabelled: Drawn[] = [];
  for (const rule of [...new Set(all.map((it) => it.rule))].sort()) {
    const own = all.filter((it) => it.rule === rule);
    const drawn = sampleOf(own, options.sample, options.seed);
    const known = drawn.flatMap((it) => labelOf(it) ?? []);
    const worth = known.filter((it) => it.isWorthReading).length;
    const share = known.length > 0 ? `${Math.round((100 * worth) / known.length)}%` : "";
    console.log(`| ${[rule, own.length, known.length, worth, share].join(" | ")} |`);
    isOnTarget &&= options.hints === true || worth >= TARGET * drawn.length;
    unlabelled.push(...drawn.filter((it) => !labelOf(it)));
  }
  if (unlabelled.length > 0) {
    console.log(`\nWithout a label:\n${unlabelled.map((it) => JSON.stringify(it)).join("\n")}`);
  }
  return isOnTarget;
}

function findingsIn(subject: Subject, wantsHints: boolean): Drawn[] {
  const engine = engineFor(subject);
  return findingsOf(engine)
    .filter((finding) => (finding.severity === "hint") === wantsHints)
    .map((finding) => ({
      project: subject.name,
      at: describePlace(engine, subject, finding),
      rule: finding.rule,
      message: finding.message,
      related: finding.related.map((it) => `${describePlace(engine, subject, it)} ${it.message}`),
    }));
}
