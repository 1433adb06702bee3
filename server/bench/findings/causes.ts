import { check, isUnderlined, type Reported } from "./check";
import type { Located } from "./checkouts";

/** The proven findings of one rule that share a cause. */
export interface Cause {
  readonly application: Located;
  readonly rule: string;
  readonly findings: readonly [Reported, ...Reported[]];
}

export function provenCausesIn(application: Located): Cause[] {
  const groups = new Map<string, [Reported, ...Reported[]]>();
  for (const finding of check(application).filter((it) => it.basis === "proven" && isUnderlined(it))) {
    const key = `${finding.rule} ${finding.cause}`;
    const group = groups.get(key);
    if (group) group.push(finding);
    else groups.set(key, [finding]);
  }
  return [...groups.values()].map((findings) => ({ application, rule: findings[0].rule, findings }));
}
