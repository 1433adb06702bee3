import type { Compilation } from "../../analysis/compilation";
import { stubKindOfMember } from "../../analysis/stub-kinds";
import { isHookName } from "../../facts/member-families";
import { ts } from "../../syntax/compiler";
import type { StubKind } from "../../syntax/stubs";
import { decoratorsOf, hasModifier } from "../../syntax/tree";

/**
 * What an implementer makes of a member. A `stub` shows that it cannot do it. `filler` may be a fair answer, such as an
 * empty hook or `return false`, and only goes together with a stub. `open` leaves it to subclasses.
 */
export type Effort = "real" | "stub" | "filler" | "open";

export function effortOf(
  code: Compilation,
  { members }: { readonly members: ReadonlyMap<string, readonly ts.Declaration[]> },
  name: string,
): Effort {
  const declarations = members.get(name) ?? [];
  if (declarations.some((it) => hasModifier(it, ts.SyntaxKind.AbstractKeyword))) return "open";
  if (declarations.some((it) => decoratorsOf(it).length > 0)) return "real";
  const isOverload = (it: ts.Node): boolean => ts.isMethodDeclaration(it) && !it.body;
  const kinds = declarations.filter((it) => !isOverload(it)).map((it) => stubKindOfMember(code, it));
  if (kinds.includes(undefined)) return "real";
  const isTelling = (kind: StubKind | undefined): boolean =>
    kind === "throws" || (kind !== "constant" && !isHookName(name));
  return kinds.some(isTelling) ? "stub" : "filler";
}
