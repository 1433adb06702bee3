import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import {
  DiagnosticSeverity,
  type FullDocumentDiagnosticReport,
  type Hover,
  type MarkupContent,
} from "vscode-languageserver";
import { inlineCode, link, sentence } from "../../src/lsp/markdown";
import { CAPABLE, Client, eventually, sampleApp } from "./client";

const REMINDERS = "src/reminders.ts";
const STORE = "src/invoice-store.ts";
const CLOSED_YEAR = "src/closed-year.ts";

test("a finding comes and goes with unsaved text, and has its evidence and its page", async () => {
  const client = await Client.start(sampleApp());
  await client.open(REMINDERS, client.textOf(REMINDERS).replace(" = new HttpMailer()", "!: Pick<HttpMailer, 'send'>"));
  await client.pushed(REMINDERS);

  // The emoji takes two UTF-16 units.
  await client.replace(REMINDERS, "!: Pick<HttpMailer, 'send'>", " = /* 📮 */ new HttpMailer()");
  const [diagnostic] = await client.pushed(REMINDERS, "volatile-new");
  expect(diagnostic).toMatchObject({ source: "solid", severity: DiagnosticSeverity.Information });
  expect(diagnostic?.range.start).toEqual(client.rangeOf(REMINDERS, "new HttpMailer").start);
  expect(diagnostic?.relatedInformation?.map(({ location }) => location.uri)).toContain(
    client.uriOf("src/http-mailer.ts"),
  );
  const page = fileURLToPath(diagnostic?.codeDescription?.href ?? "");
  expect([page.endsWith("volatile-new.md"), existsSync(page)]).toEqual([true, true]);

  await client.replace(REMINDERS, "    }\n  }\n}", "    }\n  }\n\n  halfTyped(a: {\n}");
  await client.pushed(REMINDERS, "volatile-new");
  await client.close(REMINDERS);
  await client.pushed(REMINDERS);
});

test("an edit that changes the evidence updates another open file, and so does closing it unsaved", async () => {
  const client = await Client.start(sampleApp());
  await client.open(STORE);
  await client.pushed(STORE, "fat-interface");
  await client.open(CLOSED_YEAR);
  await client.replace(CLOSED_YEAR, " implements InvoiceStore", "");
  await client.pushed(STORE);
  await client.close(CLOSED_YEAR);
  await client.pushed(STORE, "fat-interface");
});

test("a client that pulls is not pushed to, and is asked to pull again when another file's findings change", async () => {
  const textDocument = { ...CAPABLE.textDocument, diagnostic: {} };
  const workspace = { ...CAPABLE.workspace, diagnostics: { refreshSupport: true } };
  const client = await Client.start(sampleApp(), { capabilities: { textDocument, workspace } });
  const pull = async (): Promise<unknown[]> => {
    const params = { textDocument: { uri: client.uriOf(STORE) } };
    const report: FullDocumentDiagnosticReport = await client.connection.sendRequest("textDocument/diagnostic", params);
    return report.items.filter(({ severity }) => severity !== DiagnosticSeverity.Hint).map(({ code }) => code);
  };
  expect(client.capabilities.diagnosticProvider).toMatchObject({ interFileDependencies: true });
  await client.open(STORE);
  expect(await pull()).toEqual(["fat-interface"]);

  await client.open(CLOSED_YEAR);
  await client.replace(CLOSED_YEAR, " implements InvoiceStore", "");
  await eventually(() => expect(client.all("workspace/diagnostic/refresh")).toHaveLength(1));
  expect(await pull()).toEqual([]);
  expect(client.all("textDocument/publishDiagnostics")).toEqual([]);
});

test("during the first indexing some findings come early, and the rest follow without a keystroke", async () => {
  // Each of them could be a client of the store, and together they take many turns to index. Equal texts
  // would share their facts.
  const text = `export type Store = import("./invoice-store").InvoiceStore;\n${"export const a = [1];\n".repeat(2000)}`;
  const backlog = Array.from({ length: 60 }, (_, index) => [`src/z${index}.ts`, `${text}// ${index}\n`] as const);
  const client = await Client.start(sampleApp(Object.fromEntries(backlog)));
  await client.open(STORE);
  await client.pushed(STORE, "fat-interface");
  expect(client.all("textDocument/publishDiagnostics")).toMatchObject([{ diagnostics: [] }, {}]);
});

test("settings change a rule's severity, and a wrong one is named", async () => {
  const settings = { rules: { "volatile-new": "error", "type-switch": "default" } };
  const client = await Client.start(sampleApp(), { initializationOptions: { settings } });
  const configure = (rules: object): Promise<void> =>
    client.connection.sendNotification("workspace/didChangeConfiguration", { settings: { solidAssist: { rules } } });
  await client.open(REMINDERS);
  expect(await client.pushed(REMINDERS, "volatile-new")).toMatchObject([{ severity: DiagnosticSeverity.Error }]);

  await configure({ "volatile-new": "off", "type-swich": "off" });
  await client.pushed(REMINDERS);
  const message = expect.stringMatching(/settings.*"type-swich"/);
  await eventually(() => expect(client.all("window/showMessage")).toMatchObject([{ message }]));
});

test("a broken config is reported with its file, and the code is still analysed", async () => {
  const client = await Client.start(sampleApp({ "solid-assist.json": '{ "rules": ' }));
  await client.open(REMINDERS);
  await client.pushed(REMINDERS, "volatile-new");
  const message = expect.stringMatching(/solid-assist\.json.*JSON/);
  await eventually(() => expect(client.all("window/showMessage")).toMatchObject([{ message }]));
});

test("an open file that is skipped says why", async () => {
  const client = await Client.start(sampleApp());
  await client.open("src/deep.ts", `export const deep = ${"[".repeat(50_000)}${"]".repeat(50_000)};`);
  expect(await client.pushed("src/deep.ts", undefined)).toMatchObject([
    { message: expect.stringMatching(/skipped.*nest/) },
  ]);
});

test("the hover quotes the evidence and links to the page, and there is none elsewhere", async () => {
  const client = await Client.start(sampleApp());
  await client.open(REMINDERS);
  await client.pushed(REMINDERS, "volatile-new");
  const hoverAt = (needle: string): Promise<Hover | null> =>
    client.connection.sendRequest("textDocument/hover", {
      textDocument: { uri: client.uriOf(REMINDERS) },
      position: client.rangeOf(REMINDERS, needle).start,
    });
  const { value } = (await hoverAt("new HttpMailer"))?.contents as MarkupContent;
  expect(value).toContain("**Dependency inversion.**");
  expect(value).toMatch(/```typescript\n[^]*^await fetch\(/m);
  expect(value).toMatch(/\]\(file:\S+http-mailer\.ts#L6\)/);
  expect(value).toMatch(/\]\(file:\S+volatile-new\.md\)/);
  expect(await hoverAt("graceDays")).toBeNull();
});

test("text from the code is no markup in a hover", () => {
  expect(sentence("`a_b` has [x](command:y) <b>")).toBe("`a_b` has \\[x\\]\\(command\\:y\\) \\<b\\>");
  expect(sentence("one ` and\n\n# more")).toBe("one \\` and \\# more");
  expect(inlineCode("`x` [a](b)")).toBe("`` `x` [a](b) ``");
  expect(link("[id].ts", "file:///app/(shop)/a b.ts")).toBe("[\\[id\\]\\.ts](file:///app/%28shop%29/a%20b.ts)");
});
