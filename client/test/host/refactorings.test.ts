// Each refactoring is taken from the menu on an example from its own page, so a new one is tested here unasked.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as vscode from "vscode";
import { configure, discardEverything, eventually, extension, findingsOf, rangeOf, show, takeAction } from "./editor";

const PAGES = join(extension().extensionPath, "docs", "refactorings");
const CURSOR = "/*@*/";

/** The first example that needs no option. */
function exampleOf(id: string): { before: string; after: string } {
  const page = readFileSync(join(PAGES, `${id}.md`), "utf8");
  const [, before = "", after = ""] =
    /^```ts before\n([^]*?)^```$[^]*?^```ts after\n([^]*?)^```$/m.exec(page) ??
    assert.fail("Each example has options.");
  return { before, after };
}

async function kindOf(id: string, uri: vscode.Uri, at: vscode.Position): Promise<string> {
  const list = ["vscode.executeCodeActionProvider", uri, new vscode.Range(at, at), "refactor"] as const;
  const actions = await vscode.commands.executeCommand<vscode.CodeAction[]>(...list);
  return (
    actions.find(({ kind }) => kind?.value.endsWith(`.solid.${id}`))?.kind?.value ?? assert.fail("Not in the menu.")
  );
}

describe("from the menu", () => {
  before(() => configure("renameAfterRefactoring", false));
  after(() => configure("renameAfterRefactoring", undefined));
  afterEach(discardEverything);

  const ids = readdirSync(PAGES).flatMap((name) => /^([a-z-]+)\.md$/.exec(name)?.[1] ?? []);
  for (const id of ids) {
    it(`${id} does what its page shows, and one undo takes it back`, async () => {
      const { before, after } = exampleOf(id);
      const content = before.replace(CURSOR, "");
      const document = await vscode.workspace.openTextDocument({ language: "typescript", content });
      const editor = await vscode.window.showTextDocument(document);
      const at = document.positionAt(before.indexOf(CURSOR));
      await takeAction(editor, at, await eventually(() => kindOf(id, document.uri, at)));
      assert.equal(document.getText().replaceAll("\r\n", "\n"), after);
      await vscode.commands.executeCommand("undo");
      await eventually(() => assert.equal(document.getText().replaceAll("\r\n", "\n"), content));
    });
  }

  it("the quick fix for volatile-new also changes the caller, which was not open", async () => {
    const editor = await show("src/reminders.ts");
    await findingsOf(editor.document, "volatile-new");
    await takeAction(editor, rangeOf(editor.document, "new HttpMailer").start, "quickfix");
    await findingsOf(editor.document);
    assert.match((await show("src/main.ts")).document.getText(), /new Reminders\(14, new HttpMailer\(\)\)/);
  });
});
