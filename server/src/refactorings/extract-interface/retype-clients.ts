import { whyTypeIsPinned } from "../../analysis/flow/clients";
import type { Compilation } from "../../analysis/compilation";
import { Flow } from "../../analysis/flow/flow";
import { declaredTypeOf, subtypesOf } from "../../analysis/classes/hierarchy";
import { isTypedLiteral, lookalikesOf } from "../../analysis/classes/implementers";
import { isReadableElsewhere } from "../../analysis/hazards/published";
import { mentionsBySlot, type Slot, typeReferencesTo, whySlotIsFixed } from "../../analysis/flow/slots";
import { Subject } from "../../analysis/classes/subject";
import { isHolder } from "../../analysis/flow/uses";
import { copyText } from "../../edits/declarations/copy";
import type { NewDeclaration } from "../../edits/declarations/declarations";
import type { Editor } from "../../edits/editor";
import { nameOf } from "../../edits/imports/imports";
import { angled } from "../../edits/text/text";
import { memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { isWithin } from "../../syntax/tree";

/**
 * Where the class is named by a parameter, field or variable that needs no more than the members, also as the element
 * of a collection. A result promises something to its callers, so it changes only if such a value arrives there.
 */
export function retypableClients(
  code: Compilation,
  owner: ts.ClassLikeDeclaration,
  members: readonly string[],
): ts.TypeReferenceNode[] {
  // The class's own members keep naming the class: the interface copies their signatures, which must stay the same.
  const mayChange = (slot: Slot): boolean =>
    !isWithin(slot, owner) &&
    !whySlotIsFixed(code, slot) &&
    (isHolder(slot) ? !whyTypeIsPinned(code, slot) : !isReadableElsewhere(code, slot));
  const references = typeReferencesTo(code, owner);
  const subject = new Subject(code.checker, owner, subtypesOf(code, owner).filter(ts.isClassLike));
  const free = new Flow(code, subject, mentionsBySlot(references, mayChange));
  const pinned = slotsGivenLiterals(free, owner, members);
  const flow =
    pinned.size === 0 ? free : new Flow(code, subject, new Map([...free.mentions].filter(([it]) => !pinned.has(it))));
  const isOffered = (name: string): boolean => members.includes(name) || name in Object.prototype;
  const slots = [...flow.mentions.keys()].filter(isHolder).flatMap((holder) => {
    const reach = flow.reachOf([holder]);
    return reach.lost.length === 0 && [...reach.members.keys()].every(isOffered) ? [holder, ...reach.slots] : [];
  });
  const mentions = new Set(slots.flatMap((slot) => flow.mentions.get(slot) ?? []));
  return references.filter((it) => mentions.has(it));
}

/** An object literal that stands in for the class would have excess properties under a type with fewer members. */
function slotsGivenLiterals(flow: Flow, owner: ts.ClassLikeDeclaration, members: readonly string[]): Set<Slot> {
  const { code, subject } = flow;
  const literals = lookalikesOf(code, declaredTypeOf(code, owner))
    .filter((it) => isTypedLiteral(code, subject, it))
    .filter((it) => it.properties.some((one) => one.name && !members.includes(memberNameOf(one))));
  return new Set(literals.flatMap((it) => [...flow.outflowOf(it).slots.keys()]));
}

/** `kept` has the positions of the class's type parameters that the interface has too. */
export function retypeClients(
  editor: Editor,
  clients: readonly ts.TypeReferenceNode[],
  declared: NewDeclaration,
  kept: readonly number[],
): void {
  for (const type of clients) {
    const name = nameOf(editor, declared, type, "type");
    const written = type.typeArguments ?? [];
    const typeArguments = written.filter((_, index) => kept.includes(index));
    if (typeArguments.length === written.length) editor.replace(type.typeName, name);
    else editor.replace(type, name + angled(typeArguments.map(copyText)));
  }
}
