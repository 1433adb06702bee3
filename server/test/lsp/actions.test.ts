import { expect, test } from "vitest";
import {
  type ApplyWorkspaceEditParams,
  type CodeAction,
  FileChangeType,
  type ShowMessageParams,
  type TextDocumentEdit,
} from "vscode-languageserver";
import type { Planned } from "../../src/lsp/protocol";
import { compileProject } from "../fixtures/compile";
import { layOutProject, writeFiles } from "../fixtures/project";
import { BOATS } from "../fixtures/samples";
import { CAPABLE, Client, eventually, sampleApp } from "./client";

const REMINDERS = "src/reminders.ts";
const MAILER = "src/http-mailer.ts";
const MAIN = "src/main.ts";
const INJECTED = "new Reminders(14, new HttpMailer())";
const OWN_CLIENT = { initializationOptions: { isOwnClient: true } };
/** Built by the caller, the mailer would announce itself before the reminders do. */
const RISKY = {
  [MAILER]: `export class HttpMailer {
  constructor() { console.log("mailer"); }
  async send(to: string): Promise<void> { await fetch(to); }
}\n`,
  [REMINDERS]: `import { HttpMailer } from "./http-mailer";
export class Reminders {
  private readonly mailer: HttpMailer;
  constructor(readonly graceDays: number) {
    console.log("reminders");
    this.mailer = new HttpMailer();
  }
  async chase(invoices: { email: string }[]): Promise<void> {
    for (const { email } of invoices) await this.mailer.send(email);
  }
}\n`,
};

async function quickFix(client: Client): Promise<CodeAction | undefined> {
  return (await client.actionsAt(REMINDERS, "new HttpMailer")).find(({ isPreferred }) => isPreferred);
}

function messagesOf(client: Client, method = "window/showMessage"): Promise<string> {
  return eventually(() => client.all<ShowMessageParams>(method)[0]?.message ?? expect.fail("No message came."));
}

test("a quick fix is planned on request, changes open and closed files, and clears the finding", async () => {
  const client = await Client.start(sampleApp());
  await client.open(REMINDERS);
  const fix = await quickFix(client);
  expect(fix).toMatchObject({ kind: "quickfix", diagnostics: [{ code: "volatile-new" }] });
  expect(fix?.edit).toBeUndefined();

  await client.apply((await client.resolve(fix)).edit);
  await client.pushed(REMINDERS);
  expect(client.textOf(MAIN)).toContain(INJECTED);
  client.saveAll();
  expect(compileProject(client.folder).errors).toEqual([]);
});

test("a client that cannot resolve gets the edit at once, in the plainest form", async () => {
  const client = await Client.start(sampleApp(), { capabilities: {} });
  await client.open(REMINDERS);
  const edit = (await quickFix(client))?.edit;
  expect(Object.keys(edit ?? {})).toEqual(["changes"]);
  await client.apply(edit);
  expect(client.textOf(MAIN)).toContain(INJECTED);
});

test("an action is refused once its own file has changed", async () => {
  const client = await Client.start(sampleApp());
  await client.open(REMINDERS);
  const fix = await quickFix(client);
  await client.replace(REMINDERS, "export class", "\n\nexport class");
  expect((await client.resolve(fix)).edit).toBeUndefined();
  expect(await messagesOf(client)).toMatch(/Nothing was changed.*has changed/);
});

test.for([
  { where: "in a buffer", capabilities: CAPABLE, isOpen: true, file: MAIN },
  { where: "on disk, before the watcher says so", capabilities: CAPABLE, isOpen: false, file: MAIN },
  // Helix registers file watchers, but reports only the files that it writes itself.
  {
    where: "into being, with a watcher that stays silent",
    capabilities: CAPABLE,
    isOpen: false,
    file: "src/jobs/a.ts",
  },
  {
    where: "into being, with no watcher",
    capabilities: { textDocument: CAPABLE.textDocument },
    isOpen: false,
    file: "src/jobs/nightly.ts",
  },
])("the edit fits a caller that changed $where", async ({ capabilities, isOpen, file }) => {
  const client = await Client.start(sampleApp(), { capabilities });
  await client.open(REMINDERS);
  const fix = await quickFix(client);
  const text = `// Moved.\nimport { Reminders } from "${file === MAIN ? "." : ".."}/reminders";\nexport default new Reminders(14);\n`;
  if (isOpen) await client.open(file, text);
  else writeFiles(client.folder, { [file]: text });
  await client.apply((await client.resolve(fix)).edit);
  expect(client.textOf(file)).toContain(`export default ${INJECTED};`);
});

