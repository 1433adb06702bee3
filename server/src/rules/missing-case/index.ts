// A dispatch, table or list that names every member of a closed type but one or two, which another place handles or
// which the user's change has just added.
//
// It ignores what the compiler checks, a `default` that works for an old member, deliberate subsets, placeholders such
// as `None`, and cases that the function or its caller has dealt with before.
import { nameOfRoutine, placeAt } from "../../facts/entities";
import type { Model } from "../../facts/model";
import { caseFactsOf, labelFor, type CaseSite } from "../../facts/queries/case-sites";
import { capitalised, listOf } from "../../vocabulary/words";
import { fateOfUnnamed, handles, type Fate } from "../case-gaps";
import { causeOf, nameOfSite } from "../case-wording";
import type { Related, Report, Rule } from "../rule";
import { gapsOf, type Gap } from "./gaps";

const MAX_HANDLERS = 3;

export const missingCase: Rule = {
  id: "missing-case",
  principle: "O",
  severity: "info",
  summary: "A switch, chain, table or list names the members of a union or an enum, and has forgotten one.",
  advice:
    "Handle the missing member, or name it with the others that need nothing, so that readers see it was considered.",
  check: ({ file, model }) =>
    model.routinesIn(file).flatMap((routine) =>
      caseFactsOf(routine)
        .filter((fact) => "arms" in fact || fact.labels.length > 1)
        .flatMap((fact) => model.cases.of(routine, fact) ?? [])
        .flatMap((site) => gapsOf(site, model).map((gap) => reportOn(gap, site, model))),
    ),
};

const CONSEQUENCES: Record<Fate, string> = {
  answer: "the code for all other values runs instead",
  throw: "it throws instead",
  nothing: "nothing is done",
  "no-value": "it gives no value",
  "no-assignment": "nothing is assigned",
};

function reportOn({ cases, onlyIfAdded }: Gap, site: CaseSite, model: Model): Report {
  const { fact, routine, type } = site;
  const names = cases.map(({ name }) => name);
  const what = `${listOf(names)}${type.name === "" ? "" : ` of \`${type.name}\``}`;
  const handlers = model.cases
    .naming(cases)
    .filter((other) => cases.some((it) => handles(other, it)))
    .sort((a, b) => a.missing.length - b.missing.length);
  const [handler] = handlers;
  const proof = handler ? `, though ${nameOfSite(handler)} handles ${listOf(handledBy(handler, cases))}` : "";
  return {
    span: { start: site.start, end: site.end },
    message: `${capitalised(nameOfSite(site))} ${describeGap(site, what)}${proof}.`,
    basis: "proven",
    cause: causeOf(type, model),
    ifAdded: onlyIfAdded ? cases.map((it) => placeAt(it.file, it)) : undefined,
    addedBeside: onlyIfAdded ? [...site.named.keys()].map((it) => placeAt(it.file, it)) : undefined,
    related: [
      ...handlers.slice(0, MAX_HANDLERS).flatMap((other) => describeHandler(other, cases)),
      ...cases.map((it) => ({ ...placeAt(it.file, it), message: `\`${it.name}\` is declared here` })),
    ],
    fixes: [],
    missingCases:
      "form" in fact && fact.form === "results" ? undefined : cases.map(({ name, value }) => ({ name, value })),
    subject: `${nameOfRoutine(routine)}>${"arms" in fact ? fact.subjectText : fact.name}>${names.join()}`,
  };
}

function describeGap(site: CaseSite, what: string): string {
  const form = "arms" in site.fact ? "dispatch" : site.fact.form;
  if (form === "dispatch") return `has no case for ${what}, so ${CONSEQUENCES[fateOfUnnamed(site.fact)]}`;
  if (form === "table") return `has no entry for ${what}, so a lookup gives \`undefined\``;
  return form === "results" ? `never returns ${what}` : `lists the other members but not ${what}`;
}

function handledBy(handler: CaseSite, cases: Gap["cases"]): string[] {
  return cases.filter((it) => handles(handler, it)).map(({ name }) => name);
}

function describeHandler(handler: CaseSite, cases: Gap["cases"]): Related[] {
  const [label] = cases.flatMap((it) => labelFor(it, handler) ?? []);
  const message = `${capitalised(nameOfSite(handler))} handles ${listOf(handledBy(handler, cases))}`;
  return label ? [{ ...placeAt(handler.file, label), message }] : [];
}
