import { ancestorsOfClass, thisUsesReachedFrom } from "../../analysis/classes/class-reach";
import { setUpCodeOf } from "../../analysis/classes/construction";
import type { ThisUse } from "../../analysis/flow/this-uses";
import type { Editor } from "../../edits/editor";
import type { Part } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import type { Family } from "./family";

/** Fields and `#` members are put on each object, and in the new class only after the constructors above have run. */
export function isSetUpPerObject({ name, declarations }: Part): boolean {
  return name.startsWith("#") || declarations.some(ts.isPropertyDeclaration);
}

/** What the constructors above the new class do with the object, also through the hooks that subclasses override. */
export function earlyUsesOf({ code, base, mixed, able }: Family): ThisUse[] {
  const above = [...ancestorsOfClass(code, base), ...mixed];
  return thisUsesReachedFrom(setUpCodeOf(code, above), [...above, ...able]);
}

/** For the members that have to move, however early they are needed. */
export function checkSetUpOrder(editor: Editor, family: Family, moving: readonly Part[]): void {
  const late = moving.filter(isSetUpPerObject).map((it) => it.name);
  const use = earlyUsesOf(family).find(({ member = "" }) => late.includes(member));
  if (use) {
    editor.risk(`A base constructor comes to \`${use.member}\` here, before the new class would set it`, use.node);
  }
}
