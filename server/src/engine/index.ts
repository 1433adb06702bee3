// All that lsp/, cli/ and pictures/ may know of the layers below.
export type { Refusal } from "../analysis/refusal";
export type { FileChange, Plan, TextEdit } from "../edits/change";
export { REFACTORINGS } from "../refactorings/all";
export type { Choices, MemberChoice, Offer, Refactoring } from "../refactorings/refactoring";
export type { Fix, MemberGroup, Related } from "../rules/rule";
export type { FilePath, Place, Span } from "../syntax/place";
export { dirname, isInside, relative, toFilePath } from "../workspace/paths";
export type { Project, Severity } from "../workspace/view";
export { type Settings, type SkippedFile as Skipped, Workspace, WorkspaceError } from "../workspace/workspace";
export type { Actions, EditAction, FixAction, MenuAction } from "./actions";
export { BaselineError } from "./baseline-files";
export { Engine, type EngineOptions, type Status } from "./engine";
export type { Problem } from "./failure";
export { type Finding, RULE_DESCRIPTIONS, type RuleDescription } from "./finding";
export type { IndexOptions, Progress } from "./indexer";
export { LineMap, type Position } from "./line-map";
export type { PlanRequest, PlanResult } from "./plan-request";
