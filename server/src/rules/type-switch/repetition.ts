// One choice that several methods of a class repeat, though none of them would be reported by itself.
import { caseNamesOf } from "../../facts/data/dispatches";
import type { Model } from "../../facts/model";
import type { DispatchSite } from "../../facts/queries/type-codes";
import { casesOf, doesWork } from "./arms";
import { hasIdiomaticForm } from "./idioms";
import { picksByCode } from "./pattern";
import { hasSettledCases, isFixedCase } from "./subjects";

const MIN_WAYS = 3;
const MIN_METHODS = 3;

/** The other methods of the class that do nothing but pick between the same three or more ways, if there are enough. */
export function repetitionsOf(site: DispatchSite, model: Model): DispatchSite[] {
  const { owner } = site.routine;
  if (owner?.kind !== "class" || !onlyPicks(site, model)) return [];
  const keyOf = ({ dispatch }: DispatchSite): string => caseNamesOf(dispatch).toSorted().join();
  const others = model.typeCodes
    .siblingsOf(site)
    .filter(({ routine }) => routine.owner === owner && routine !== site.routine)
    .filter((other) => keyOf(other) === keyOf(site) && onlyPicks(other, model));
  return [site, ...others].filter((it) => picksByCode(it, model)).length >= MIN_METHODS ? others : [];
}

function onlyPicks(site: DispatchSite, model: Model): boolean {
  const { dispatch } = site;
  const arms = casesOf(dispatch);
  if (dispatch.by === "class" || !dispatch.isWholeFunction || arms.length < MIN_WAYS) return false;
  if (!arms.every((arm) => doesWork(arm) || arm.value === "test") || hasIdiomaticForm(site, model)) return false;
  return !hasSettledCases(site) || hasCasesOfItsOwn(site, model);
}

/** Where the type also has `main` or `popup`, its `left` and `right` name parts of the program, and more may come. */
function hasCasesOfItsOwn({ routine, dispatch }: DispatchSite, model: Model): boolean {
  const named = caseNamesOf(dispatch);
  const cases = model.cases.of(routine, dispatch)?.type.cases ?? [];
  return named.some(isFixedCase) && cases.some(({ name }) => !named.includes(name) && !isFixedCase(name));
}
