import { describe, expect, it } from "vitest";
import { Refusal } from "../src/analysis/refusal";
import { planWithExtras } from "../src/engine/extras";

const EXTRAS = Array.from({ length: 40 }, (_, index) => `extra ${index}`);

/** Searches with a plan whose result is the extras that it left out. */
function search(accepts: (tried: readonly string[]) => boolean): { outcome: unknown; attempts: number } {
  let attempts = 0;
  const outcome = planWithExtras((forgone) => {
    attempts++;
    if (attempts > 1000) throw new Error("The search does not end.");
    const tried = EXTRAS.filter((extra) => !forgone.includes(extra));
    return { tried, outcome: accepts(tried) ? forgone : new Refusal(`Refused with ${tried.length} extras`) };
  });
  return { outcome, attempts };
}

describe("planning with optional extras", () => {
  it("plans once where all extras are fine", () => {
    expect(search(() => true)).toEqual({ outcome: [], attempts: 1 });
  });

  it("gives the reason of the plainest plan after two attempts for each extra, where no extra is the cause", () => {
    const { outcome, attempts } = search(() => false);
    expect(outcome).toMatchObject({ message: "Refused with 0 extras." });
    expect(attempts).toBeLessThanOrEqual(2 * EXTRAS.length);
  });

  it("leaves out just the extras that are at fault", () => {
    const faulty = ["extra 0", "extra 17", "extra 31"];
    const { outcome, attempts } = search((tried) => !tried.some((extra) => faulty.includes(extra)));
    expect(outcome).toEqual(faulty);
    expect(attempts).toBeLessThanOrEqual(3 * EXTRAS.length);
  });

  it("keeps an extra that the plan depends on", () => {
    const { outcome } = search((tried) => tried.includes("extra 30") && !tried.includes("extra 4"));
    expect(outcome).toEqual(["extra 4"]);
  });

  it("stops at a mistake in the request", () => {
    let attempts = 0;
    planWithExtras(() => ({ tried: EXTRAS, outcome: new Refusal(`Mistake ${++attempts}`, undefined, "usage") }));
    expect(attempts).toBe(1);
  });
});
