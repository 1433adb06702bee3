import type { Compilation } from "../../analysis/compilation";
import { stubKindOfMember } from "../../analysis/classes/stub-kinds";
import { isHookName } from "../../facts/queries/member-families";
import { ts } from "../../syntax/compiler";
import type { StubKind } from "../../syntax/stubs";
import { decoratorsOf, hasModifier } from "../../syntax/tree";

/**
 * What an implementer makes of a member. A `stub` shows that it cannot do it. `filler` may be a fair answer, such as an
 * empty hook or `return false`, and only goes together with a stub. `open` leaves it to subclasses.
 */
export type Effort = "real" | "stub" | "filler" | "open";

type Members = ReadonlyMap<string, readonly ts.Declaration[]>;

export interface Doer {
  /** The declarations that give it each member, which it may inherit. */
  readonly members: Members;
  /** Members that look like fair answers, which fat-interface found it has no use for and the user chose to split off. */
  readonly idle?: readonly string[];
}

export function effortOf(code: Compilation, { members, idle }: Doer, name: string): Effort {
  if (idle) return idle.includes(name) ? "stub" : "real";
  const declarations = members.get(name) ?? [];
  if (declarations.some((it) => hasModifier(it, ts.SyntaxKind.AbstractKeyword))) return "open";
  const kinds = kindsOf(code, declarations);
  if (kinds.includes(undefined)) return "real";
  if (kinds.includes("throws")) return "stub";
  if (kinds.length > 0 && isSketch(code, members)) return "real";
  return kinds.some((kind) => kind !== "constant" && !isHookName(name)) ? "stub" : "filler";
}

export function onlyThrows(code: Compilation, { members }: Doer, name: string): boolean {
  return kindsOf(code, members.get(name) ?? []).includes("throws");
}

/** Where no body is written yet, those that do not throw are the ones that it means to do. */
function isSketch(code: Compilation, members: Members): boolean {
  const isOperation = (it: ts.Node): boolean =>
    ts.isFunctionLike(it) || code.checker.getTypeAtLocation(it).getCallSignatures().length > 0;
  const operations = [...members.values()].filter((it) => it.some(isOperation));
  return (
    operations.every((it) => !kindsOf(code, it).includes(undefined)) &&
    operations.some((it) => kindsOf(code, it).includes("throws"))
  );
}

function kindsOf(code: Compilation, declarations: readonly ts.Declaration[]): (StubKind | undefined)[] {
  const isOverload = (it: ts.Node): boolean => ts.isMethodDeclaration(it) && !it.body;
  return declarations
    .filter((it) => !isOverload(it))
    .map((it) => (decoratorsOf(it).length > 0 ? undefined : stubKindOfMember(code, it)));
}
