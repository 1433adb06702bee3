import assert from "node:assert/strict";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as vscode from "vscode";
import { eventually } from "../eventually.mjs";
import { configure, discardEverything, extension, findingsOf, pathOf, rangeOf, show, takeAction } from "./editor";
import { CURSOR, EXAMPLES } from "./examples";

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

  it("every refactoring has an example below", () => {
    const pages = readdirSync(join(extension().extensionPath, "docs", "refactorings"));
    const ids = pages.flatMap((name) => /^([a-z-]+)\.md$/.exec(name)?.[1] ?? []);
    assert.deepEqual(Object.keys(EXAMPLES).sort(), ids.sort());
  });

  for (const [id, { before, result }] of Object.entries(EXAMPLES)) {
    it(`${id} applies, and one undo takes it back`, async () => {
      const content = before.replace(CURSOR, "");
      writeFileSync(pathOf(`src/${id}.ts`), content);
      const editor = await show(`src/${id}.ts`);
      const { document } = editor;
      const at = document.positionAt(before.indexOf(CURSOR));
      await takeAction(editor, at, await eventually(() => kindOf(id, document.uri, at)));
      assert.doesNotMatch(content, result);
      assert.match(document.getText(), result);
      await vscode.commands.executeCommand("undo");
      await eventually(() => assert.equal(document.getText(), content));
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
