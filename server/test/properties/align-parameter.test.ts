import fc from "fast-check";
import { expect, test } from "vitest";
import { refactorAndCompare } from "../fixtures/refactor-in-memory";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 6);

const programs = fc.record({
  needsCard: fc.boolean(),
  passesCard: fc.boolean(),
  isAbstractClass: fc.boolean(),
});
type Program = typeof programs extends fc.Arbitrary<infer Value> ? Value : never;

function filesOf({ needsCard, passesCard, isAbstractClass }: Program): Record<string, string> {
  return {
    "main.ts": `interface Guest { name: string }
      interface Member extends Guest { card: string }
      ${isAbstractClass ? "abstract class Door { abstract" : "interface Door {"} admit(guest: Guest): string }
      class Club ${isAbstractClass ? "extends" : "implements"} Door {
        /*@*/admit(guest: Member) { return String(guest.${needsCard ? "card" : "name"}); }
      }
      const guest = { name: "Ada", ${passesCard ? 'card: "7"' : ""} };
      const enter = (door: Door) => door.admit(guest);
      console.log(enter(new Club()));`,
  };
}

test(
  "align-parameter applies unless a caller lacks what the override reads",
  { timeout: 30_000 + RUNS * 5000 },
  async () => {
    await fc.assert(
      fc.asyncProperty(programs, async (program) => {
        const { files, refusal } = await refactorAndCompare(filesOf(program), ["align-parameter"]);
        if (program.needsCard && !program.passesCard) expect(refusal).toContain("card");
        else expect(files["main.ts"], refusal).not.toContain(`admit(guest: ${program.needsCard ? "Guest" : "Member"})`);
      }),
      { numRuns: RUNS, seed: 17, endOnFailure: true },
    );
  },
);
