import type { Dispatch } from "../facts/data/dispatches";
import { nameOfRoutine, type Routine } from "../facts/entities";
import type { Model } from "../facts/model";
import type { CaseSite } from "../facts/queries/case-sites";
import type { ClosedType } from "../facts/queries/closed-types";
import { causeNamed, named } from "./wording";

/** The innermost function around a dispatch that has a name. */
export function functionNameOf(routine: Routine, { functionName }: Dispatch): string {
  const isNested = functionName !== "" && functionName !== (routine.member ?? routine.owner)?.name;
  return isNested ? functionName : nameOfRoutine(routine);
}

export function nameOfSite({ routine, fact }: CaseSite): string {
  if ("arms" in fact) return named(functionNameOf(routine, fact), `the conditional on \`${fact.subjectText}\``);
  const owner = nameOfRoutine(routine);
  if (fact.form === "results") return named(owner, "a conditional");
  return fact.holder === undefined ? `a ${fact.form}${owner && ` in \`${owner}\``}` : `\`${fact.name}\``;
}

export function causeOf({ name, cases: [first] }: ClosedType, model: Model): string {
  return causeNamed(name || `the union with ${first.name}`, first.file, model);
}
