// Chooses between the two forms of a split: the old name as the combination of all roles, or as what all implementers do.
import { isInTest } from "../../analysis/compilation";
import { type Editor, fileOf } from "../../edits/editor";
import type { Choices } from "../refactoring";
import { capabilitiesOf, type Capability } from "./capabilities";
import { declarationOf } from "./model";
import type { PlannedSplit } from "./split";

/** The capabilities to write instead of the planned split, if any. Refuses a split that would leave its stubs in place. */
export function capabilitiesInPlaceOf(editor: Editor, split: PlannedSplit, choices: Choices): Capability[] | undefined {
  const { original, drops, kept } = split;
  const isWanted = (name: string): boolean => choices.members?.includes(name) ?? true;
  const dropped = [...new Set([...drops.values()].flatMap((names) => [...names]))].filter(isWanted);
  const staying = kept.filter(({ member }) => isWanted(member));
  if (staying.length + dropped.length === 0) return undefined;
  const { capabilities, kept: reasons } = capabilitiesOf(original, [...original.members.keys()].filter(isWanted));
  const moves = (name: string): boolean => capabilities.some(({ members }) => members.includes(name));
  const isBetter = staying.some(({ member }) => moves(member))
    ? dropped.length === 0 || editor.tries("guard the calls that can reach a stub")
    : choices.name === undefined &&
      dropped.length > 0 &&
      dropped.every(moves) &&
      renamesForLittle(split, dropped) &&
      editor.tries("keep the old name for the members that all implementers have");
  if (isBetter) {
    editor.notes.push(...reasons.map(({ message }) => message));
    return capabilities;
  }
  const isAboutStubs = choices.members?.every((name) => staying.some(({ member }) => member === name)) ?? true;
  if (staying[0] && isAboutStubs && dropped.length === 0) throw reasons[0] ?? staying[0].refusal;
  return undefined;
}

/** Whether clients in several files would have to learn a new name for what is most of an unpublished type. */
function renamesForLittle({ original, clients }: PlannedSplit, dropped: readonly string[]): boolean {
  const { code, owner, members, implementers } = original;
  const type = declarationOf(code.model, owner);
  const own = [owner, ...implementers.map(({ node }) => node)].map(fileOf);
  const files = [...clients.keys()].filter((it) => !isInTest(code, it)).map(fileOf);
  const others = new Set(files.filter((it) => !own.includes(it)));
  return dropped.length * 3 <= members.size && others.size > 1 && !(type && code.model.exposure.isPublished(type));
}
