import assert from "node:assert/strict";
import * as vscode from "vscode";
import { eventually } from "../eventually.mjs";
import { configure, discardEverything, extension, findingsOf, rangeOf, replace, show, takeAction } from "./editor";

const { executeCommand } = vscode.commands;

describe("findings", () => {
  afterEach(discardEverything);

  it("follow unsaved text, and point to their evidence", async () => {
    const { document } = await show("src/reminders.ts");
    await findingsOf(document, "volatile-new");
    await replace(document, " = new HttpMailer()", "!: Pick<HttpMailer, 'send'>");
    await findingsOf(document);
    await replace(document, "!: Pick<HttpMailer, 'send'>", " = new HttpMailer()");
    const [finding] = await findingsOf(document, "volatile-new");
    assert.deepEqual(finding?.range.start, rangeOf(document, "new HttpMailer").start);
    assert.ok(finding.relatedInformation?.some(({ location }) => location.uri.path.endsWith("/http-mailer.ts")));
  });

  it("change in one open file when another is edited", async () => {
    const store = await show("src/invoice-store.ts");
    await findingsOf(store.document, "fat-interface");
    const year = await show("src/closed-year.ts", vscode.ViewColumn.Two);
    await replace(year.document, " implements InvoiceStore", "");
    await findingsOf(store.document);
  });

  it("follow the settings", async () => {
    const { document } = await show("src/payments.ts");
    await findingsOf(document, "type-switch");
    await configure("rules.type-switch", "off");
    await findingsOf(document);
    await configure("rules.type-switch", undefined);
    await findingsOf(document, "type-switch");
  });

  it("are silenced by a quick fix", async () => {
    const editor = await show("src/reminders.ts");
    await findingsOf(editor.document, "volatile-new");
    await takeAction(editor, rangeOf(editor.document, "new HttpMailer").start, "quickfix.solid.ignore");
    assert.match(editor.document.getText(), /\n {2}\/\/ solid-ignore volatile-new.*\n {2}private readonly mailer/);
    await eventually(() => assert.equal(editor.document.getText(editor.selection), "TODO say why"));
    await findingsOf(editor.document);
  });

  it("appear in the walkthrough's example, which is an untitled buffer in one tab", async () => {
    await executeCommand("solidAssist.openExample");
    const document = await eventually(
      () => vscode.workspace.textDocuments.find((it) => it.isUntitled) ?? assert.fail(),
    );
    await findingsOf(document, "volatile-new");
    await executeCommand("solidAssist.openExample");
    assert.equal(vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs).length, 1);
  });

  it("have a hover whose link opens the rule's page", async () => {
    const { document } = await show("src/reminders.ts");
    await findingsOf(document, "volatile-new");
    const at = rangeOf(document, "new HttpMailer").start;
    const hovers = await executeCommand<vscode.Hover[]>("vscode.executeHoverProvider", document.uri, at);
    const text = hovers.flatMap(({ contents }) => contents.map((it) => (it as vscode.MarkdownString).value)).join("\n");
    assert.match(text, /await fetch\(/);
    const [, command = "", argument = ""] = /\(command:(solidAssist[\w.]+)\?(\S+)\)/.exec(text) ?? assert.fail(text);
    await executeCommand(command, ...(JSON.parse(decodeURIComponent(argument)) as string[]));
    await eventually(() => {
      const labels = vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.map(({ label }) => label));
      assert.ok(labels.includes("Preview volatile-new.md"), labels.join());
    });
  });

  it("have lenses only when asked, and Ignore works from there", async () => {
    const { document } = await show("src/reminders.ts");
    const lenses = async (): Promise<vscode.Command[]> =>
      (await executeCommand<vscode.CodeLens[]>("vscode.executeCodeLensProvider", document.uri)).flatMap(
        (it) => it.command ?? [],
      );
    await findingsOf(document, "volatile-new");
    assert.deepEqual(await lenses(), []);

    await configure("codeLens", true);
    const ignore = await eventually(async () => {
      const all = await lenses();
      assert.match(
        all.map(({ title }) => title).join(" | "),
        /^Dependency inversion: volatile-new \| Inject .* \| Ignore$/,
      );
      return all[2] ?? assert.fail();
    });
    await executeCommand(ignore.command, ...((ignore.arguments ?? []) as unknown[]));
    await findingsOf(document);
    await configure("codeLens", undefined);
  });
});

describe("the manifest", () => {
  afterEach(discardEverything);

  it("declares no command that does not exist", async () => {
    await extension().activate();
    const known = await vscode.commands.getCommands();
    const named = JSON.stringify(extension().packageJSON).matchAll(/(?:"command":"|[cC]ommand:)(solidAssist[\w.]+)/g);
    assert.deepEqual(
      [...named].map(([, command = ""]) => command).filter((command) => !known.includes(command)),
      [],
    );
  });

  it("completes solid-assist.json", async () => {
    await executeCommand("solidAssist.openConfig");
    const { document } = await show("solid-assist.json");
    assert.equal(document.languageId, "jsonc");
    await eventually(async () => {
      const inRules = rangeOf(document, '"rules": {').end;
      const list = await executeCommand<vscode.CompletionList>(
        "vscode.executeCompletionItemProvider",
        document.uri,
        inRules,
      );
      assert.ok(list.items.some(({ label }) => label === "unused-ignore"));
    });
  });
});
