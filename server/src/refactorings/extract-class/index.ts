// Moves a group of members to a new class, which the old one holds and forwards to.
//
// Hazards: the order of initialisers, and using the group before its object exists (construction.ts); members that are
// overridden, decorated, overloaded or reassigned, which moved code still calls on the old object (group.ts); state that
// stays, `super`, private statics and `#private` names (links.ts); a destructured `this`; methods that are passed as
// callbacks, and code that lists the object's properties (old-class.ts).
import { Refusal } from "../../analysis/refusal";
import { NewDeclaration } from "../../edits/declarations";
import { nameOf } from "../../edits/imports";
import { nameOfClass } from "../../edits/names";
import { isRoutine, type Part, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import type { Offer, OfferContext, PlanContext, Refactoring } from "../refactoring";
import { extractionOf } from "./extraction";
import { readHost } from "./host";
import { bestGroupIn } from "./islands";
import { classNamesFor } from "./naming";
import { writeNewClass } from "./new-class";
import { rewriteOldClass } from "./old-class";
import { targetAt } from "./target";

export const extractClass: Refactoring = {
  id: "extract-class",
  summary: "Moves a group of fields and methods to a new class, which the old one holds.",
  group: "extract",
  variants: {},
  isTypeOnly: false,
  offer,
  plan,
};

function offer({ source, selection }: OfferContext): Offer | undefined {
  const target = targetAt(source, selection);
  if (!target || source.isDeclarationFile) return undefined;
  const { owner, selected } = target;
  const parts = partsOf(owner);
  if (parts.size < 2 || ts.getCombinedModifierFlags(owner) & ts.ModifierFlags.Ambient) return undefined;
  const className = nameOfClass(owner);
  const picked = selected ?? bestGroupIn(parts);
  return {
    title: `Extract class from ${selected ? "the selected members of " : ""}${className}`,
    name: classNamesFor(
      className,
      picked.flatMap((it) => parts.get(it) ?? []),
    )[0],
    members: [...parts.values()].map(({ name, kind }) => ({ name, detail: kind, picked: picked.includes(name) })),
    canChooseFile: true,
  };
}

function plan({ source, selection, editor, choices }: PlanContext): void {
  const target = targetAt(source, selection);
  if (!target) throw new Refusal("There is no class here");
  const { owner } = target;
  const host = readHost(editor.code, owner, nameOfClass(owner));
  const chosen = chosenParts(owner, host.parts, choices.members ?? target.selected ?? bestGroupIn(host.parts));
  const extraction = extractionOf(host, chosen);
  const { risk } = extraction.placement;
  if (risk) editor.risk(risk.reason, risk.place);
  const declared = new NewDeclaration(editor, {
    chosenName: choices.name,
    suggestions: classNamesFor(host.name, chosen),
    origin: owner,
    to: choices.to,
  });
  const made = writeNewClass(editor, extraction, declared);
  rewriteOldClass(editor, extraction, nameOf(editor, declared, owner, "value"), made);
  const along = [...extraction.group.parts.values()].filter((it) => !chosen.includes(it));
  if (along.length > 0) {
    editor.notes.push(`Also moved what belongs to these members: ${along.map((it) => `\`${it.name}\``).join(", ")}.`);
  }
}

function chosenParts(
  owner: ts.ClassLikeDeclaration,
  parts: ReadonlyMap<string, Part>,
  names: readonly string[],
): Part[] {
  const place = owner.name ?? owner;
  if (names.length === 0) {
    const reason = [...parts.values()].some(isRoutine) ? "No members stand apart" : "This class has only data";
    throw new Refusal(`${reason}; choose the members to move`, place);
  }
  return [...new Set(names)].map((name) => {
    const part = parts.get(name) ?? parts.get(`#${name}`);
    if (part) return part;
    const known = [...parts.keys()].map((it) => `\`${it}\``).join(", ");
    throw new Refusal(
      `\`${name}\` is not an instance member that this class declares; it has ${known}`,
      place,
      "usage",
    );
  });
}