test("a plan is no longer current once a caller is typed into a file that it does not edit", async () => {
  const client = await Client.start(sampleApp(), OWN_CLIENT);
  await client.open(REMINDERS);
  const { basis } = (await client.ask("solidAssist/plan", (await quickFix(client))?.data)) as Planned;
  await client.open("src/payments.ts");
  await client.open("untitled:Untitled-1", "const unrelated = 1;");
  expect(await client.ask("solidAssist/isCurrent", { basis })).toBe(true);
  await client.replace(
    "src/payments.ts",
    "import",
    'import { Reminders } from "./reminders";\nnew Reminders(1);\nimport',
  );
  expect(await client.ask("solidAssist/isCurrent", { basis })).toBe(false);
});

test("a plan is no longer current once a caller appears on disk, and the next plan covers it", async () => {
  const client = await Client.start(sampleApp(), OWN_CLIENT);
  await client.open(REMINDERS);
  const plan = async (): Promise<Planned> =>
    (await client.ask("solidAssist/plan", (await quickFix(client))?.data)) as Planned;
  const { basis } = await plan();
  await client.open(MAIN);
  writeFiles(client.folder, { "src/pulled.ts": 'import { Reminders } from "./reminders";\nnew Reminders(14);\n' });
  await client.reportOnDisk(FileChangeType.Created, "src/pulled.ts");
  expect(await client.ask("solidAssist/isCurrent", { basis })).toBe(false);
  await client.apply((await plan()).edit);
  expect(client.textOf("src/pulled.ts")).toContain(INJECTED);
});

test("a caller in a legacy code page is only edited once the editor has read it whole", async () => {
  const text = '// Démarrage\nimport { Reminders } from "./reminders";\nexport default new Reminders(14);\n';
  const client = await Client.start(sampleApp({ [MAIN]: Buffer.from(text, "latin1") }), OWN_CLIENT);
  await client.open(REMINDERS);
  const plan = async (): Promise<unknown> => client.ask("solidAssist/plan", (await quickFix(client))?.data);
  const refusal = { reason: expect.stringMatching(/^main\.ts is not in UTF-8/), canForce: false };
  expect(await plan()).toMatchObject(refusal);
  await client.open(MAIN, text.replace("é", "\ufffd"));
  expect(await plan()).toMatchObject(refusal);
  await client.replace(MAIN, "\ufffd", "é");
  expect(await plan()).toHaveProperty("edit");
});

test("each job of a class has a quick fix of its own, which names the new class", async () => {
  const client = await Client.start(sampleApp());
  await client.open(
    "src/order.ts",
    `import { writeFileSync } from "node:fs";
    export class Order {
      private readonly prices: number[] = [];
      calculateTotal(): number { return this.prices.reduce((sum, price) => sum + price * 1.2, 0); }
      save(): void { writeFileSync("order.json", JSON.stringify(this.prices)); }
      renderHtml(): string { return "<table><tr><td>" + this.prices.length + "</td></tr></table>"; }
    }`,
  );
  const titles = (await client.actionsAt("src/order.ts", "Order")).map(({ title }) => title);
  expect(titles).toContain("Extract class from Order into OrderStore");
  expect(titles).toContain("Extract class from Order into OrderRenderer");
  expect(titles).not.toContain("Extract class from Order");
});

test("without evidence for a group, extracting a class only opens the form, and plain data has no entry", async () => {
  const client = await Client.start(sampleApp(), OWN_CLIENT);
  await client.open(
    "src/basket.ts",
    `export class Basket {
      private readonly lines: string[] = [];
      add(line: string): void { this.lines.push(line); }
      clear(): void { this.lines.splice(0); }
      join(): string { return this.lines.join(); }
    }
    export class Point { x = 0; y = 0; }`,
  );
  const titlesAt = async (text: string): Promise<string[]> =>
    (await client.actionsAt("src/basket.ts", text))
      .map((it) => it.title)
      .filter((it) => it.startsWith("Extract class"));
  expect(await titlesAt("Basket")).toEqual(["Extract class from Basket, with options…"]);
  expect(await titlesAt("Point")).toEqual([]);
});

test("a fix that breaks the published API is no quick fix, and says why in the Refactor menu", async () => {
  const client = await Client.start(layOutProject(BOATS));
  await client.open("src/boats.ts");
  const actions = await client.actionsAt("src/boats.ts", "startEngine(): string { throw");
  expect(actions.filter(({ title }) => title.startsWith("Push"))).toMatchObject([
    {
      title: "Push startEngine down to the subclasses that support it (breaks the published API)",
      kind: "refactor.move.solid.push-down-member",
    },
  ]);
  expect(actions.some(({ isPreferred }) => isPreferred)).toBe(false);
});

