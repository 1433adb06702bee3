import { bindingOf } from "../../analysis/class-reach";
import { exitsOf } from "../../analysis/exits";
import { Refusal } from "../../analysis/refusal";
import { returnsThis } from "../../edits/forwarders";
import type { Part } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { type Placement, placementOf } from "./construction";
import { type Group, groupOf, isMoved, usesThis } from "./group";
import type { Host } from "./host";
import { type Links, linksOf } from "./links";

/** All that is decided before any text is written. */
export interface Extraction {
  readonly host: Host;
  readonly group: Group;
  readonly links: Links;
  readonly placement: Placement;
  /** Each `return this` that the forwarder takes over. */
  readonly droppedReturns: ReadonlySet<ts.Node>;
}

/** Takes the tidiest form that builds the object in the order in which it was built. */
export function extractionOf(host: Host, chosen: readonly Part[]): Extraction {
  const attempts: (Extraction | Refusal)[] = [];
  for (const [takesFields, copiesValues] of [
    [true, true],
    [false, true],
    [false, false],
  ] as const) {
    const group = groupOf(host, chosen, takesFields);
    const droppedReturns = new Set([...group.parts.values()].flatMap((it) => needlessReturnOf(group, it) ?? []));
    const links = linksOf(host, group, droppedReturns, copiesValues);
    const placement = placementOf(host, group, links);
    const attempt = placement instanceof Refusal ? placement : { host, group, links, placement, droppedReturns };
    if (!(attempt instanceof Refusal) && !attempt.placement.risk) return attempt;
    attempts.push(attempt);
  }
  const best = attempts.find((it) => !(it instanceof Refusal)) ?? attempts.at(-1);
  if (!best || best instanceof Refusal) throw best ?? new Refusal("These members cannot move");
  return best;
}

function needlessReturnOf(group: Group, part: Part): ts.Node | undefined {
  const method = part.declarations.findLast(ts.isMethodDeclaration);
  if (!method?.body || !returnsThis(method) || exitsOf(method.body.statements).length > 1) return undefined;
  const isChained = group.uses.some(
    (use) => use.member === part.name && !(use.kind === "call" && ts.isExpressionStatement(use.node.parent.parent)),
  );
  return isChained ? undefined : method.body.statements.at(-1);
}

/** Whether the old class keeps a member of this name, which forwards. */
export function isForwarded({ host, group, droppedReturns }: Extraction, part: Part): boolean {
  if (part.visibility !== "private" || group.dispatched.has(part.name)) return true;
  if (host.outsideUsesOf(part).length > 0 || (host.lookup && !part.name.startsWith("#"))) return true;
  const staying = host.uses.filter((use) => use.member === part.name && !isMoved(group, use.node));
  const lostItsResult = part.declarations.some((it) => [...droppedReturns].some((exit) => exit.parent.parent === it));
  return staying.some((use) => lostItsResult || (part.kind === "method" && usesThis(part) && bindingOf(use)));
}
