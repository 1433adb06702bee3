import { describe, expect, test } from "vitest";
import { checkProject, runCli } from "./fixtures/cli";
import { compileProject } from "./fixtures/compile";
import { type Files, layOutProject, readFiles } from "./fixtures/project";

const MAX_FIXES = 5;

const COMMON = {
  "solid-assist.json": JSON.stringify({
    layers: ["domain", "app", "infra"].map((name) => ({ name, paths: [`${name}/**`] })),
  }),
  "domain/parcel.ts": "export interface Parcel { code: string }\n",
  "app/hours.ts": "export const opensAt = 9;\n",
  "infra/sql-parcels.ts": `import type { Parcel } from "../domain/parcel";

export class SqlParcels {
  save(parcel: Parcel) { console.log("saved", parcel.code); }
  count() { return 3; }
  vacuum() { console.log("vacuumed"); }
}
`,
};

const BUILDS = `import { SqlParcels } from "../infra/sql-parcels";

export class Intake {
  private readonly parcels = new SqlParcels();

  accept(code: string) { this.parcels.save({ code }); }
}
`;

const IS_GIVEN = `import type { SqlParcels } from "../infra/sql-parcels";

export class Intake {
  constructor(private readonly parcels: SqlParcels) {}

  accept(code: string) { this.parcels.save({ code }); }
}
`;

const WIRES = `import { Intake } from "./domain/intake";
import { SqlParcels } from "./infra/sql-parcels";

new Intake(new SqlParcels()).accept("A1");
`;

/** Takes the first fix of the first violation until none is left, and returns the fixes and the inner layers' text. */
async function fixUntilClean(files: Files): Promise<{ applied: string[]; inner: string }> {
  const directory = layOutProject({ ...COMMON, ...files });
  const printed = compileProject(directory).run("main.ts");
  const applied: string[] = [];
  for (;;) {
    const finding = (await checkProject(directory)).find(({ rule }) => rule === "layer-violation");
    if (!finding) break;
    const [refactoring = "(no fix)"] = finding.refactorings;
    expect(applied.push(refactoring), `fixes so far: ${applied.join()}`).toBeLessThanOrEqual(MAX_FIXES);
    const place = `${finding.file}:${finding.line}:${finding.column}`;
    const { exitCode, stderr } = await runCli(directory, ["refactor", refactoring, place, "--write"]);
    expect(exitCode, stderr).toBe(0);
  }
  const after = compileProject(directory);
  expect(after.errors).toEqual([]);
  expect(after.run("main.ts")).toBe(printed);
  const inner = [...readFiles(directory)].filter(([name]) => /^(domain|app)\//.test(name));
  return { applied, inner: inner.map(([, bytes]) => bytes.toString()).join("\n") };
}

describe("the fixes of layer-violation, one after another", () => {
  test("move a construction outwards, layer by layer", async () => {
    const { applied, inner } = await fixUntilClean({
      "domain/intake.ts": BUILDS,
      "app/desk.ts": `import { Intake } from "../domain/intake";\n\nexport function handIn(code: string) {\n  new Intake().accept(code);\n}\n`,
      "main.ts": `import { handIn } from "./app/desk";\n\nhandIn("A1");\n`,
    });
    expect(applied).toEqual(["inject-dependency", "inject-dependency"]);
    expect(inner).toContain("interface Parcels");
    expect(inner).not.toMatch(/SqlParcels|vacuum/);
  });

  test("give all inner clients one interface of the members that they use", async () => {
    const { applied, inner } = await fixUntilClean({
      "domain/intake.ts": IS_GIVEN,
      "all.ts": `export * from "./infra/sql-parcels";\n`,
      "app/stock.ts": `import type { SqlParcels } from "../all";\n\nexport const isFull = (parcels: SqlParcels) => parcels.count() > 9;\n`,
      "main.ts": WIRES,
    });
    expect(applied).toEqual(["extract-interface"]);
    expect(inner).toMatch(/interface Parcels \{\s+save\(.*\s+count\(.*\s+\}/);
  });

  test("use the interface that the inner layer has already", async () => {
    const { applied, inner } = await fixUntilClean({
      "domain/parcel.ts": `export interface Parcel { code: string }\nexport interface Depot { save(parcel: Parcel): void }\n`,
      "infra/sql-parcels.ts": COMMON["infra/sql-parcels.ts"]
        .replace("{ Parcel }", "{ Depot, Parcel }")
        .replace("class SqlParcels", "class SqlParcels implements Depot"),
      "domain/intake.ts": IS_GIVEN,
      "main.ts": WIRES,
    });
    expect(applied).toEqual(["narrow-type"]);
    expect(inner).toContain("parcels: Depot");
  });

  test("clear a file that both builds the class and names its type", async () => {
    const { inner } = await fixUntilClean({
      "domain/intake.ts": `${BUILDS}\nexport const isFull = (parcels: SqlParcels) => parcels.count() > 9;\n`,
      "main.ts": `import { Intake } from "./domain/intake";\n\nnew Intake().accept("A1");\n`,
    });
    expect(inner).not.toMatch(/SqlParcels|vacuum/);
  });

  test("make a parameter required whose default is the outer class", async () => {
    const { inner } = await fixUntilClean({
      "domain/intake.ts": IS_GIVEN.replace("import type", "import").replace(": SqlParcels", " = new SqlParcels()"),
      "main.ts": `import { Intake } from "./domain/intake";\n\nnew Intake().accept("A1");\n`,
    });
    expect(inner).not.toMatch(/SqlParcels|vacuum/);
  });
});
