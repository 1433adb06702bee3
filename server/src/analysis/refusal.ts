import type { ts } from "../syntax/compiler";
import { type Place, placeOf } from "../syntax/place";

/**
 * `unsafe` cannot be done; `risk` could change behaviour, and `--force` accepts it; `verification` is a compiler
 * error that the plan did not foresee; `usage` is a wrong option, such as a member that does not exist.
 */
type RefusalKind = "unsafe" | "risk" | "verification" | "usage";

/** What the user needs in order to decide on a risk. No part has a final full stop. */
export interface RiskDescription {
  /** A sentence that names the code and says what stands in the way. */
  readonly problem: string;
  /** What the edit will change in the program. It completes "If you go on anyway, ...". */
  readonly effect: string;
  /** A sentence that says how to avoid the effect, or how to tell that it is harmless. */
  readonly advice: string;
}

/**
 * Thrown from anywhere in a plan to stop it. The reason names the code, says what would go wrong, and then says what the
 * user can do next.
 */
export class Refusal extends Error {
  readonly place: Place | undefined;
  /** The message without the offer to go on, for quoting it where the user has no such choice. */
  readonly reason: string;

  constructor(
    reason: string | RiskDescription,
    where?: ts.Node | Place,
    readonly kind: RefusalKind = "unsafe",
  ) {
    const isRisk = typeof reason !== "string";
    const sentences = isRisk ? [reason.problem, reason.advice] : [reason];
    const offer = isRisk && kind === "risk" ? [`If you go on anyway, ${reason.effect}`] : [];
    super(asParagraph(sentences.toSpliced(1, 0, ...offer)));
    this.reason = asParagraph(sentences);
    this.place = where && "kind" in where ? placeOf(where) : where;
  }
}

/** Ends each sentence with a full stop, and joins the lines of quoted code, since a notification shows one line. */
export function asParagraph(sentences: readonly string[]): string {
  return sentences
    .map((it) => (/[.?]$/.test(it) ? it : `${it}.`))
    .join(" ")
    .replace(/\s*\n\s*(\.?)/g, (_, dot: string) => dot || " ");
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
