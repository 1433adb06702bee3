import { RULES } from "../rules/all";
import type { Fix, MemberGroup, MissingCase, Principle, Related } from "../rules/rule";
import type { Place } from "../syntax/place";
import { compareText } from "../vocabulary/words";
import type { Severity } from "../workspace/view";

export interface RuleDescription {
  readonly id: string;
  readonly principle: Principle | "upkeep";
  readonly severity: Severity;
  readonly summary: string;
  readonly advice: string;
}

export const PRINCIPLE_NAMES: Readonly<Record<RuleDescription["principle"], string>> = {
  S: "Single responsibility",
  O: "Open-closed",
  L: "Liskov substitution",
  I: "Interface segregation",
  D: "Dependency inversion",
  limit: "The limit of SOLID",
  upkeep: "Upkeep",
};

/** This rule depends on the results of all other rules, so the engine runs it instead of rules/. */
export const UNUSED_IGNORE: RuleDescription = {
  id: "unused-ignore",
  principle: "upkeep",
  severity: "hint",
  summary: "A solid-ignore comment names an unknown rule, or no longer silences anything.",
  advice: "Correct the name of the rule, or delete the comment.",
};

/** The rule of `compare`. It needs two versions, so `check` and the editor do not have it. */
export const BREAKING_CHANGE: RuleDescription = {
  id: "breaking-change",
  principle: "L",
  severity: "error",
  summary: "The new version of a package cannot be used in place of the old one.",
  advice: "Keep the old form working beside the new one, or release the change as a major version.",
};

/** Every id that a finding of `check` can carry. */
export const RULE_DESCRIPTIONS: readonly RuleDescription[] = [...RULES, UNUSED_IGNORE];

export interface Finding extends Place {
  readonly rule: string;
  readonly principle: RuleDescription["principle"];
  readonly severity: Severity;
  readonly basis: "proven" | "pattern";
  /** Findings that go back to one type, interface or module share it. */
  readonly cause: string;
  /** It is a pattern that is only a hint because its code is not new. */
  readonly isInOlderCode?: true;
  /** As in the rule's report. */
  readonly patternAt?: readonly Place[];
  readonly ifAdded?: readonly Place[];
  readonly addedBeside?: readonly Place[];
  readonly message: string;
  /** What a person would do about it. */
  readonly advice: string;
  readonly related: readonly Related[];
  /** Best first, and only those whose refactoring exists. `Engine.fixesOf` tells which are on offer. */
  readonly fixes: readonly Fix[];
  /** Identifies the faulty code by name instead of by position, for baselines. */
  readonly subject: string;
  readonly groups: readonly MemberGroup[];
  readonly missingCases?: readonly MissingCase[];
}

/** The order of findings within a file, which depends on nothing but the findings. */
export function compareFindings(a: Finding, b: Finding): number {
  return a.start - b.start || compareText(a.rule, b.rule) || a.end - b.end || compareText(a.message, b.message);
}