test("the ignore comment silences the finding", async () => {
  const client = await Client.start(sampleApp());
  await client.open(REMINDERS);
  const [ignore] = await client.actionsAt(REMINDERS, "new HttpMailer", { only: ["quickfix.solid.ignore"] });
  await client.apply(ignore?.edit);
  expect(client.textOf(REMINDERS)).toContain("// solid-ignore volatile-new");
  await client.pushed(REMINDERS);
});

test("refactorings are in the menu without a finding, under kinds of their own, and `only` goes by prefix", async () => {
  const client = await Client.start(sampleApp());
  await client.open(MAILER);
  const kindsFor = async (...only: string[]): Promise<unknown[]> =>
    (await client.actionsAt(MAILER, "HttpMailer", { only })).map(({ kind }) => kind);
  expect(await kindsFor("refactor")).toContain("refactor.extract.solid.extract-interface");
  expect(await kindsFor("refactor.extract")).toContain("refactor.extract.solid.extract-interface");
  expect(await kindsFor("refactor.ex", "refactor.extract.interface", "quickfix", "source")).toEqual([]);
});

test.for([
  { shows: "shows", capabilities: CAPABLE, expected: [{ disabled: { reason: expect.stringContaining("Empty") } }] },
  { shows: "cannot show", capabilities: {}, expected: [] },
])("an action that cannot apply, for a client that $shows disabled ones", async ({ capabilities, expected }) => {
  const client = await Client.start(sampleApp({ "src/empty.ts": "export class Empty {}\n" }), { capabilities });
  await client.open("src/empty.ts");
  const only = ["refactor.extract.solid.extract-interface"];
  expect(await client.actionsAt("src/empty.ts", "Empty", { only })).toMatchObject(expected);
});

test.for([undefined, "Go on anyway"])("a risk is shown with its place, and the user answers %s", async (answer) => {
  const client = await Client.start(sampleApp(RISKY));
  client.presses = answer;
  await client.open(REMINDERS);
  const actions = await client.actionsAt(REMINDERS, "new HttpMailer");
  const resolved = await client.resolve(actions.find(({ title }) => title.endsWith("(required)")));
  expect(resolved.edit).toBeUndefined();
  expect(await messagesOf(client, "window/showMessageRequest")).toMatch(/\/src\/[\w-]+\.ts:\d+:\d+\)$/);

  const applied = (): ApplyWorkspaceEditParams[] => client.all("workspace/applyEdit");
  if (answer === undefined) {
    await client.ask("solidAssist/status", {});
    return expect(applied()).toEqual([]);
  }
  await client.apply((await eventually(() => applied()[0] ?? expect.fail("No edit came."))).edit);
  expect(client.textOf(MAIN)).toContain(INJECTED);
});

test("our own client is told where the made-up name is", async () => {
  const client = await Client.start(sampleApp(), OWN_CLIENT);
  await client.open(REMINDERS);
  const { edit, madeUpName } = (await client.ask("solidAssist/plan", (await quickFix(client))?.data)) as Planned;
  await client.apply(edit);
  const { uri, range, text } = madeUpName ?? expect.fail("No name was made up.");
  expect(client.textOf(uri)).toContain(`interface ${text} {`);
  expect(client.textOf(uri).split("\n")[range.start.line]?.slice(range.start.character, range.end.character)).toBe(
    text,
  );
});

test("a comma and the argument after it are one edit, and so one row of a preview", async () => {
  const client = await Client.start(sampleApp(), OWN_CLIENT);
  await client.open(REMINDERS);
  const { edit } = (await client.ask("solidAssist/plan", (await quickFix(client))?.data)) as Planned;
  const ofMain = edit.documentChanges?.find((it) => "textDocument" in it && it.textDocument.uri.endsWith(MAIN));
  const { line } = client.rangeOf(MAIN, "new Reminders").start;
  const onLine = (ofMain as TextDocumentEdit).edits.filter(({ range }) => range.start.line === line);
  expect(onLine).toMatchObject([{ newText: ", new HttpMailer()" }]);
});

test.for([
  ["our own client", OWN_CLIENT, "Split Cache into roles, with options…"],
  ["a client without forms", undefined, "Split Cache into roles"],
] as const)("where only its clients show the roles of a type, %s gets one entry", async ([, options, title]) => {
  const client = await Client.start(sampleApp(), options);
  await client.open(
    "src/cache.ts",
    `export interface Cache { read(): string; write(): void; count(): number; flush(): void }
    export function page(cache: Cache) { cache.write(); return cache.read(); }
    export function tidy(cache: Cache) { if (cache.count() > 0) cache.flush(); }`,
  );
  const splits = (await client.actionsAt("src/cache.ts", "Cache")).filter((it) => it.title.startsWith("Split"));
  expect(splits.map((it) => [it.title, it.disabled])).toEqual([[title, undefined]]);
});
