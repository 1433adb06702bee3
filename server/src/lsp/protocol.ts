// What our own VS Code client and the server say to each other beyond the standard protocol.
// It is the only server file that the client imports, so it holds nothing but types and names.
import type { Location, Range, WorkspaceEdit } from "vscode-languageserver";

export const DIAGNOSTIC_SOURCE = "solid";
export const SETTINGS_SECTION = "solidAssist";
/** A command of the client, which the server links to. Its argument is a rule's id. */
export const OPEN_RULE_PAGE = "solidAssist.openRulePage";
/** A command of the client, which pictures link to. Its argument is a `Location`. */
export const GO_TO_CODE = "solidAssist.goToCode";
/** A command of the client, which hovers link to. Its argument is a `PictureSubject`. */
export const SHOW_PICTURE = "solidAssist.showPicture";
/** A notification without parameters: findings or the status may be different now. */
export const CHANGED = "solidAssist/changed";
/** The kind of the quick fix that silences a finding with a comment. */
export const IGNORE_KIND = "quickfix.solid.ignore";

export interface InitializationOptions {
  /** The `solidAssist` section, so that the first diagnostics need not wait for it. */
  readonly settings?: unknown;
  /** Git is only run where this is true. */
  readonly isTrusted?: boolean;
  /** The client shows forms, refusals and rule pages itself, and plans through `solidAssist/plan`. */
  readonly isOwnClient?: boolean;
}

/** The `data` of a code action that runs a refactoring. */
export interface ActionData {
  /** Identifies the action to the server. The client passes it back unread. */
  readonly ticket: unknown;
  /** True on the "with options…" version of an action. */
  readonly hasForm?: boolean;
}

/** What each question of a form asks for. A question without a prompt is not asked. */
export interface Prompts {
  readonly members?: string;
  readonly name?: string;
  readonly file?: string;
}

/** What may be asked before a refactoring, with the defaults. */
export interface Form {
  readonly title: string;
  readonly uri: string;
  /** Asks for the variant. */
  readonly variantPrompt?: string;
  readonly variants: readonly { readonly id: string; readonly description: string; readonly prompts: Prompts }[];
  /** Without a chosen variant, the first that is safe is taken. */
  readonly hasFallback: boolean;
  /** The questions that apply while no variant is chosen. */
  readonly prompts: Prompts;
  readonly members: readonly {
    readonly name: string;
    readonly detail: string;
    readonly picked: boolean;
    /** The one variant that can take this member. */
    readonly variant?: string;
  }[];
  readonly name?: string;
  /** The code always goes into another file. */
  readonly needsFile: boolean;
}

export interface Answers {
  readonly variant?: string;
  readonly members?: readonly string[];
  readonly name?: string;
  /** Relative to the folder of the form's file. */
  readonly file?: string;
}

export interface PlanParams {
  readonly ticket: unknown;
  readonly answers?: Answers;
  readonly force?: boolean;
}

/** Identifies the state of the code that a plan was computed from. Only the server reads it. */
export interface Basis {
  readonly file: string;
  readonly digest: string;
}

/** The whole text of a file on either side of an edit. A file that the edit creates has no `before`. */
export interface PlannedFile {
  readonly uri: string;
  readonly before?: string;
  readonly after: string;
}

export interface Planned {
  readonly edit: WorkspaceEdit;
  readonly files: readonly PlannedFile[];
  /** The URI of the file that the user was in. */
  readonly origin: string;
  readonly basis: Basis;
  /** A name that the refactoring chose itself, and its location after the edit. */
  readonly madeUpName?: Location & { readonly text: string };
  readonly notes: readonly string[];
}

export interface Refused {
  readonly reason: string;
  readonly location?: Location;
  /** The reason is a risk to behaviour, which the user can accept with `force`. */
  readonly canForce: boolean;
  /** The question of the form whose answer was refused. */
  readonly question?: keyof Prompts;
}

/** A form's action, with the answers so far. */
export interface FormState {
  readonly ticket: unknown;
  readonly answers: Answers;
}

export interface FindingSummary {
  readonly uri: string;
  readonly range: Range;
  readonly rule: string;
  /** By name: "Dependency inversion". */
  readonly principle: string;
  readonly severity: "error" | "warning" | "info" | "hint";
  readonly basis: "proven" | "pattern";
  readonly cause: string;
  /** As its diagnostic has it. */
  readonly message: string;
  /** The message without quotes around its names, for a narrow row. */
  readonly label: string;
  /** What a person would do about it. */
  readonly advice: string;
  /** The title of its best fix. */
  readonly fix?: string;
  /** Set where `fix` is not. */
  readonly whyNoFix?: string;
  /** Set where a picture shows it. */
  readonly picture?: PictureSubject;
}

/** The findings of one cause, the worst first. */
export type CauseSummary = readonly [FindingSummary, ...FindingSummary[]];

/** What the Design view lists. */
export interface Overview {
  /** The worst first. */
  readonly causes: readonly CauseSummary[];
  /** How many patterns are hints because their code is not new, whether or not hints were asked for. */
  readonly olderPatterns: number;
}

export interface ServerStatus {
  readonly state: "indexing" | "paused" | "ready";
  readonly fileCount: number;
  /** The tsconfig or jsconfig of the file that was asked about. */
  readonly configUri?: string;
  readonly skipped: readonly { readonly uri: string; readonly reason: string }[];
  readonly problems: readonly {
    readonly uri?: string;
    readonly message: string;
    readonly isFatal: boolean;
    readonly hasDiagnostic: boolean;
  }[];
}

/** The class or interface at a place. */
export interface TypeSubject extends Location {
  readonly kind: "type";
  /** Finds the type again after edits have moved it. */
  readonly name?: string;
  /** The URI of the folder that paths are shown from. */
  readonly root?: string;
}

/** The dependencies within the workspace, or within one folder of it. */
export interface ProjectSubject extends Pick<TypeSubject, "root"> {
  readonly kind: "project";
  readonly folder?: string;
}

export type PictureSubject = TypeSubject | ProjectSubject;

export interface Picture {
  readonly title: string;
  /** A whole HTML document. */
  readonly page: string;
  /** The parameters of the request that redraws this picture. */
  readonly subject: PictureSubject;
}

/** The parameters and the result of each custom request. */
export interface Requests {
  "solidAssist/plan": [PlanParams, Planned | Refused];
  /** False once any source file differs from what the plan was computed from. */
  "solidAssist/isCurrent": [{ readonly basis: Basis }, boolean];
  /** The result is null if the file has changed since the action was offered. */
  "solidAssist/form": [{ readonly ticket: unknown }, Form | null];
  /** What is wrong with the answer to the question, or null. */
  "solidAssist/checkAnswer": [FormState & { readonly question: "name" | "file" }, string | null];
  /** A path for a new file for the code, in the form of `Answers.file`. It is empty if there is no name to go by. */
  "solidAssist/suggestFile": [FormState, string];
  /** The findings of one document or, without `uri`, of the whole workspace. */
  "solidAssist/findings": [{ readonly uri: string }, readonly FindingSummary[]];
  "solidAssist/overview": [{ readonly withHints: boolean }, Overview];
  /** Null where there is no type. */
  "solidAssist/picture": [PictureSubject, Picture | null];
  "solidAssist/status": [{ readonly uri?: string }, ServerStatus];
}

/** A plan that takes longer than this shows progress. */
export const SLOW_PLAN_MS = 600;
