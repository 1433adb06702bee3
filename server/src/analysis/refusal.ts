import type { ts } from "../syntax/compiler";
import { type Place, placeOf } from "../syntax/place";

/**
 * `unsafe` cannot be done; `risk` could change behaviour, and `--force` accepts it; `verification` is a compiler
 * error that the plan did not foresee; `usage` is a wrong option, such as a member that does not exist.
 */
type RefusalKind = "unsafe" | "risk" | "verification" | "usage";

/** Thrown from anywhere in a plan to stop it with a reason that the user reads. */
export class Refusal extends Error {
  readonly place: Place | undefined;

  constructor(
    reason: string,
    where?: ts.Node | Place,
    readonly kind: RefusalKind = "unsafe",
  ) {
    // Quoted code may span lines, and a notification shows one.
    super(reason.replace(/\s*\n\s*(\.?)/g, (_, dot: string) => dot || " "));
    this.place = where && "kind" in where ? placeOf(where) : where;
  }
}

/** The same plan could go ahead under another name. */
export class NameTaken extends Refusal {}

/** Gives undefined instead of a refusal, for callers that have an alternative. */
export function unlessRefused<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
