// Edits under pressure: double clicks, code that changes behind an open preview, and undo. Each test has its own files.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "mocha";
import { eventually } from "../eventually.mjs";
import { useInstalledEditor } from "../installed-editor.mjs";

const SETTINGS = { "solidAssist.codeLens": true, "solidAssist.renameAfterRefactoring": false };
const CLASSES = ["Lens", "Row", "Moved", "Typed", "Pulled", "Partial", "Undone", "Slow", "Closed", "Named"];

const classText = (name) => `import { HttpMailer } from "./http-mailer";

export class ${name}Job {
  private readonly mailer = new HttpMailer();

  async run(late: number): Promise<void> {
    if (late > 3) await this.mailer.send("a", "b");
  }
}
`;
const callerText = (name) => `import { ${name}Job } from "./${name}-job";

export const job = new ${name}Job();
`;

function writeJobs(folder) {
  for (const name of CLASSES) {
    writeFileSync(join(folder, "src", `${name}-job.ts`), classText(name));
    writeFileSync(join(folder, "src", `${name}-caller.ts`), callerText(name));
  }
  writeFileSync(join(folder, "src", "bystander.ts"), "export {};\n");
}

describe("an edit", () => {
  let sandbox;
  let workbench;
  let page;
  const pathOf = (name) => join(sandbox.folder, "src", name);
  const onDisk = (name) => readFileSync(pathOf(name), "utf8");
  const lens = () => page.locator(".codelens-decoration a", { hasText: "Inject" });
  const applyButton = () => page.getByRole("button", { name: "Apply", exact: true });

  useInstalledEditor({ file: "src/Lens-job.ts", settings: SETTINGS, prepare: writeJobs }, (editor) => {
    ({ sandbox, workbench, page } = editor);
  });

  async function isInjectedOnce(name, caller = `${name}-caller.ts`) {
    await eventually(() => assert.match(onDisk(caller), /Job\(new HttpMailer\(\)\);/));
    await eventually(() => assert.equal(onDisk(`${name}-job.ts`).match(/constructor/g)?.length, 1));
  }

  /** The lens pushes the code down as it appears, and a click that was meant for the code would take its fix. */
  async function openJob(name) {
    await workbench.openFile(`${name}-job.ts`);
    await workbench.code.getByText(`${name}Job`).first().waitFor();
    await lens().waitFor();
  }

  async function preview(name) {
    await openJob(name);
    await workbench.takeAction(/^Inject/, { key: "ControlOrMeta+Enter" });
    await applyButton().waitFor();
  }

  async function typeAtTopOf(file, text) {
    await workbench.openFile(file);
    await workbench.focusCode();
    await page.keyboard.press("ControlOrMeta+Home");
    await page.keyboard.type(text);
    await eventually(async () => assert.ok((await workbench.visibleText()).startsWith(text)));
  }

  it("is applied once after a double click on a lens or on Fix in the Design view", async () => {
    await lens().dblclick();
    await isInjectedOnce("Lens");

    await workbench.openDesignView();
    const row = workbench.sideBarRow("RowJob builds");
    // The classes that build a mailer have one cause, whose row starts collapsed.
    await workbench.sideBarRow("LensJob builds").waitFor({ state: "detached" });
    await workbench.sideBarRow("Job builds").locator(".monaco-tl-twistie").click();
    await workbench.retried(async (options) => {
      await workbench.sideBarRow("Dependency inversion").hover(options);
      await page.mouse.wheel(0, 100);
      await row.hover(options);
      await row.getByRole("button", { name: "Fix" }).dblclick(options);
    });
    await isInjectedOnce("Row");
    // A second edit would have arrived before the view has caught up with the first.
    await row.waitFor({ state: "detached" });
    for (const name of ["Lens", "Row"]) await isInjectedOnce(name);
    await workbench.runCommand("View: Close Primary Side Bar");
  });

  it("comes from a row of the Design view whose file has just been opened, as the rows are not replaced", async () => {
    await workbench.openDesignView();
    const row = workbench.sideBarRow("volatile-new: ClosedJob builds");
    await row.click();
    await page.locator(".tab.active", { hasText: "Closed-job.ts" }).waitFor();
    // Opening a file makes the view ask again. A row that is drawn anew loses its buttons' link to the finding.
    const redraws = await row.evaluate(async (element) => {
      let count = 0;
      new globalThis.MutationObserver(() => count++).observe(element, { childList: true, subtree: true });
      await new Promise((resolve) => setTimeout(resolve, 3000));
      return element.isConnected ? count : Infinity;
    });
    assert.equal(redraws, 0);
    await workbench.pressInSideBar("ClosedJob builds", "Fix");
    await isInjectedOnce("Closed");
    await workbench.runCommand("View: Close Primary Side Bar");
  });

  it("is planned in a process of its own, which Cancel ends", async () => {
    const planners = () =>
      String(execFileSync("ps", ["-A", "-ww", "-o", "pid=,args="]))
        .split("\n")
        .filter((line) => line.includes(sandbox.root) && line.endsWith(" planner"))
        .map((line) => parseInt(line));
    await preview("Typed");
    await page.getByRole("button", { name: "Discard" }).click();
    await openJob("Slow");
    await workbench.openLightbulb(/^Inject/);
    // Pausing this editor's planner makes the plan as slow as one of a large project.
    const [planner] = planners();
    process.kill(planner, "SIGSTOP");
    try {
      await workbench.focusAction(/^Inject/);
      await page.keyboard.press("Enter");
      const progress = page.locator(".notification-toast", { hasText: "planning and verifying" });
      await progress.getByRole("button", { name: "Cancel" }).click();
      await progress.waitFor({ state: "detached" });
    } finally {
      process.kill(planner, "SIGCONT");
    }
    await eventually(() => assert.ok(!planners().includes(planner)));
    assert.match(await workbench.visibleText(), /mailer = new HttpMailer/);
    await workbench.takeAction(/^Inject/);
    await isInjectedOnce("Slow");
  });

  it("leaves the preview when a caller's file is opened and typed in", async () => {
    await preview("Moved");
    await typeAtTopOf("Moved-caller.ts", "// 1 2 3 4 5 6 7 8 9");
    await applyButton().waitFor({ state: "hidden" });
    assert.deepEqual([onDisk("Moved-job.ts"), onDisk("Moved-caller.ts")], [classText("Moved"), callerText("Moved")]);
  });

  it("leaves the preview when a file that it does not change is typed in", async () => {
    await preview("Typed");
    await typeAtTopOf("bystander.ts", "new TypedJob");
    await applyButton().waitFor({ state: "hidden" });
    await workbench.runCommand("View: Revert and Close Editor");
  });

  it("leaves the preview when a caller appears on disk, and covers that caller the next time", async () => {
    await preview("Pulled");
    writeFileSync(pathOf("new-caller.ts"), callerText("Pulled"));
    await applyButton().waitFor({ state: "hidden" });
    await preview("Pulled");
    await applyButton().click();
    await isInjectedOnce("Pulled", "new-caller.ts");
  });

  it("can be completed after a part of it was unticked in the preview", async () => {
    await preview("Partial");
    await page.locator(".bulk-edit-panel .monaco-list-row", { hasText: "Partial-caller.ts" }).locator("input").click();
    await applyButton().click();
    await page.getByRole("button", { name: "Apply the Rest" }).click();
    await workbench.openFile("Partial-caller.ts");
    await eventually(async () => assert.match(await workbench.visibleText(), /Job\(new HttpMailer\(\)\)/));
  });

  it("that made a file leaves the disk consistent after undo and redo", async () => {
    await openJob("Undone");
    const target = workbench.code.getByText("UndoneJob").first();
    await workbench.takeAction(/^Extract interface.*…$/, { target });
    await workbench.prompt.getByText("(1/").waitFor();
    await page.keyboard.press("Enter");
    await workbench.prompt.getByText("(2/").waitFor();
    await workbench.answer("Runner");
    await workbench.promptRow("Another file").click();
    await workbench.prompt.getByText("relative to this file").waitFor();
    await workbench.answer("runner.ts");
    const isApplied = () => {
      assert.match(onDisk("Undone-job.ts"), /from "\.\/runner"/);
      assert.match(onDisk("runner.ts"), /interface Runner/);
    };
    const isUndone = () => {
      assert.equal(onDisk("Undone-job.ts"), classText("Undone"));
      assert.ok(!existsSync(pathOf("runner.ts")));
    };
    await eventually(isApplied);
    await workbench.undo();
    await eventually(isUndone);
    await workbench.redo();
    await eventually(isApplied);
    await workbench.undo();
    await eventually(isUndone);
  });

  it("keeps the form's answers when one is refused, and renames a name that went into a new file", async () => {
    const settings = join(sandbox.folder, ".vscode");
    mkdirSync(settings);
    writeFileSync(join(settings, "settings.json"), '{ "solidAssist.renameAfterRefactoring": true }');
    await workbench.runCommand("View: Close All Editors");
    await openJob("Named");
    await workbench.takeAction(/^Inject.*…$/);
    await workbench.promptRow("(default)").click();
    await workbench.prompt.getByText("The name of the dependency's interface").waitFor();
    // Only the plan can tell that the name would hide a global that the file uses.
    await workbench.answer("Promise");
    await workbench.promptRow("This file").click();
    await workbench.prompt.getByText("The name 'Promise' is already in use").waitFor();
    assert.equal(await workbench.promptInput.inputValue(), "Promise");
    await workbench.answer("");
    await workbench.promptRow("Another file").click();
    await eventually(async () => assert.match(await workbench.promptInput.inputValue(), /mail.*\.ts$/i));
    const file = await workbench.promptInput.inputValue();
    await page.keyboard.press("Enter");

    await workbench.renameBox.fill("Postman");
    await workbench.renameBox.press("Enter");
    await eventually(() => assert.match(onDisk(file), /interface Postman/));
    await eventually(() => assert.match(onDisk("Named-job.ts"), /mailer: Postman = new HttpMailer/));
  });
});
