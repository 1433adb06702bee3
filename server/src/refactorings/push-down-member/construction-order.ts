import { ancestorsOfClass, thisUsesReachedFrom } from "../../analysis/classes/class-reach";
import { setUpCodeOf } from "../../analysis/classes/construction";
import type { ThisUse } from "../../analysis/flow/this-uses";
import type { Editor } from "../../edits/editor";
import type { Part } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import type { Family } from "./family";

/**
 * Fields and `#` members are installed on each object. In the new class, that happens after the base constructors have
 * run.
 */
export function isInstalledPerObject({ name, declarations }: Part): boolean {
  return name.startsWith("#") || declarations.some(ts.isPropertyDeclaration);
}

/** What the constructors above the new class do with the object, also through the hooks that subclasses override. */
export function earlyUsesOf({ code, base, bases, supporting }: Family): ThisUse[] {
  const above = [...ancestorsOfClass(code, base), ...bases];
  return thisUsesReachedFrom(setUpCodeOf(code, above), [...above, ...supporting]);
}

/** Checks that no base constructor uses a moved field before the new class has initialised it. */
export function checkConstructionOrder(editor: Editor, family: Family, moving: readonly Part[]): void {
  const late = moving.filter(isInstalledPerObject).map((it) => it.name);
  const use = earlyUsesOf(family).find(({ member = "" }) => late.includes(member));
  if (use) {
    editor.risk(
      {
        problem: `A base constructor uses \`${use.member}\` before the new class would set it`,
        effect: `\`${use.member}\` will be undefined at that moment`,
        advice: "Move that use out of the constructor first",
      },
      use.node,
    );
  }
}
