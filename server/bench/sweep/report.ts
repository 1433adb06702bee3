import type { Outcome } from "./outcomes";

const MOST_REASONS = 12;

export function reportOn(outcomes: readonly Outcome[], offered: ReadonlyMap<string, number>): string {
  const groups = [...new Set(outcomes.map((it) => it.group))].sort();
  const rows = groups.map((group) => {
    const own = outcomes.filter((it) => it.group === group);
    const count = (result: Outcome["result"]): number => own.filter((it) => it.result === result).length;
    const times = own
      .filter((it) => it.result === "applied")
      .map((it) => it.milliseconds)
      .sort((a, b) => a - b);
    const median = Math.round(times[Math.floor(times.length / 2)] ?? 0);
    const faulty = own.filter((it) => it.faults.length > 0).length;
    const cells = [
      group,
      offered.get(group),
      own.length,
      count("applied"),
      count("refused"),
      count("stopped by verification"),
      count("crashed"),
      faulty,
      median,
    ];
    return `| ${cells.join(" | ")} |`;
  });
  const trouble = outcomes
    .filter((it) => it.faults.length > 0 || it.result === "crashed" || it.result === "stopped by verification")
    .map((it) => `${it.group}, ${it.at}: ${it.faults[0] ?? `${it.result}: ${it.reason}`}`);
  return [
    "| Where | Offered | Tried | Applied | Refused | Stopped by verification | Crashed | Faulty | Median ms |",
    "| --- | --- | --- | --- | --- | --- | --- | --- | --- |",
    ...rows,
    ...groups.flatMap((group) => reasonsFor(outcomes.filter((it) => it.group === group && it.result === "refused"))),
    "",
    ...trouble,
  ].join("\n");
}

/** Commonest first, with the names taken out so that refusals of one kind count together. */
export function reasonsFor(refused: readonly Outcome[]): string[] {
  const kinds = new Map<string, Outcome[]>();
  for (const outcome of refused) {
    const kind = outcome.reason.replace(/`[^`]*`|\S+\.[cm]?[jt]sx?\b|\d+/g, "…");
    kinds.set(kind, [...(kinds.get(kind) ?? []), outcome]);
  }
  const ranked = [...kinds].sort((a, b) => b[1].length - a[1].length).slice(0, MOST_REASONS);
  const lines = ranked.map(([kind, all]) => `${String(all.length).padStart(4)}  ${kind} (${all[0]?.at})`);
  return refused[0] ? ["", `Refusals of ${refused[0].group}:`, ...lines] : [];
}
