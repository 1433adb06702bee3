import type { FileFacts } from "../data/file";
import { WHOLE_MODULE } from "../data/modules";
import type { TermId } from "../data/terms";
import { derived } from "../store/memo";

/** The name under which a term's declaration is known in the module that has it. A module as a value is `default`. */
export function declaredNameOf(facts: FileFacts, id: TermId): string {
  const term = facts.terms[id];
  switch (term?.[0]) {
    case "instance":
    case "mixed":
    case "variable":
      return declaredNameOf(facts, term[1]);
    case "declaration":
      return facts.declarations[term[1]]?.name ?? "";
    case "import":
    case "member":
    case "qualified":
      return term[2];
    case "global":
      return term[1];
    case "module":
      return "default";
    default:
      return "";
  }
}

/** The other names that exports and type aliases give. */
export const renamesIn = derived((facts: FileFacts): (readonly [from: string, to: string])[] => {
  const exported = facts.exports.map((fact) => {
    const from = "from" in fact ? fact.imported : declaredNameOf(facts, fact.term);
    return [from, fact.name === WHOLE_MODULE ? "default" : fact.name] as const;
  });
  const aliased = facts.declarations.flatMap(({ name, aliased }) =>
    aliased === undefined ? [] : [[declaredNameOf(facts, aliased), name] as const],
  );
  return [...exported, ...aliased].filter(([from, to]) => from !== to && from !== "");
});
