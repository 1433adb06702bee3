import { createHash } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import manifest from "../applications.json";
import { type Cause, provenCausesIn } from "./causes";
import { checkedOut, type Selection } from "./checkouts";
import { keyOf, storedLabels, verdictOn } from "./labels";
import { packetOf } from "./packet";
import { printHeader, printRow, share } from "./table";

interface PrecisionOptions extends Selection {
  readonly sample: number;
  readonly seed: number;
  readonly packets?: string;
}

const TARGET = 0.8;
/** A rule with fewer causes in the sample has no target. */
const ENOUGH_TO_JUDGE = 10;

/** Prints the precision of each rule on a sample of proven causes. Tells whether all are read and on target. */
export function reportPrecision(options: PrecisionOptions): boolean {
  const all = checkedOut(manifest.applications, options).flatMap(provenCausesIn);
  const labels = storedLabels();
  const drawn = stratifiedSample(all, options);
  const countOf = (causes: readonly Cause[], verdict: boolean): number =>
    causes.filter((it) => verdictOn(it, labels) === verdict).length;
  const printScore = (title: string, population: readonly Cause[], sample: readonly Cause[]): void => {
    const applications = new Set(sample.map((it) => it.application)).size;
    const score = share(countOf(sample, true), countOf(sample, true) + countOf(sample, false));
    printRow(title, population.length, sample.length, applications, score);
  };

  printHeader("Rule", "Proven causes", "Drawn", "From applications", "Would be acted on");
  let isOnTarget = drawn.length > 0 && countOf(drawn, true) / drawn.length >= TARGET;
  for (const rule of rulesOf(all)) {
    const own = ofRule(drawn, rule);
    printScore(rule, ofRule(all, rule), own);
    isOnTarget &&= own.length < ENOUGH_TO_JUDGE || countOf(own, true) / own.length >= TARGET;
  }
  printScore("All", all, drawn);

  const unread = drawn.filter((it) => verdictOn(it, labels) === undefined);
  if (unread.length === 0) return isOnTarget;
  console.log(`\nCauses that lack three readings: ${unread.length}`);
  if (options.packets === undefined) {
    console.log("Pass --packets FOLDER to write a packet for each.");
    return false;
  }
  mkdirSync(options.packets, { recursive: true });
  for (const cause of unread) {
    const key = keyOf(cause, labels);
    writeFileSync(join(options.packets, `${hashOf(key).slice(0, 8)}.md`), packetOf(cause, key));
  }
  console.log(`Their packets are in ${options.packets}. Store the answers with the command \`record\`.`);
  return false;
}

/**
 * Takes a cause from each rule in turn. A hash orders each rule's causes, and not a shuffle, so that a change to a rule
 * leaves most of the sample, and its readings, in place.
 */
function stratifiedSample(all: readonly Cause[], { sample, seed }: PrecisionOptions): Cause[] {
  return rulesOf(all)
    .flatMap((rule) =>
      ofRule(all, rule)
        .map((cause) => ({ cause, hash: hashOf(`${seed} ${keyOf(cause, {})}`) }))
        .sort((a, b) => a.hash.localeCompare(b.hash))
        .map(({ cause }, turn) => ({ cause, turn })),
    )
    .sort((a, b) => a.turn - b.turn)
    .slice(0, sample)
    .map((it) => it.cause);
}

function rulesOf(causes: readonly Cause[]): string[] {
  return [...new Set(causes.map((it) => it.rule))].sort();
}

function ofRule(causes: readonly Cause[], rule: string): Cause[] {
  return causes.filter((it) => it.rule === rule);
}

function hashOf(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}
