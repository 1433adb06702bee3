import { expect, test } from "vitest";
import { checkProject, runCli } from "./fixtures/cli";
import { layOutProject, readFiles } from "./fixtures/project";

const INVOICE = `import { writeFileSync } from "node:fs";

export class Invoice {
  constructor(private readonly customer: string, private readonly cents: number[]) {}

  calculateTotal() {
    return this.cents.reduce((sum, line) => sum + line * 1.2, 0);
  }

  save() {
    writeFileSync(\`\${this.customer}.json\`, JSON.stringify(this.cents));
  }

  sendReminder() {
    console.log(\`Mailing \${this.customer}\`);
  }

  renderHtml() {
    return \`<b>\${this.calculateTotal()}</b>\`;
  }
}
`;

test("moving out one group after another leaves classes with one job each", async () => {
  const folder = layOutProject({ "invoice.ts": INVOICE });
  const findings = async (): Promise<{ line: number; column: number }[]> =>
    (await checkProject(folder)).filter(({ rule }) => rule === "mixed-responsibilities");
  for (const name of ["InvoiceStore", "InvoiceNotifier", "InvoiceRenderer"]) {
    const [finding] = await findings();
    const place = `invoice.ts:${finding?.line}:${finding?.column}`;
    expect(await runCli(folder, ["refactor", "extract-class", place, "--write"])).toMatchObject({ exitCode: 0 });
    expect(String(readFiles(folder).get("invoice.ts"))).toContain(`class ${name} `);
  }
  // Hints to invert the new dependencies are the next step, and lead nowhere back.
  const left = await checkProject(folder);
  expect(left.filter(({ rule, severity }) => rule === "mixed-responsibilities" || severity !== "hint")).toEqual([]);
});

/** A huge class whose main body shares one field, with a loosely tied part for each topic. */
function shellWith(topics: readonly string[], fields: readonly string[]): string {
  const steps = (field: string): string => `this.${field}++; `.repeat(12);
  const body = Array.from({ length: 30 }, (_, index) => `step${index}() { ${steps("width")} }`);
  const parts = topics.flatMap((topic) => [
    ...fields.map((field) => `private ${topic}${field} = 0;`),
    `${topic}Begin() { ${fields.map((field) => steps(topic + field)).join("")} this.step0(); }`,
    `${topic}End() { this.${topic}Depth = 0; this.step1(); }`,
  ]);
  return ["export class Shell {", "private width = 0;", ...body, ...parts, "}"].join("\n");
}

test.each([
  [[], ["Depth"], []],
  [["drag"], ["Depth"], []],
  [["drag"], ["Depth", "Left", "Top"], ["info"]],
  [["drag", "zoom"], ["Depth"], ["info"]],
])("a huge class with the side jobs %j of the fields %j gets %j", async (topics, fields, severities) => {
  const findings = await checkProject(layOutProject({ "shell.ts": shellWith(topics, fields) }));
  expect(findings.map(({ severity }) => severity)).toEqual(severities);
  expect(findings.flatMap(({ groups }) => groups.map(({ name }) => name))).toEqual(severities.length > 0 ? topics : []);
});
