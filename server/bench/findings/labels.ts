import { readFileSync, writeFileSync } from "node:fs";
import { join, parse } from "node:path";
import type { Cause } from "./causes";
import { placeOf, type Reported, ROOT } from "./check";
import { SetupError } from "./checkouts";

/** One reader's answer to a packet. */
export interface Reading {
  readonly wouldAct: boolean;
  readonly why: string;
}

/** The readings of each cause, by its key and then by reader. */
export type Labels = Record<string, Record<string, Reading>>;

const FILE = join(ROOT, "server", "bench", "labels.json");
const ABOUT =
  "Model-labelled from the packets of `precision`, by readers who saw neither the rules nor other readings.";
const READERS = 3;

export function storedLabels(): Labels {
  return (JSON.parse(readFileSync(FILE, "utf8")) as { labels: Labels }).labels;
}

/**
 * A key names a place at the pinned commit, and holds neither the message nor the product's `cause`, so a label outlives
 * new wording. A cause keeps its label while it still includes the place that was labelled.
 */
export function keyOf(cause: Cause, labels: Labels): string {
  const keyAt = (finding: Reported): string => `${cause.application.name} ${cause.rule} ${placeOf(finding)}`;
  return cause.findings.map(keyAt).find((key) => key in labels) ?? keyAt(cause.findings[0]);
}

/** The majority of the first three readings, or nothing while there are fewer. */
export function verdictOn(cause: Cause, labels: Labels): boolean | undefined {
  const readings = Object.values(labels[keyOf(cause, labels)] ?? {}).slice(0, READERS);
  return readings.length < READERS ? undefined : readings.filter((it) => it.wouldAct).length > READERS / 2;
}

/** Stores each file's answers under the file's name, so that to record a file twice adds no vote. */
export function recordReadings(files: readonly string[]): void {
  const labels = storedLabels();
  for (const file of files) {
    for (const [key, reading] of answersIn(file)) labels[key] = { ...labels[key], [parse(file).name]: reading };
  }
  writeFileSync(FILE, `${JSON.stringify({ about: ABOUT, labels }, undefined, 2)}\n`);
  console.log(`${FILE} holds readings of ${Object.keys(labels).length} causes.`);
}

function answersIn(file: string): [string, Reading][] {
  let answers: [string, Partial<Reading> | null][];
  try {
    answers = Object.entries(JSON.parse(readFileSync(file, "utf8")) as Record<string, Partial<Reading> | null>);
  } catch (error) {
    throw new SetupError(`${file} cannot be read as JSON: ${String(error)}`);
  }
  return answers.map(([key, answer]) => {
    if (!/^\S+ \S+ .+:\d+:\d+$/.test(key) || typeof answer?.wouldAct !== "boolean" || typeof answer.why !== "string") {
      throw new SetupError(`${file}: "${key}" must be the key of a packet, with a boolean \`wouldAct\` and a \`why\`.`);
    }
    return [key, { wouldAct: answer.wouldAct, why: answer.why }];
  });
}
