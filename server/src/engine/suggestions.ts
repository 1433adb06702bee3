import { touches } from "../syntax/place";
import { fixesOf, offerAt, type OfferScope } from "./actions";
import type { Finding } from "./finding";
import { type PlanRequest, refactoringNamed } from "./plan-request";

const ONE_NAME = /^#?[\p{ID_Continue}$]+$/u;

/** A request made at a finding runs where that finding's fix does, with the choices that its evidence suggests. */
export function withFindingAtPlace(request: PlanRequest, findings: readonly Finding[], scope: OfferScope): PlanRequest {
  const { place, choices } = request;
  const refactoring = refactoringNamed(request.refactoring);
  // A request with a selection, or with suggestions of its own, is already precise.
  if (!refactoring || request.suggested || place.start !== place.end) return request;

  const text = scope.workspace.textOf(place.file) ?? "";
  // Deep inside a long finding, such as a switch, the user may mean something nested in it.
  const isMeant = (finding: Finding): boolean =>
    finding.start === place.start ||
    ONE_NAME.test(text.slice(finding.start, finding.end)) ||
    !offerAt(refactoring, place, scope);
  const fixes = findings
    .filter((finding) => touches(finding, place.start) && isMeant(finding))
    .sort((a, b) => b.start - a.start)
    .flatMap((finding) => fixesOf(finding, scope))
    .filter((fix) => fix.refactoring === refactoring);
  const fix = fixes.find((it) => choices?.variant && it.request.suggested?.variant === choices.variant) ?? fixes[0];
  return fix ? { ...request, ...fix.request } : request;
}
