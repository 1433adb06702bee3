import { descendantsOfClass, hasOwnSource } from "../../analysis/classes/class-reach";
import { Refusal } from "../../analysis/refusal";
import { modifiersOf, removeModifiers } from "../../edits/declarations/members";
import type { Editor } from "../../edits/editor";
import { isPublic } from "../../syntax/class-members";
import { partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { modifierNodesOf } from "../../syntax/tree";
import type { Pair } from "./pair";

export function isHidden({ inherited }: Pair, name: string): boolean {
  return !inherited.get(name)?.declarations?.every(isPublic);
}

/**
 * A class that holds its base reaches only what is public, so the protected members that it uses become so.
 * `mayOpen` is false where another variant can be tried, which leaves the base as it is.
 */
export function openProtected(editor: Editor, pair: Pair, used: ReadonlyMap<string, ts.Node>, mayOpen: boolean): void {
  const { code, baseName, subclassName } = pair;
  for (const [name, place] of used) {
    if (!isHidden(pair, name)) continue;
    const declarations = versionsOf(pair, name).filter((it) => !isPublic(it));
    const keywords = declarations.flatMap((it) => (hasOwnSource(code, it) && protectedKeywordOf(it)) || []);
    if (!mayOpen || keywords.length === 0 || keywords.length < declarations.length) {
      throw new Refusal(
        `\`${name}\` is protected, so only a subclass of \`${baseName}\` can use it, and \`${subclassName}\` would no longer be one. Make it public first, or try the variant \`siblings\``,
        place,
      );
    }
    for (const keyword of keywords) {
      const { parent } = keyword;
      if (ts.isParameter(parent) && modifiersOf(parent).length === 1) editor.replace(keyword, "public");
      else removeModifiers(editor, parent, "protected");
    }
    editor.notes.push(`\`${baseName}.${name}\` is now public, since \`${subclassName}\` uses it from outside.`);
  }
}

/** The declarations of a member in the base and in its other subclasses, since an override may not be less visible. */
function versionsOf({ code, subclass, descendants, inherited }: Pair, name: string): ts.Declaration[] {
  const declarations = inherited.get(name)?.declarations ?? [];
  const owner = ts.findAncestor(declarations[0], ts.isClassLike);
  const others = (owner ? descendantsOfClass(code, owner) : []).filter(
    (it) => it !== subclass && !descendants.includes(it),
  );
  return [...declarations, ...others.flatMap((it) => partsOf(it).get(name)?.declarations ?? [])];
}

function protectedKeywordOf(member: ts.Node): ts.Node | undefined {
  return modifierNodesOf(member).find((it) => it.kind === ts.SyntaxKind.ProtectedKeyword);
}
