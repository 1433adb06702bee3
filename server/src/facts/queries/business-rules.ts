import { RESPONSE_STATUS } from "../../vocabulary/io";
import type { Declaration, Routine } from "../entities";

/** Whether the code calculates, compares sizes, or looks into its input and may reject it. */
export function appliesRules({ body, callable }: Routine): boolean {
  if (body.calculations > 0) return true;
  const looksAtInput = body.uses.some(
    ({ receiver, members }) => members.length > 0 && callable?.parameters.some(({ term }) => term === receiver),
  );
  // Checking a response is part of the I/O.
  const checksResponse = body.uses.some(({ members }) => members.some((name) => RESPONSE_STATUS.test(name)));
  return looksAtInput && body.guards > Number(checksResponse);
}

/** The targets, and the members of their class that call one of them through `this`. */
export function withCallers(owner: Declaration, targets: readonly Routine[]): Routine[] {
  const names = targets.flatMap(({ member }) => (member && member.kind !== "property" ? member.name : []));
  return owner.routines.filter((it) => targets.includes(it) || it.body.reads.some((name) => names.includes(name)));
}

/** The target, and the members of its class that call it however indirectly. */
export function routinesLeadingTo(owner: Declaration, target: Routine): ReadonlySet<Routine> {
  const found = new Set([target]);
  for (const routine of found) for (const caller of withCallers(owner, [routine])) found.add(caller);
  return found;
}
