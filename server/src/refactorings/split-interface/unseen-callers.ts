import { isPublished, isReadableElsewhere } from "../../analysis/hazards/published";
import { referencesTo } from "../../analysis/references";
import { describeSlot } from "../../analysis/flow/slots";
import { isUntyped } from "../../analysis/classes/subject";
import { untypedUsesOf } from "../../analysis/hazards/untyped-uses";
import type { Editor } from "../../edits/editor";
import { classNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import type { Drops } from "./drops";
import type { ClientRoles } from "./retype";
import type { Whole } from "./whole";

/** The compiler vouches that no code of ours reaches a dropped stub. This is about the code that it does not see. */
export function checkUnseenCallers(editor: Editor, whole: Whole, drops: Drops, clients: ClientRoles): void {
  const { code } = whole;
  for (const [{ node, label, travels }, names] of drops) {
    const { handedOver, reach } = travels();
    const [first] = names;
    if (ts.isClassLike(node) && isPublished(code, node)) {
      editor.risk(`Other packages can call \`${first}\` on ${label}`, node.name ?? node);
    }
    const called = handedOver && [...names].find((name) => isUsedThrough(whole, name));
    if (handedOver && called) {
      editor.risk(
        `${label} is built by code that we cannot follow, and may end up where \`${called}\` is called`,
        handedOver,
      );
    }
    const isLoose = (slot: ts.Node): boolean => isUntyped(code.checker.getTypeAtLocation(slot));
    for (const name of reach.escapes.length > 0 || [...reach.slots].some(isLoose) ? names : []) {
      const [use] = untypedUsesOf(code, name, [node]);
      if (use) editor.risk(`This untyped code may use \`${name}\` on ${label}, which would lose it`, use.name);
    }
    const ways = [
      ts.isClassLike(node) ? classNameOf(node) : undefined,
      ...[...reach.slots].map((it) => ts.getNameOfDeclaration(it)),
    ];
    for (const { file, text } of ways.flatMap((it) =>
      it && ts.isIdentifier(it) ? code.workspace.uncompiledFilesMentioning(it.text) : [],
    )) {
      const name = [...names].find((it) => text.includes(`.${it}`));
      const start = text.indexOf(`.${name}`);
      if (name) {
        editor.risk(`This file is not compiled, and may call \`${name}\` on ${label}`, { file, start, end: start });
      }
    }
  }
  for (const slot of clients.keys()) {
    if (isReadableElsewhere(code, slot)) {
      editor.risk(`Other packages can read ${describeSlot(slot)}, which would offer less`, slot);
    }
  }
}

/** Whether any code uses the member on a value of the whole type, written or inferred. */
function isUsedThrough({ code, flow, members }: Whole, name: string): boolean {
  const declarations = members.get(name)?.declarations ?? [];
  return (
    [...flow.mentions.keys()].some((slot) => flow.outflowOf(slot).members.has(name)) ||
    declarations.some((it) => referencesTo(code, it).length > 0)
  );
}
