import { isReadableElsewhere } from "../../analysis/hazards/published";
import { referencesTo } from "../../analysis/references";
import { describeSlot } from "../../analysis/flow/slots";
import type { Editor } from "../../edits/editor";
import { checkMembersMayGo } from "../../transforms/classes/shape";
import type { Drops } from "./drops";
import type { ClientRoles } from "./retype";
import type { Whole } from "./whole";

/** The compiler vouches that no code of ours reaches a dropped stub. This is about the code that it does not see. */
export function checkUnseenCallers(editor: Editor, whole: Whole, drops: Drops, clients: ClientRoles): void {
  const { code } = whole;
  for (const [{ node, label, travels }, names] of drops) {
    const { handedOver } = travels();
    checkMembersMayGo(editor, [node], [...names]);
    const called = handedOver && [...names].find((name) => isUsedThrough(whole, name));
    if (handedOver && called) {
      editor.risk(
        `${label} is built by code that we cannot follow, and may end up where \`${called}\` is called`,
        handedOver,
      );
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
