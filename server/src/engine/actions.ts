import { asParagraph } from "../analysis/refusal";
import type { TextEdit } from "../edits/change";
import type { Model } from "../facts/model";
import { REFACTORINGS } from "../refactorings/all";
import type { Defaults, Offer, Refactoring } from "../refactorings/refactoring";
import type { FilePath, Place, Span } from "../syntax/place";
import type { WorkspaceView } from "../workspace/view";
import type { Guard } from "./failure";
import type { Finding } from "./finding";
import { type PlanRequest, refactoringNamed, requestFor } from "./plan-request";

/** An entry of the Refactor menu. `offer` has its title, its variants, and its refusal if it is disabled. */
export interface MenuAction {
  readonly refactoring: Refactoring;
  readonly offer: Offer;
  /** For `Engine.plan`; add `choices` to take a variant or the answers of a form. */
  readonly request: PlanRequest;
}

/** A quick fix: a refactoring that mends a finding. */
export interface FixAction extends MenuAction {
  readonly finding: Finding;
  /** The fix breaks the published API of its package, and so needs `force`. */
  readonly isBreaking: boolean;
}

/** What users are told of a fix with `isBreaking`. */
export const BREAKING = "breaks the published API";

/** An edit that needs no planning: it adds or removes a solid-ignore comment, or adds missing cases. */
export interface EditAction {
  readonly kind: "silence" | "remove-ignore" | "add-cases";
  readonly title: string;
  readonly finding: Finding;
  readonly file: FilePath;
  readonly edits: readonly TextEdit[];
  /** Where the user goes on typing, in the changed text. */
  readonly selection?: Span;
}

export interface Actions {
  /** Best first. */
  readonly fixes: readonly FixAction[];
  readonly refactorings: readonly MenuAction[];
  readonly edits: readonly EditAction[];
}

export interface OfferScope {
  readonly workspace: WorkspaceView;
  readonly model: Model;
  readonly guard: Guard;
}

export function menuAt(place: Place, scope: OfferScope): MenuAction[] {
  return REFACTORINGS.flatMap((refactoring) => {
    const offer = offerAt(refactoring, place, scope);
    return offer && !offer.isUnlisted ? [{ refactoring, offer, request: { refactoring: refactoring.id, place } }] : [];
  });
}

/** A rule proposes fixes from facts alone. Only those that the refactoring also offers at that place are returned. */
export function fixesOf(finding: Finding, scope: OfferScope): FixAction[] {
  return finding.fixes.flatMap((fix) => {
    const action = actionFor(requestFor(finding, fix), scope);
    return action ? [{ ...action, finding, isBreaking: fix.isBreaking === true }] : [];
  });
}

/** The ids of the refactorings that are on offer for a finding, best first. */
export interface Offered {
  readonly refactorings: readonly string[];
  /** The refactorings that break the package's published API. They are not listed in `refactorings`. */
  readonly breakingRefactorings: readonly string[];
}

export function offeredFor(finding: Finding, scope: OfferScope): Offered {
  const offered = fixesOf(finding, scope).filter(({ offer }) => offer.refusal === undefined);
  const idsOf = (fixes: readonly FixAction[]): string[] => [...new Set(fixes.map(({ refactoring }) => refactoring.id))];
  return {
    refactorings: idsOf(offered.filter(({ isBreaking }) => !isBreaking)),
    breakingRefactorings: idsOf(offered.filter(({ isBreaking }) => isBreaking)),
  };
}

/** Finds an action again from its request, which is all that comes back from an editor. */
export function actionFor(request: PlanRequest, scope: OfferScope): MenuAction | undefined {
  const refactoring = refactoringNamed(request.refactoring);
  const offer = refactoring && offerAt(refactoring, request.place, scope);
  return offer && { refactoring, offer, request };
}

/** The initial answers of a form. For a finding's fix, they are what the quick fix would use. */
export function defaultsOf({ offer, request: { suggested } }: MenuAction): Defaults & { readonly file?: string } {
  const { name, members, fileFor } = offer.defaults?.() ?? {};
  const picked = suggested?.members;
  return {
    fileFor,
    name: name && (suggested?.name ?? name),
    file: fileFor?.(picked ?? members?.filter((it) => it.picked).map((it) => it.name) ?? []),
    members: members?.map((member) => (picked ? { ...member, picked: picked.includes(member.name) } : member)),
  };
}

export function offerAt(
  refactoring: Refactoring,
  place: Place,
  { workspace, model, guard }: OfferScope,
): Offer | undefined {
  return guard(place.file, `The refactoring ${refactoring.id}`, () => {
    const source = workspace.syntaxOf(place.file);
    const selection = { start: place.start, end: place.end };
    const offer = source && refactoring.offer({ source, selection, model, workspace });
    return offer?.refusal === undefined ? offer : { ...offer, refusal: asParagraph([offer.refusal]) };
  });
}
