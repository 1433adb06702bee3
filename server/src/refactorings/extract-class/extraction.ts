import { bindingOf } from "../../analysis/classes/class-reach";
import { mayReach, setUpCodeOf } from "../../analysis/classes/construction";
import { exitsOf } from "../../analysis/flow/exits";
import type { ThisUse } from "../../analysis/flow/this-uses";
import { Refusal } from "../../analysis/refusal";
import type { Container } from "../../edits/text/containers";
import { isPublic } from "../../syntax/class-members";
import { isRoutine, type Part } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { type Placement, placementOf } from "../../transforms/classes/placement";
import { mustKeepShape } from "../../transforms/classes/shape";
import type { Injected } from "../../transforms/containers/injected";
import { returnsThis } from "../../transforms/signatures/forwarders";
import { type Group, groupOf, isMoved, usesThis } from "./group";
import { type Links, linksOf } from "./links";
import type { SourceClass } from "./source-class";

/** The decisions about one extraction, which are all made before any text is written. */
export interface Extraction {
  readonly old: SourceClass;
  readonly group: Group;
  readonly links: Links;
  readonly placement: Placement;
  /** Each `return this` that is left out of a moved method, because the forwarding method returns `this` instead. */
  readonly droppedReturns: ReadonlySet<ts.Node>;
  /** The old constructor takes the new object as an optional parameter. */
  readonly isInjectable: boolean;
  /** Set if a container builds the new class. */
  readonly provider?: Provider;
}

export interface Provider {
  readonly container: Container;
  /** What the new class asks for, and its own logger. */
  readonly needs: readonly Injected[];
  /** Those of `needs` that only the moved code used. */
  readonly dropped: readonly Injected[];
  /** The statements that give a logger the name of its class, which the new class repeats. */
  readonly loggerSetUp: readonly ts.Statement[];
  readonly hasState: boolean;
}

const MOST_READABLE_FIRST = [
  { takesFields: true, copiesValues: true },
  { takesFields: false, copiesValues: true },
  { takesFields: false, copiesValues: false },
];

/** Tries the forms from the most readable down, and takes the first that keeps the order of construction. */
export function extractionOf(
  old: SourceClass,
  chosen: readonly Part[],
  wantsInjection: boolean,
  mayDeclareRole: () => boolean,
): Extraction {
  let risky: Extraction | undefined;
  let refusal = new Refusal(`The chosen members cannot move out of \`${old.name}\`. Choose other members`, old.owner);
  // A getter that builds the new object may be read through a proxy or on the prototype, where a `#` field would throw.
  const mayCopy = !mustKeepShape(old.code, old.owner) || [...old.parts.keys()].every((it) => !it.startsWith("#"));
  for (const { takesFields, copiesValues } of MOST_READABLE_FIRST) {
    const group = groupOf(old, chosen, takesFields);
    const droppedReturns = droppedReturnsOf(group);
    const links = linksOf(old, group, droppedReturns, {
      copiesValues: copiesValues && mayCopy,
      avoidsOwner: wantsInjection,
      mayDeclareRole,
    });
    const copied = links.members.filter((it) => it.kind === "value").map((it) => it.member);
    // An object that needs its owner cannot be built before it, and so cannot be passed in.
    for (const isInjectable of wantsInjection && links.throughOwner.length === 0 ? [true, false] : [false]) {
      const placement = placementOf(old.code, old.owner, {
        members: group.parts,
        moved: group.nodes,
        dispatched: group.dispatched,
        reads: needsValuesEarly({ old, group, isInjectable }) ? copied : [],
        needsStatement: isInjectable,
      });
      if (placement instanceof Refusal) refusal = placement;
      else if (placement.risk) risky ??= { old, group, links, placement, droppedReturns, isInjectable };
      else return { old, group, links, placement, droppedReturns, isInjectable };
    }
  }
  if (risky) return risky;
  throw refusal;
}

/**
 * Objects with public data are often serialised or copied by code that we never see. If the moved members have no
 * state, such an object gets a getter that builds the new object each time, and no new field.
 */
export function isBuiltOnDemand({
  old,
  group,
  isInjectable,
}: Pick<Extraction, "old" | "group" | "isInjectable">): boolean {
  return (holdsData(old) || mustKeepShape(old.code, old.owner)) && !isInjectable && isStateless(group);
}

export function holdsData({ parts }: SourceClass): boolean {
  const isData = (part: Part): boolean =>
    part.kind === "field" && !isRoutine(part) && part.declarations.every(isPublic);
  return [...parts.values()].some(isData);
}

export function isStateless({ parts }: Group): boolean {
  return [...parts.values()].every(({ kind }) => kind !== "field");
}

/** An object that is built on demand reads its values when it is used, so they need only be set if the set-up uses it. */
function needsValuesEarly(choices: Pick<Extraction, "old" | "group" | "isInjectable">): boolean {
  const { code, owner, ancestors, descendants } = choices.old;
  const classes = [owner, ...ancestors, ...descendants];
  return !isBuiltOnDemand(choices) || mayReach(setUpCodeOf(code, classes), choices.group.nodes, classes, true);
}

export function droppedReturnsOf(group: Group): Set<ts.Node> {
  return new Set([...group.parts.values()].flatMap((it) => needlessReturnOf(group, it) ?? []));
}

function needlessReturnOf(group: Group, part: Part): ts.Node | undefined {
  const method = part.declarations.findLast(ts.isMethodDeclaration);
  if (!method?.body || !returnsThis(method) || exitsOf(method.body.statements).length > 1) return undefined;
  const isChained = group.uses.some(
    (use) => use.member === part.name && !(use.kind === "call" && ts.isExpressionStatement(use.node.parent.parent)),
  );
  return isChained ? undefined : method.body.statements.at(-1);
}

/** Whether the old class keeps a member of this name that forwards to the new object. */
export function isForwarded(extraction: Extraction, part: Part): boolean {
  const { old, group, droppedReturns } = extraction;
  if (part.visibility !== "private" || group.dispatched.has(part.name)) return true;
  if (old.outsideUsesOf(part).length > 0 || (old.lookup && !part.name.startsWith("#"))) return true;
  // A private method that no code names can only be there for a framework, which calls it by its name.
  const isUnnamed = part.kind === "method" && !old.uses.some((it) => it.member === part.name);
  if (old.isFoundByName(part) || (isUnnamed && !part.name.startsWith("#"))) return true;
  const staying = stayingUsesOf(extraction, part);
  const lostItsResult = part.declarations.some((it) => [...droppedReturns].some((exit) => exit.parent.parent === it));
  return staying.some((use) => lostItsResult || (part.kind === "method" && usesThis(part) && bindingOf(use)));
}

export function isNeededOutside(extraction: Extraction, part: Part): boolean {
  return isForwarded(extraction, part) || stayingUsesOf(extraction, part).length > 0;
}

/** Where code that stays in the old class uses a member that moves. */
export function stayingUsesOf({ old, group }: Extraction, part: Part): ThisUse[] {
  return old.uses.filter((use) => use.member === part.name && !isMoved(group, use.node));
}
