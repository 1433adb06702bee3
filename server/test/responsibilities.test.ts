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
  const mixtures = async (): Promise<{ line: number; column: number }[]> =>
    (await checkProject(folder)).filter(({ rule }) => rule === "mixed-responsibilities");
  for (const name of ["InvoiceStore", "InvoiceNotifier", "InvoiceRenderer"]) {
    const [finding] = await mixtures();
    const place = `invoice.ts:${finding?.line}:${finding?.column}`;
    expect(await runCli(folder, ["refactor", "extract-class", place, "--write"])).toMatchObject({ exitCode: 0 });
    expect(String(readFiles(folder).get("invoice.ts"))).toContain(`class ${name} `);
  }
  // Hints to invert the new dependencies are the next step, and lead nowhere back.
  const left = await checkProject(folder);
  expect(left.filter(({ rule, severity }) => rule === "mixed-responsibilities" || severity !== "hint")).toEqual([]);
});
