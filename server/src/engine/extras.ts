// A refactoring may try extras that it can do without, such as moving a constant along with the code that uses it.
// Any of them can get the plan refused, so this searches for the ones to leave out.
import { Refusal } from "../analysis/refusal";

interface Attempt<Result> {
  readonly outcome: Result | Refusal;
  /** The extras that the attempt went for, in order. Leaving one out can hide others, or bring up new ones. */
  readonly tried: readonly string[];
}

/** `cause` is the refusal that the plan met with all its extras. */
type Planner<Result> = (forgone: readonly string[], cause: Refusal | undefined) => Attempt<Result>;

/** Plans with as many extras as it can. It takes at most three attempts for each extra, where all subsets would never end. */
export function planWithExtras<Result>(plan: Planner<Result>): Result | Refusal {
  const whole = plan([], undefined);
  const cause = whole.outcome;
  if (!(cause instanceof Refusal) || cause.kind === "usage") return cause;
  const attempts = new Map<string, Attempt<Result>>();
  const without = (forgone: readonly string[]): Attempt<Result> => {
    const key = JSON.stringify(forgone.toSorted());
    const attempt = attempts.get(key) ?? plan(forgone.toSorted(), cause);
    attempts.set(key, attempt);
    return attempt;
  };

  // One extra is the usual cause. The plan may depend on another, so it is not enough to try it without all of them.
  for (const extra of whole.tried.toReversed()) {
    const attempt = without([extra]);
    if (isFinal(attempt)) return attempt.outcome;
  }
  let forgone: string[] = [];
  let best = whole;
  while (!isFinal(best)) {
    const last = best.tried.at(-1);
    if (last === undefined) return best.outcome;
    forgone = [...forgone, last];
    best = without(forgone);
  }
  if (best.outcome instanceof Refusal) return best.outcome;
  // Some of those that were left out on the way were not at fault.
  for (const extra of forgone.toReversed()) {
    const fewer = forgone.filter((it) => it !== extra);
    const attempt = fewer.length > 0 ? without(fewer) : whole;
    if (!(attempt.outcome instanceof Refusal)) [forgone, best] = [fewer, attempt];
  }
  return best.outcome;
}

/** It succeeded, or the user's request is wrong whatever the extras. */
function isFinal({ outcome }: Attempt<unknown>): boolean {
  return !(outcome instanceof Refusal) || outcome.kind === "usage";
}
