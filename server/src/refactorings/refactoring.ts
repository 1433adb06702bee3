import type { Editor } from "../edits/editor";
import type { Model } from "../facts/model";
import type { ts } from "../syntax/compiler";
import type { FilePath, Span } from "../syntax/place";
import type { WorkspaceView } from "../workspace/view";

/** Offers run on every cursor move: they get one syntax tree and the facts, and no checker. */
export interface OfferContext {
  readonly source: ts.SourceFile;
  readonly selection: Span;
  readonly model: Model;
  readonly workspace: WorkspaceView;
}

interface MemberChoice {
  readonly name: string;
  readonly detail: string;
  readonly picked: boolean;
  /** The one variant that can take this member. */
  readonly variant?: string;
}

/** What a form may ask for, and starts from. */
export interface Defaults {
  readonly name?: string;
  readonly members?: readonly MemberChoice[];
  /** The name of a new file beside this one, for a refactoring that always moves the members to another file. */
  readonly fileFor?: (members: readonly string[]) => string;
}

export interface Offer {
  readonly title: string;
  /** Set when it is already clear that the refactoring cannot apply here. */
  readonly refusal?: string;
  /** The refactoring can apply here if it is asked for by name, but is of too little use for a place in the menu. */
  readonly isUnlisted?: boolean;
  /** Nothing in the code shows which members belong together, so the user has to choose them. */
  readonly needsMembers?: boolean;
  /** The variants that make sense here, best first. Without a choice, the first that is safe is taken. */
  readonly variants?: readonly string[];
  /** The variants do different things, so none is taken in place of the first unless it is chosen. */
  readonly hasNoFallback?: boolean;
  /** Only called once a form opens, so it may look at the project. */
  readonly defaults?: () => Defaults;
  readonly canChooseFile?: boolean;
}

export interface Choices {
  readonly variant?: string;
  readonly name?: string;
  readonly members?: readonly string[];
  readonly to?: FilePath;
}

export interface PlanContext extends OfferContext {
  /** Holds the checker, whose tree `source` now is, and collects the edits. */
  readonly editor: Editor;
  readonly choices: Choices;
  /** The variant is one of several that are tried in turn, so a plan may step aside for a better one. */
  readonly hasAlternatives: boolean;
  /** The user asked for the variant by its name. */
  readonly isVariantNamed: boolean;
}

export interface Refactoring {
  readonly id: string;
  readonly summary: string;
  /** The group of the Refactor menu that it goes into. */
  readonly group: "extract" | "inline" | "move" | "rewrite";
  /** A short description of each variant, by its id. */
  readonly variants: Readonly<Record<string, string>>;
  /** The emitted JavaScript stays the same. */
  readonly isTypeOnly: boolean;
  /** Returns `undefined` where the refactoring should not appear in the menu at all. */
  offer(context: OfferContext): Offer | undefined;
  /** The code that an offer here is about. Needed only where two offers in one declaration can share a title. */
  subjectAt?(context: OfferContext): ts.Node | undefined;
  /** Records edits against the unchanged source, or throws a `Refusal`. */
  plan(context: PlanContext): void;
}
