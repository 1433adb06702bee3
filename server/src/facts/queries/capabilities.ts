import { wordsOf } from "../../vocabulary/words";
import type { Declaration, Member } from "../entities";
import type { Model } from "../model";
import { FLAG_OF_WHOLE, FLAG_OF_MEMBER } from "../../vocabulary/member-names";

/** The type has a flag that tells whether the member works, its class sets that flag, and every caller asks it. */
export function isBehindFlag({ name, owner }: Member, type: Declaration, { roles }: Model): boolean {
  const words = wordsOf(name);
  const isFlag = (other: string): boolean =>
    FLAG_OF_WHOLE.test(other) || (FLAG_OF_MEMBER.test(other) && wordsOf(other).some((word) => words.includes(word)));
  const flags = owner.members.map((it) => it.name).filter((other) => other !== name && isFlag(other));
  if (flags.length === 0) return false;
  const callers = roles.clientsOf(type).filter(({ members }) => members.includes(name));
  return callers.length > 0 && callers.every(({ members }) => members.some((used) => flags.includes(used)));
}
