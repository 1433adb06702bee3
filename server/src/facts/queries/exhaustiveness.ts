import type { FilePath } from "../../syntax/place";
import type { FallbackCall } from "../data/dispatches";
import type { Model } from "../model";
import type { CaseSite } from "./case-sites";
import { nameOfTerm } from "./chains";
import type { DispatchSite } from "./type-codes";

/** Whether the compiler would report a case that the dispatch lacks. */
export function isChecked(
  { routine: { file }, dispatch: { check, fallbackCalls = [] } }: DispatchSite,
  model: Model,
): boolean {
  if (check === "never") return true;
  if (check) {
    const {
      noImplicitReturns = false,
      strict = true,
      strictNullChecks = strict,
    } = model.workspace.projectOf(file).options;
    return noImplicitReturns || (check === "result" && strictNullChecks);
  }
  return fallbackCalls.some((call) => takesNever(file, call, model));
}

/** As `isChecked`, and a table is checked if its type demands a key for each case. */
export function isSiteChecked({ routine, fact, type }: CaseSite, model: Model): boolean {
  if ("arms" in fact) return isChecked({ routine, dispatch: fact }, model);
  if (fact.keys !== "required" || fact.subject === undefined) return false;
  return model.cases.typeAt(routine.file, fact.subject)?.cases.length === type.cases.length;
}

function takesNever(file: FilePath, { callee, position }: FallbackCall, model: Model): boolean {
  const type = model.types.of(file, callee);
  // A class without a constructor takes what its base does.
  const line = type.kind === "declaration" ? model.hierarchy.selfAndAncestorsOf(type.of) : [];
  const constructed = line.find(({ members }) => members.some(({ kind }) => kind === "constructor"));
  const taken = model.types.parameterOf(constructed ? { kind: "declaration", of: constructed } : type, position);
  const value = taken.kind === "container" ? taken.element : taken;
  if (value.kind === "primitive") return value.name === "never";
  const isUnseen = taken.kind === "external" || taken.kind === "unknown";
  const names = [nameOfTerm(model.termsIn(file), callee), type.kind === "external" ? type.origin : ""];
  return isUnseen && names.some((name) => /never|unreachable|exhaust|absurd/i.test(name));
}
