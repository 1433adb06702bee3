import { groupBy } from "../facts/lists";
import type { Severity } from "../workspace/view";
import type { Finding } from "./finding";

export const WORST_FIRST: readonly Severity[] = ["error", "warning", "info", "hint"];

type Ranked = Pick<Finding, "cause" | "severity" | "basis">;

/** The findings that go back to one type, interface or module. The first is the worst, and stands for the cause. */
export type Cause<Item> = readonly [Item, ...Item[]];

/** Worst first: by severity, then proven before patterns, then by the number of places. Equals keep their order. */
export function byCause<Item extends Ranked>(findings: readonly Item[]): Cause<Item>[] {
  const groups = groupBy(findings.toSorted(compareWeight), ({ cause }) => cause).values();
  return [...groups]
    .flatMap(([first, ...others]): Cause<Item>[] => (first ? [[first, ...others]] : []))
    .sort((a, b) => compareWeight(a[0], b[0]) || b.length - a.length);
}

function compareWeight(a: Ranked, b: Ranked): number {
  const weightOf = ({ severity, basis }: Ranked): number =>
    WORST_FIRST.indexOf(severity) * 2 + Number(basis !== "proven");
  return weightOf(a) - weightOf(b);
}
