// All that lsp/, cli/ and pictures/ may know of the layers below.
export type { Refusal } from "../analysis/refusal";
export type { FileChange, Plan } from "../edits/change";
export { groupBy } from "../facts/lists";
export { REFACTORINGS } from "../refactorings/all";
export type { Choices, Offer, Refactoring } from "../refactorings/refactoring";
export type { MemberGroup, Related } from "../rules/rule";
export type { FilePath, Place, Span } from "../syntax/place";
export { capitalised, counted } from "../vocabulary/words";
export { CONFIG_NAME } from "../workspace/config/config-file";
export { basename, dirname, isInside, isSourceFile, relative, toFilePath } from "../workspace/paths";
export { realPathOf } from "../workspace/files/directories";
export { isInLegacyCodePage } from "../workspace/files/reading";
export { enclosingDirectoriesOf, folderOf, isInRepository } from "../workspace/projects/roots";
export type { Severity } from "../workspace/view";
export { type Settings, Workspace, WorkspaceError, type WorkspaceState } from "../workspace/workspace";
export { recoverWrites } from "../workspace/files/recovery";
export { unlessRefused } from "../workspace/files/system-errors";
export { encodeAll } from "../workspace/files/writing";
export {
  type Actions,
  BREAKING,
  defaultsOf,
  type EditAction,
  type FixAction,
  type MenuAction,
  type Offered,
} from "./actions";
export type { LocatedAction } from "./actions-within";
export { BaselineError } from "./baseline-files";
export type { CasePlaces } from "./case-places";
export { applyEdits } from "../edits/text/text";
export { dependenciesAmong, importsToDraw } from "./diagrams/dependencies";
export type * from "./diagrams/diagram";
export { DIAGRAM_KINDS } from "./diagrams/diagram";
export { typeDiagramsAt } from "./diagrams/type-diagrams";
export { Engine, type EngineOptions } from "./engine";
export type { Problem } from "./failure";
export { type ComparedVersion, compareVersions, type VersionComparison } from "./compare";
export { BREAKING_CHANGE, type Finding, PRINCIPLE_NAMES, RULE_DESCRIPTIONS, type RuleDescription } from "./finding";
export { fixInTurn, type FixOutcome } from "./fix-in-turn";
export { collectGarbage } from "./garbage";
export type { Progress } from "./indexer";
export { LineMap, type Position } from "./line-map";
export { declarationsIn, declarationsNamed } from "./named-places";
export { newFileFor } from "../edits/declarations/new-file";
export { isNameTaken, whyNotADestination, whyNotAHookName, whyNotAName } from "./naming";
export type { PlanRequest } from "./plan-request";
export type { PlanResult } from "./planner";
export type { ConfigProposal, Layering, ProposedLayer } from "./proposal/propose-config";
export { suggestionFor } from "../workspace/config/spelling";
export { byCause, type Cause, WORST_FIRST } from "./causes";
