import type { Model } from "../../facts/model";
import type { CaseSite } from "../../facts/queries/case-sites";
import type { Case } from "../../facts/queries/closed-types";
import { isSiteChecked } from "../../facts/queries/exhaustiveness";
import { fateOfUnnamed, forgottenCasesOf, isPlaceholder, meansToBeComplete, unmentionedCasesOf } from "../case-gaps";

/** Cases that a place lacks. */
export interface Gap {
  readonly cases: readonly Case[];
  /** It is a fault only if the user's change added these cases to the type. */
  readonly onlyIfAdded: boolean;
}

export function gapsOf(site: CaseSite, model: Model): Gap[] {
  if (site.missing.length === 0 || site.named.size < 2 || isSiteChecked(site, model)) return [];
  const forgotten = forgottenCasesOf(site, model);
  if (forgotten.length > 0) return [{ cases: forgotten, onlyIfAdded: false }];
  return possibleAdditionsTo(site, model).map((cases) => ({ cases, onlyIfAdded: true }));
}

/** The groups of cases that this place would lack by mistake, had the user's change added them. */
function possibleAdditionsTo(site: CaseSite, model: Model): Case[][] {
  const lacking = unmentionedCasesOf(site, model);
  const real = lacking.filter((it) => !isPlaceholder(it));
  if (lacking.length === 0 || real.length > site.named.size) return [];
  // A `default` that works for a placeholder is in use already, and may well be right for a new case too.
  if (real.length === 0 || fateOfUnnamed(site.fact) === "answer") return [lacking];
  // A place that has no answer for a new case needs one, even if it has always left out an old one.
  return "arms" in site.fact && meansToBeComplete(site, real) ? real.map((it) => [it]) : [real];
}
