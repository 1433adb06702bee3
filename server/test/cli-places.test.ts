import { describe, expect, test } from "vitest";
import { runCli } from "./fixtures/cli";
import { layOutProject, readFiles } from "./fixtures/project";
import { BOATS, MAILING, REMINDERS_PLACE } from "./fixtures/samples";

const switchOn = (name: string): string => `switch (${name}) {
      case "s": total += weigh(1); break;
      case "m": total += weigh(2) + 1; break;
      case "l": total += weigh(3) * 2; break;
    }`;

const PARCELS = {
  "src/c#/parcel.ts": `type Size = "s" | "m" | "l";
const weigh = (n: number): number => n;
export class Parcel {
  price(size: Size): number;
  price(size: Size, extra: number): number;
  price(size: Size, total = 0): number {
    ${switchOn("size")}
    return total;
  }
  both(inner: Size, outer: Size): number {
    let total = 0;
    ${switchOn("inner")}
    ${switchOn("outer")}
    return total;
  }
}
`,
};

describe("a place", () => {
  test.for([
    "src/reminders.ts:4",
    "src/reminders.ts#Reminders.mailer",
    "src/reminders.ts#Reminders",
    "src/reminders.ts#mailer",
  ])("%s leads to the fix of the finding in it", async (place) => {
    const directory = layOutProject(MAILING);
    const exact = await runCli(directory, ["refactor", "inject-dependency", REMINDERS_PLACE]);
    expect(exact.exitCode).toBe(0);
    expect(await runCli(directory, ["refactor", "inject-dependency", place])).toEqual(exact);
  });

  test("names an overloaded method once, in a folder with a # in its name", async () => {
    const { stdout } = await runCli(layOutProject(PARCELS), [
      "refactor",
      "--list",
      "src/c#/parcel.ts#Parcel.price",
      "-f",
      "json",
    ]);
    const offers = JSON.parse(stdout).refactorings.filter(({ id }) => id === "replace-conditional");
    expect(offers).toMatchObject([{ place: "src/c#/parcel.ts:7:5", refusal: null }]);
  });

  test.for([
    ["src/c#/parcel.ts#Parcel.both", /ambiguous.*\n.*parcel.ts:16:5 .*\n.*parcel.ts:21:5 .*\n$/],
    ["src/c#/parcel.ts#Parcel.prise", /nothing called "Parcel.prise". Did you mean "Parcel.price"/],
    ["src/c#/parcel.ts:2", /nothing for replace-conditional at/],
    ["src/c#/parcel.ts:99", /has no line 99/],
    ["src/none.ts#Parcel", /src\/none.ts does not exist/],
  ] as const)("%s exits 2 with the cause", async ([place, cause]) => {
    const result = await runCli(layOutProject(PARCELS), ["refactor", "replace-conditional", place]);
    expect(result).toEqual({ exitCode: 2, stdout: "", stderr: expect.stringMatching(cause) });
  });
});

describe("refactor --format json", () => {
  test("tells a plan from a write, and has the diff of each file", async () => {
    const directory = layOutProject(MAILING);
    const command = ["refactor", "inject-dependency", REMINDERS_PLACE];
    const before = readFiles(directory);
    const diff = (await runCli(directory, command)).stdout;
    const planned = JSON.parse((await runCli(directory, [...command, "--format", "json"])).stdout);
    expect(planned).toMatchObject({ status: "planned", reason: null });
    expect(planned.files.map((it) => it.diff).join("")).toBe(diff);
    expect(readFiles(directory)).toEqual(before);
    const written = JSON.parse((await runCli(directory, [...command, "--format", "json", "--write"])).stdout);
    expect(written).toEqual({ ...planned, status: "written" });
    expect(readFiles(directory)).not.toEqual(before);
  });

  test("gives a refusal its reason and place, and exits 1", async () => {
    const command = ["refactor", "push-down-member", "src/boats.ts#Canoe.startEngine", "--format", "json"];
    const { exitCode, stdout } = await runCli(layOutProject(BOATS), command);
    expect(exitCode).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      status: "refused",
      reason: expect.stringMatching(/Boat/),
      files: [],
      place: { file: "src/boats.ts" },
      canForce: true,
    });
  });
});
