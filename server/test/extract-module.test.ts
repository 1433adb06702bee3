import { expect, test } from "vitest";
import { runCli } from "./fixtures/cli";
import { layOutProject } from "./fixtures/project";

const SOURCE = "export function priceList() { return [1]; }\nexport function taxRate() { return 2; }\n";

test.for([
  ["priceList", false],
  ["taxRate", true],
] as const)("in price-list.ts, the menu at %s offers a new module: %s", async ([name, isOffered]) => {
  const folder = layOutProject({ "price-list.ts": SOURCE });
  const { stdout, exitCode } = await runCli(folder, ["refactor", "--list", `price-list.ts#${name}`]);
  expect(exitCode).toBe(0);
  expect(stdout.includes("extract-module")).toBe(isOffered);
});
