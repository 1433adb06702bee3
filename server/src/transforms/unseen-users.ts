import type { Compilation } from "../analysis/compilation";
import { referencesToType } from "../analysis/classes/hierarchy";
import { isPublished, isReadableElsewhere } from "../analysis/hazards/published";
import { isPublic } from "../syntax/class-members";
import { ts } from "../syntax/compiler";
import type { Editor } from "../edits/editor";
import { nameOfClass } from "../edits/declarations/names";

/** A class is about to lose members, and the compiler only vouches for the code that it sees. */
export function checkUnseenUsers(editor: Editor, owner: ts.ClassLikeDeclaration, lost: readonly string[]): void {
  const { code } = editor;
  const className = nameOfClass(owner);
  if (lost.length > 0 && (isPublished(code, owner) || isHandedOut(code, owner))) {
    editor.risk(`Other packages can use \`${lost[0]}\` on \`${className}\`, which would lose it`, owner.name ?? owner);
  }
  for (const { file, text } of code.workspace.uncompiledFilesMentioning(className)) {
    const name = lost.find((it) => text.includes(`.${it}`));
    const start = text.indexOf(`.${name}`);
    if (name) {
      editor.risk(`This file is not compiled, and may use \`${name}\` on \`${className}\``, {
        file,
        start,
        end: start,
      });
    }
  }
}

/** Whether it is the type of a public field or result of something published, which needs no export of its own. */
function isHandedOut(code: Compilation, owner: ts.ClassLikeDeclaration): boolean {
  return referencesToType(code, owner).some(({ parent: type }) => {
    const holder = type.parent as ts.Declaration;
    return ts.isTypeReferenceNode(type) && isReadableElsewhere(code, holder) && isPublic(holder);
  });
}
