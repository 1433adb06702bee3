import assert from "node:assert/strict";
import { rmSync, writeFileSync } from "node:fs";
import * as vscode from "vscode";
import { eventually } from "../eventually.mjs";
import { configure, discardEverything, findingsOf, pathOf, rangeOf, replace, show, takeAction } from "./editor";

const { executeCommand } = vscode.commands;
const STATIC_FIELD = `import { HttpMailer } from "./http-mailer";

export class Digest {
  private static readonly mailer = new HttpMailer();

  async run(late: number): Promise<void> {
    if (late > 3) await Digest.mailer.send("a", "b");
  }
}
`;

describe("what the user is told", () => {
  // The tests share the API's objects with the extension, so they can listen to its notifications.
  const { showInformationMessage, showWarningMessage, showErrorMessage } = vscode.window;
  let notifications: string[] = [];
  const record = (message: string): Promise<undefined> => Promise.resolve(void notifications.push(message));
  const notified = (pattern: RegExp): Promise<string> =>
    eventually(() => notifications.find((it) => pattern.test(it)) ?? assert.fail(notifications.join("\n")));

  before(() => configure("renameAfterRefactoring", false));
  beforeEach(() => {
    notifications = [];
    Object.assign(vscode.window, {
      showInformationMessage: record,
      showWarningMessage: record,
      showErrorMessage: record,
    });
  });
  afterEach(discardEverything);
  after(async () => {
    Object.assign(vscode.window, { showInformationMessage, showWarningMessage, showErrorMessage });
    await configure("renameAfterRefactoring", undefined);
  });

  it("a fix that cannot apply gives its reason in the hover and from the lightbulb, with a link", async () => {
    writeFileSync(pathOf("src/digest.ts"), STATIC_FIELD);
    const editor = await show("src/digest.ts");
    const [finding] = await findingsOf(editor.document, "volatile-new");
    assert.match(finding?.message ?? "", /^[^`]*'HttpMailer'[^`]*$/);
    const at = rangeOf(editor.document, "new HttpMailer").start;
    const hovers = await executeCommand<vscode.Hover[]>("vscode.executeHoverProvider", editor.document.uri, at);
    const texts = hovers.flatMap(({ contents }) => contents.map((it) => (it as vscode.MarkdownString).value));
    assert.match(texts.join(), /No quick fix.*belongs to the class itself/);

    editor.selection = new vscode.Selection(at, at);
    await executeCommand("vscode.executeCodeActionProvider", editor.document.uri, editor.selection, "quickfix", 10);
    const refusal = await notified(/\[src\/digest\.ts:4\].*'new HttpMailer' belongs to the class itself/);
    await executeCommand("workbench.action.closeAllEditors");
    const [, command = "", query = ""] = /\(command:([\w.]+)\?([^)]+)\)/.exec(refusal) ?? [];
    await executeCommand(command, ...(JSON.parse(decodeURIComponent(query)) as unknown[]));
    assert.deepEqual(vscode.window.activeTextEditor?.selection.start, at);
    rmSync(pathOf("src/digest.ts"));
  });

  it("an edit names the other files that it changed", async () => {
    const editor = await show("src/reminders.ts");
    await findingsOf(editor.document, "volatile-new");
    await takeAction(editor, rangeOf(editor.document, "new HttpMailer").start, "quickfix");
    await notified(/^Also changed \[src\/main\.ts\]/);
  });

  it("an edit opens the file that it created, and leaves the cursor where it was", async () => {
    writeFileSync(
      pathOf("src/sums.ts"),
      "export function twice(n: number) {\n  return 2 * n;\n}\n\nexport const four = twice(2);\n",
    );
    const editor = await show("src/sums.ts");
    await takeAction(editor, rangeOf(editor.document, "twice").start, "refactor.extract.solid.extract-module");
    await notified(/^Created \[src\/twice\.ts\]/);
    await eventually(() =>
      assert.ok(vscode.window.visibleTextEditors.some((it) => it.document.fileName.endsWith("twice.ts"))),
    );
    assert.equal(vscode.window.activeTextEditor?.document, editor.document);
    await executeCommand("undo");
  });

  it("a mistake in the config is a diagnostic at its line until it is mended, and no notification", async () => {
    await show("src/payments.ts");
    const config = vscode.Uri.file(pathOf("src/solid-assist.json"));
    const mistakes = (): unknown[] =>
      vscode.languages
        .getDiagnostics(config)
        .filter(({ source }) => source === "solid")
        .map(({ range, message }) => [range.start.line, message]);
    writeFileSync(config.fsPath, '{\n  "rules": {\n    "type-swich": "off"\n  }\n}\n');
    await eventually(() =>
      assert.deepEqual(mistakes(), [[2, 'Unknown rule "type-swich". Did you mean "type-switch"?']]),
    );
    writeFileSync(config.fsPath, "{}");
    await eventually(() => assert.deepEqual(mistakes(), []));
    rmSync(config.fsPath);
    assert.deepEqual(notifications, []);
  });

  it("a misspelt rule in an ignore comment gets the likely one", async () => {
    const { document } = await show("src/reminders.ts");
    await replace(
      document,
      "  private readonly mailer",
      "  // solid-ignore volatil-new: why\n  private readonly mailer",
    );
    await eventually(() => {
      const messages = vscode.languages.getDiagnostics(document.uri).map(({ message }) => message);
      assert.match(messages.join(), /Did you mean 'volatile-new'\?/);
    });
  });

  it("a row's button that comes without its row asks to be pressed again", async () => {
    const buttons = ["fixFinding", "ignoreFinding", "explainFinding", "explainNoFix", "showFindingPicture"];
    for (const button of buttons) await executeCommand(`solidAssist.${button}`);
    assert.equal(notifications.filter((it) => it.includes("again")).length, buttons.length);
  });
});
