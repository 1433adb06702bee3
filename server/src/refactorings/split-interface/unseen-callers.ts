import { isPublished, isReadableElsewhere } from "../../analysis/published";
import { describeSlot } from "../../analysis/slots";
import type { Editor } from "../../edits/editor";
import { classNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import type { Drops } from "./drops";
import type { ClientRoles } from "./retype";
import type { Whole } from "./whole";

/** The compiler vouches that no code of ours reaches a dropped stub. This is about the code that it does not see. */
export function checkUnseenCallers(editor: Editor, { code, flow }: Whole, drops: Drops, clients: ClientRoles): void {
  for (const [{ node, label, travels }, names] of drops) {
    const { handedOver, reach } = travels();
    const [first] = names;
    if (ts.isClassLike(node) && isPublished(code, node)) {
      editor.risk(`Other packages can call \`${first}\` on ${label}`, node.name ?? node);
    }
    const called = [...names].find((name) =>
      [...flow.mentions.keys()].some((slot) => flow.outflowOf(slot).members.has(name)),
    );
    if (handedOver && called) {
      editor.risk(
        `${label} is built by code that we cannot follow, and may end up where \`${called}\` is called`,
        handedOver,
      );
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
