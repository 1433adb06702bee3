import type { Finding } from "../finding";
import type { NewCode } from "./new-code";

/**
 * Applies what depends on the user's change to what the rules found. The rules never see git, so their reports can be
 * cached across commits.
 */
export function inViewOfChange(findings: readonly Finding[], newCode: NewCode): Finding[] {
  return findings.flatMap((finding) => {
    const { file, basis, severity, patternAt, ifAdded, addedBeside } = finding;
    // Whoever writes a dispatch together with the member knows of both.
    if (ifAdded && (!ifAdded.every((member) => newCode.isWritten(member)) || newCode.isWritten(finding))) return [];
    if (addedBeside?.every((member) => newCode.isWritten(member))) return [];
    if (basis === "proven" || severity === "hint" || newCode.showsPatternAt(file, patternAt ?? [finding])) {
      return finding;
    }
    return { ...finding, severity: "hint", isInOlderCode: true };
  });
}
