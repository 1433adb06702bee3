import type { Member } from "../entities";
import type { Resolver } from "../resolve/resolver";
import { constituentsOf } from "../resolve/type";

/**
 * The other members of its class that a member's code names: on `this`, on the class itself, or on another object of
 * the class.
 */
export function membersUsedBy(user: Member, types: Resolver): Member[] {
  const { body, owner, file } = user;
  if (!body) return [];
  const [ofClass, ofInstance] = [new Set<string>(), new Set<string>()];
  for (const name of [...body.reads, ...body.writes]) (user.isStatic ? ofClass : ofInstance).add(name);
  const declared = new Set(owner.members.map(({ name }) => name));
  for (const { receiver, members } of body.uses) {
    if (!members.some((name) => declared.has(name))) continue;
    for (const type of constituentsOf(types.of(file, receiver))) {
      if ((type.kind !== "instance" && type.kind !== "declaration") || type.of !== owner) continue;
      for (const name of members) (type.kind === "declaration" ? ofClass : ofInstance).add(name);
    }
  }
  return owner.members.filter((it) => it !== user && (it.isStatic ? ofClass : ofInstance).has(it.name));
}
