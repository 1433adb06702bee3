// Three or more sibling functions filter one kind of element, each by another property or a combination of them. Every
// new criterion, and every new combination, then means another function.
//
// It has no proof. It ignores filters of different collections, filters that all look at one property, functions that do
// more than filter, and filters that take no argument and never repeat a property, which are views of the collection.
import { placeAt, type Declaration, type Member } from "../../facts/entities";
import { filterFamiliesOf } from "../../syntax/filter-function";
import { capitalised, listOf } from "../../vocabulary/words";
import type { Report, Rule } from "../rule";

const MIN_FILTERS = 3;

type Filter = Declaration | Member;

export const filterPerCriterion: Rule = {
  id: "filter-per-criterion",
  principle: "O",
  severity: "hint",
  summary: "Sibling functions filter one kind of element, with a function for each property and each combination.",
  advice: "Write one predicate for each criterion, and one filter that takes a predicate.",
  check({ file, model }) {
    const declarations = model.declarationsIn(file);
    const functions = declarations.filter(({ kind }) => kind === "function");
    return [...reportsOn(functions, undefined), ...declarations.flatMap((owner) => reportsOn(owner.members, owner))];
  },
};

function reportsOn(siblings: readonly Filter[], owner: Declaration | undefined): Report[] {
  return filterFamiliesOf(siblings, ({ callable }) => callable?.filter).flatMap((family) => {
    const [first] = family;
    const criteria = new Set(family.map((it) => propertiesOf(it).join()));
    if (!first || criteria.size < MIN_FILTERS || areViews(family)) return [];
    const subject = first.callable?.filter?.of ?? "";
    const place = owner?.name ? owner : first;
    const names = listOf(family.map(({ name }) => name));
    const who = owner?.name ? `\`${owner.name}\` has ${family.length} methods, ${names}, that` : names;
    return {
      span: place.span,
      message: `${capitalised(who)} filter \`${subject}\` by different properties, so each new criterion or combination needs another one.`,
      basis: "pattern",
      patternAt: family.map(({ file, span }) => placeAt(file, span)),
      related: family.map((it) => ({
        ...placeAt(it.file, it.span),
        message: `\`${it.name}\` filters by ${listOf(propertiesOf(it))}`,
      })),
      fixes: [{ refactoring: "introduce-specification", place: placeAt(first.file, first.span) }],
      subject: `${owner?.name ?? ""}>${subject}`,
    };
  });
}

function propertiesOf({ callable }: Filter): readonly string[] {
  return callable?.filter?.by ?? [];
}

/** Such as `pinned()`, `drafts()` and `unread()` of a store: nothing suggests that they will be combined. */
function areViews(family: readonly Filter[]): boolean {
  const properties = family.flatMap(propertiesOf);
  return (
    new Set(properties).size === properties.length && family.every(({ callable }) => callable?.parameters.length === 0)
  );
}
