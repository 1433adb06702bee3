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
  type Drops,
  type Group,
  groupsKeptBy,
  type Implementer,
  type Roles,
  type Whole,
} from "./model";

/** A client that needs more roles than this reads better with the old name. */
const MOST_ROLES = 2;

/**
 * Parameters and fields get the least that they need. Variables and results get the most that their values still
 * offer, so they change only if a narrower value arrives there.
 */
export function rolesOfClients(whole: Whole, groups: readonly Group[], drops: Drops): ClientRoles {
  const reduced = [...drops.keys()].map((it) => ({
    reach: reachOfInstances(whole.flow, it.node),
    roles: groupsKeptBy(it, groups, drops),
  }));
  const isForced = (slot: Slot): boolean => reduced.some(({ reach }) => reach.slots.has(slot));
  const reaches = new Map([...whole.flow.mentions.keys()].map((slot) => [slot, whole.flow.reachOf([slot])]));
  // A slot that promises its type to other code keeps it, unless an implementer that drops members arrives there.
  const isPromised = (slot: Slot): boolean =>
    whyTypeMustStay(whole.code, slot, ["token", "decorated", "redeclared"]) !== undefined;
  const pinned = new Set([...reaches.keys()].filter((slot) => !isForced(slot) && isPromised(slot)));
  const isAvailable = (group: Group): boolean =>
    group.basis !== "rest" || group.base !== undefined || reduced.some(({ roles }) => roles.includes(group));

  for (;;) {
    const roles = new Map<Slot, readonly Group[]>();
    const suppliers: Slot[] = [];
    for (const [slot, reach] of reaches) {
      const needed = [slot, ...reach.slots].some((it) => pinned.has(it))
        ? groups
        : groupsNeededBy(whole, slot, reach, groups);
      if (needed.length === groups.length) continue;
      if (needed.length === 0 || !isConsumer(slot)) suppliers.push(slot);
      else if (isForced(slot) || (needed.length <= MOST_ROLES && needed.every(isAvailable))) roles.set(slot, needed);
    }
    const sources = [...reduced, ...[...roles].map(([slot, it]) => ({ reach: reaches.get(slot), roles: it }))];
    for (const slot of suppliers) {
      const offered = groups.filter((group) =>
        sources.every((it) => !it.reach?.slots.has(slot) || it.roles.includes(group)),
      );
      if (offered.length < groups.length) roles.set(slot, offered);
    }
    const [empty] = [...roles].find(([, it]) => it.length === 0) ?? [];
    if (!empty) return roles;
    if (isForced(empty)) {
      throw new Refusal(`The implementers that meet in ${describeSlot(empty)} would have no role in common`, empty);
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

function groupsNeededBy({ members }: Whole, slot: Slot, reach: Reach, groups: readonly Group[]): readonly Group[] {
  const slots = [slot, ...reach.slots];
  const homes = [...members.keys()]
    .filter((name) => reach.members.has(name) || isBrandFor(slots, name))
    .map((name) => groups.find((it) => it.members.includes(name)));
  return reach.lost.length > 0 || homes.includes(undefined) ? groups : groups.filter((it) => homes.includes(it));
}

export function narrowClients(editor: Editor, whole: Whole, roles: Roles, drops: Drops, clients: ClientRoles): void {
  for (const [slot, groups] of clients) {
    retype(editor, whole.flow, slot, (mention, typeArguments) => {
      const names = roles.namesOf(groups, whole.owner.typeParameters ? typeArguments : [], mention);
      const all = names.join(" & ");
      if (!ts.isTypeNode(mention)) return all;
      // Inside a union, an intersection needs no brackets, but reads better with them.
      return names.length > 1 && ts.isUnionTypeNode(mention.parent) ? `(${all})` : inPlaceOf(mention, all);
    });
  }
  for (const implementer of whole.implementers) keepOwnType(editor, whole, implementer, { roles, drops, clients });
}

/** A literal that has more than its slot now asks for would have excess properties, so it says what it is. */
function keepOwnType(
  editor: Editor,
  whole: Whole,
  implementer: Implementer,
  { roles, drops, clients }: { roles: Roles; drops: Drops; clients: ClientRoles },
): void {
  const { code, flow } = whole;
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
