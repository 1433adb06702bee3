import type { FilePath } from "../../syntax/place";
import type { Finding } from "../finding";
import type { NewCode } from "./new-code";

/**
 * The findings that the change brings, in whatever file they show: patterns in the code that it wrote, and proven
 * findings that the base commit did not have. `findingsAtBase` is only called if there is a proven finding.
 */
export function broughtByChange(
  findings: readonly Finding[],
  newCode: NewCode,
  findingsAtBase: (file: FilePath) => readonly Finding[],
): Finding[] {
  const isWritten = (finding: Finding): boolean => (finding.patternAt ?? [finding]).some((it) => newCode.isWritten(it));
  const unmatched = new Set(findings.filter(({ basis }) => basis === "proven"));
  const changed = new Set(newCode.changedFiles().map(({ file }) => file));
  const files = unmatched.size === 0 ? [] : new Set([...[...unmatched].map(({ file }) => file), ...changed]);
  const old = new Set([...files].flatMap(findingsAtBase).filter(({ basis }) => basis === "proven"));

  const isAlike = (now: Finding, then: Finding): boolean => now.subject === then.subject;
  const mayHaveMoved = (now: Finding, then: Finding): boolean => changed.has(now.file) && changed.has(then.file);
  const tests: readonly ((now: Finding, then: Finding) => boolean)[] = [
    (now, then) => now.file === then.file && isAlike(now, then),
    (now, then) => mayHaveMoved(now, then) && isAlike(now, then),
    // A finding whose subject was renamed: its code is not new, and one of its rule is gone from a changed file.
    (now, then) => mayHaveMoved(now, then) && !isWritten(now),
  ];
  for (const isSame of tests) {
    for (const now of unmatched) {
      const then = [...old].find((it) => it.rule === now.rule && isSame(now, it));
      if (then && old.delete(then)) unmatched.delete(now);
    }
  }
  return findings.filter((it) =>
    it.basis === "proven" ? it.ifAdded !== undefined || unmatched.has(it) : isWritten(it),
  );
}
