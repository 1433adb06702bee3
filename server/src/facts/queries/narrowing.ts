import type { FilePath } from "../../syntax/place";
import type { Term, TermId } from "../data/terms";
import type { Declaration, Member } from "../entities";
import type { Model } from "../model";
import { instantiatedBy, isNullish, type Type } from "../resolve/type";

/** How one type relates to another. `apart` means unrelated, or that the resolver cannot tell. */
type Fit = "same" | "narrower" | "apart";

interface Written {
  readonly file: FilePath;
  readonly term: TermId;
}

/** The alternatives of `wide` that `narrow` does not take in full. None unless `narrow` is surely a part of `wide`. */
export function leftOutBy(narrow: Type, wide: Type, model: Model): Type[] {
  const [kept, offered] = [partsOf(narrow), partsOf(wide)];
  if (!kept.every((part) => offered.some((other) => fitOf(part, other, model) !== "apart"))) return [];
  return offered.filter(
    (other) => other.kind !== "unknown" && !kept.some((part) => fitOf(other, part, model) !== "apart"),
  );
}

/** The members of an enum that one annotation takes and another, which names members one by one, does not. */
export function enumMembersLeftOut(narrow: Written, wide: Written, model: Model): string[] {
  const [kept, offered] = [narrow, wide].map(({ file, term }) => instantiatedBy(model.types.of(file, term)));
  if (kept?.kind !== "enum" || kept !== offered) return [];
  const all = kept.members.map(({ name }) => name);
  const [keptNames, offeredNames] = [narrow, wide].map(({ file, term }) => qualifiedNamesIn(model.termsIn(file), term));
  if (!keptNames?.every((name) => all.includes(name))) return [];
  // An alias may stand for any part of the enum.
  if (model.types.of(wide.file, wide.term).alias) return [];
  return (offeredNames?.every((name) => all.includes(name)) ? offeredNames : all).filter(
    (name) => !keptNames.includes(name),
  );
}

function qualifiedNamesIn(terms: readonly Term[], id: TermId): string[] {
  const term = terms[id];
  if (term?.[0] === "variable" || term?.[0] === "instance") return qualifiedNamesIn(terms, term[1]);
  if (term?.[0] === "union") return (term.slice(1) as TermId[]).flatMap((part) => qualifiedNamesIn(terms, part));
  return [term?.[0] === "qualified" ? term[2] : ""];
}

/** The members that a value must have to be a `narrow`, and need not have to be a `wide`. */
export function furtherDemandsOf(narrow: Declaration, wide: Declaration, model: Model): Member[] {
  return model.hierarchy
    .membersOf(narrow)
    .filter(
      ({ name, isOptional }) =>
        !isOptional && (model.hierarchy.memberOf(wide, name) ?? { isOptional: true }).isOptional,
    );
}

/** Unlike `alternativesOf`, it keeps `null`, `undefined` and type parameters. */
export function partsOf(type: Type): readonly Type[] {
  return type.kind === "union" ? type.parts.flatMap(partsOf) : [type];
}

/** The name of a type for a message, or empty if it has no short name. */
export function nameOfType(type: Type): string {
  switch (type.kind) {
    case "primitive":
      return type.name;
    case "literal":
      return JSON.stringify(type.value);
    case "instance":
      return type.of.name;
    case "external":
      return type.path.at(-2) ?? "";
    case "container":
      return type.container === "array" && nameOfType(type.element) !== "" ? `${nameOfType(type.element)}[]` : "";
    default:
      return type.alias?.name ?? "";
  }
}

function fitOf(part: Type, whole: Type, model: Model): Fit {
  if (part.kind === "literal" && whole.kind === "primitive") {
    return typeof part.value === whole.name ? "narrower" : "apart";
  }
  if (part.kind === "instance" && part.of.kind === "enum" && whole.kind === "primitive") {
    return whole.name === "string" || whole.name === "number" ? "narrower" : "apart";
  }
  if (part.kind === "instance" && whole.kind === "instance") return fitOfDeclarations(part.of, whole.of, model);
  if (part.kind === "intersection" || whole.kind === "intersection") return fitOfIntersections(part, whole, model);
  if (part.kind === "container" && whole.kind === "container" && part.container === whole.container) {
    return fitOfElements(part.element, whole.element, model);
  }
  const name = part.kind === whole.kind ? nameOfType(part) : "";
  return name !== "" && name === nameOfType(whole) ? "same" : "apart";
}

/** A part of an intersection narrows only if it requires something. Optional members and index signatures do not. */
function fitOfIntersections(part: Type, whole: Type, model: Model): Fit {
  if (isNullish(part) || isNullish(whole)) return "apart";
  const demandsSomething = (type: Type): boolean =>
    type.kind === "instance"
      ? model.hierarchy.membersOf(type.of).some(({ isOptional }) => !isOptional)
      : type.kind !== "container" || type.container !== "record";
  const [had = [], wanted = []] = [part, whole].map((type) =>
    (type.kind === "intersection" ? type.parts : [type]).filter(demandsSomething),
  );
  if (!wanted.every((other) => had.some((it) => fitOf(it, other, model) !== "apart"))) return "apart";
  return had.every((it) => wanted.some((other) => fitOf(it, other, model) === "same")) ? "same" : "narrower";
}

function fitOfElements(part: Type, whole: Type, model: Model): Fit {
  // An alias can hold itself, so the look goes one level deep.
  if ([part, whole].flatMap(partsOf).some(({ kind }) => kind === "container")) return "same";
  if (leftOutBy(part, whole, model).length > 0) return "narrower";
  return leftOutBy(whole, part, model).length > 0 ? "apart" : "same";
}

function fitOfDeclarations(part: Declaration, whole: Declaration, model: Model): Fit {
  if (part === whole) return "same";
  if (part.kind === "enum" || whole.kind === "enum") return "apart";
  const isDeclared = model.hierarchy.ancestorsOf(part).includes(whole);
  if (!isDeclared && furtherDemandsOf(whole, part, model).length > 0) return "apart";
  if (furtherDemandsOf(part, whole, model).length > 0) return "narrower";
  // A subclass that adds nothing is structurally its base, but an annotation that names it means only that subclass.
  if (!isDeclared && part.kind === "class" && whole.kind === "class") return "apart";
  return isDeclared && part.kind === "class" && whole.kind === "class" ? "narrower" : "same";
}
