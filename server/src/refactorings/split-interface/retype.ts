import { isTypedLiteral } from "../../analysis/classes/implementers";
import type { Reach } from "../../analysis/flow/flow";
import { describeSlot, isBrandFor, type Slot } from "../../analysis/flow/slots";
import { Refusal } from "../../analysis/refusal";
import type { Editor } from "../../edits/editor";
import { inPlaceOf } from "../../edits/types/type-operands";
import { typeText } from "../../edits/types/type-text";
import { memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { whyTypeMustStay } from "../../transforms/types/annotations";
import { reachOfInstances } from "../../transforms/types/drop-stubs";
import { retype } from "../../transforms/types/retype";
import {
  type ClientRoles,
  type DroppedMembers,
  type MemberGroup,
  groupsKeptBy,
  type Implementer,
  type Roles,
  type Original,
} from "./model";

/** A client that needs more roles than this reads better with the old name. */
const MOST_ROLES = 2;

/**
 * Parameters and fields get the fewest roles that cover their uses. Variables and results keep every role that their
 * values still have, so they change only if a value with fewer roles arrives there.
 */
export function rolesOfClients(original: Original, groups: readonly MemberGroup[], drops: DroppedMembers): ClientRoles {
  const reducedImplementers = [...drops.keys()].map((it) => ({
    reach: reachOfInstances(original.flow, it.node),
    roles: groupsKeptBy(it, groups, drops),
  }));
  const mustChange = (slot: Slot): boolean => reducedImplementers.some(({ reach }) => reach.slots.has(slot));
  const reaches = new Map([...original.flow.mentions.keys()].map((slot) => [slot, original.flow.reachOf([slot])]));
  // A slot that promises its type to other code keeps it, unless an implementer that drops members arrives there.
  const isPromised = (slot: Slot): boolean =>
    whyTypeMustStay(original.code, slot, ["token", "decorated", "redeclared"]) !== undefined;
  const pinned = new Set([...reaches.keys()].filter((slot) => !mustChange(slot) && isPromised(slot)));
  const isAvailable = (group: MemberGroup): boolean =>
    group.basis !== "rest" ||
    group.base !== undefined ||
    reducedImplementers.some(({ roles }) => roles.includes(group));

  for (;;) {
    const roles = new Map<Slot, readonly MemberGroup[]>();
    const producers: Slot[] = [];
    for (const [slot, reach] of reaches) {
      const needed = [slot, ...reach.slots].some((it) => pinned.has(it))
        ? groups
        : groupsNeededBy(original, slot, reach, groups);
      if (needed.length === groups.length) continue;
      if (needed.length === 0 || !isConsumer(slot)) producers.push(slot);
      else if (mustChange(slot) || (needed.length <= MOST_ROLES && needed.every(isAvailable))) roles.set(slot, needed);
    }
    const sources = [
      ...reducedImplementers,
      ...[...roles].map(([slot, it]) => ({ reach: reaches.get(slot), roles: it })),
    ];
    for (const slot of producers) {
      const offered = groups.filter((group) =>
        sources.every((it) => !it.reach?.slots.has(slot) || it.roles.includes(group)),
      );
      if (offered.length < groups.length) roles.set(slot, offered);
    }
    const [empty] = [...roles].find(([, it]) => it.length === 0) ?? [];
    if (!empty) return roles;
    if (mustChange(empty)) {
      throw new Refusal(
        `The implementers that ${describeSlot(empty)} can hold would have no role in common, so it would have no type. Choose members that they all implement, with \`--members\``,
        empty,
      );
    }
    pinned.add(empty);
  }
}

function isConsumer(slot: Slot): boolean {
  return (
    ts.isParameter(slot) ||
    ts.isPropertyDeclaration(slot) ||
    ts.isPropertySignature(slot) ||
    ts.isTypeParameterDeclaration(slot)
  );
}

function groupsNeededBy(
  { members }: Original,
  slot: Slot,
  reach: Reach,
  groups: readonly MemberGroup[],
): readonly MemberGroup[] {
  const slots = [slot, ...reach.slots];
  const declaringGroups = [...members.keys()]
    .filter((name) => reach.members.has(name) || isBrandFor(slots, name))
    .map((name) => groups.find((it) => it.members.includes(name)));
  return reach.wholeUses.length > 0 || declaringGroups.includes(undefined)
    ? groups
    : groups.filter((it) => declaringGroups.includes(it));
}

export function narrowClients(
  editor: Editor,
  original: Original,
  roles: Roles,
  drops: DroppedMembers,
  clients: ClientRoles,
): void {
  for (const [slot, groups] of clients) {
    retype(editor, original.flow, slot, (mention, typeArguments) => {
      const names = roles.namesOf(groups, original.owner.typeParameters ? typeArguments : [], mention);
      const all = names.join(" & ");
      if (!ts.isTypeNode(mention)) return all;
      // Inside a union, an intersection needs no brackets, but reads better with them.
      return names.length > 1 && ts.isUnionTypeNode(mention.parent) ? `(${all})` : inPlaceOf(mention, all);
    });
  }
  for (const implementer of original.implementers) {
    keepOwnType(editor, original, implementer, { roles, drops, clients });
  }
}

/**
 * An object literal with more members than its slot now declares would fail the check for excess properties, so it gets
 * an `as` with its own roles.
 */
function keepOwnType(
  editor: Editor,
  original: Original,
  implementer: Implementer,
  { roles, drops, clients }: { roles: Roles; drops: DroppedMembers; clients: ClientRoles },
): void {
  const { code, flow } = original;
  const { node } = implementer;
  if (!isTypedLiteral(code, flow.subject, node) || ts.isAssertionExpression(node.parent)) return;
  const names = node.properties
    .filter((it) => it.name)
    .map(memberNameOf)
    .filter((name) => !drops.get(implementer)?.has(name));
  const hasExcess = [...flow.outflowOf(node).slots.keys()].some((slot) => {
    const groups = clients.get(slot);
    return groups && names.some((name) => !groups.some(({ members }) => members.includes(name)));
  });
  if (!hasExcess) return;
  const typeArguments = flow.subject
    .typeArgumentsIn(code.checker.getContextualType(node))
    .map((it) => typeText(editor, it, node, node));
  editor.append(
    node,
    ` as ${roles.namesOf(groupsKeptBy(implementer, roles.groups, drops), typeArguments, node).join(" & ")}`,
  );
}
