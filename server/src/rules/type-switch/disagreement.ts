import { caseNamesOf } from "../../facts/data/dispatches";
import type { Model } from "../../facts/model";
import type { DispatchSite } from "../../facts/queries/type-codes";
import { fateOfUnnamed, forgottenCasesOf, handles, isCalledBy, isPlaceholder, unmentionedCasesOf } from "../case-gaps";
import { functionNameOf } from "../case-wording";
import { isPattern } from "./pattern";

/** Another function that makes the same choice, and the cases that only one of the two has an answer for. */
export interface Sibling {
  readonly site: DispatchSite;
  readonly lackedHere: readonly string[];
  readonly lackedThere: readonly string[];
}

export function siblingsOf(site: DispatchSite, model: Model): Sibling[] {
  const nameOf = ({ routine, dispatch }: DispatchSite): string => functionNameOf(routine, dispatch);
  return model.typeCodes
    .siblingsOf(site)
    .filter((other) => other.routine !== site.routine || nameOf(other) !== nameOf(site))
    .filter((other) => model.workspace.roleOf(other.routine.file) === "source" && isPattern(other, model))
    .map((other) => ({ site: other, lackedHere: lacks(site, other, model), lackedThere: lacks(other, site, model) }));
}

/** The cases of the other dispatch that this one has forgotten, by all appearances. */
function lacks(site: DispatchSite, other: DispatchSite, model: Model): string[] {
  const { routine, dispatch } = site;
  const fate = fateOfUnnamed(dispatch);
  const own = caseNamesOf(dispatch);
  if (fate === "answer" || dispatch.followsGuardCall || isCalledBy(routine, other.routine, model)) return [];
  const [here, there] = [model.cases.of(routine, dispatch), model.cases.of(other.routine, other.dispatch)];
  if (!here || !there) {
    // Where any value may come, only a throw shows that the dispatch means to know them all.
    const names = fate === "throw" ? caseNamesOf(other.dispatch) : [];
    return names.filter((name) => !own.includes(name) && !isPlaceholder({ name }));
  }
  // A dispatch that throws at the rest is wrong for any number of cases, and not only for one or two.
  const lacking = fate === "throw" ? unmentionedCasesOf(here, model) : forgottenCasesOf(here, model);
  return lacking.filter((it) => !isPlaceholder(it) && handles(there, it)).map(({ name }) => name);
}
