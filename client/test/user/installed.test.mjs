// The packed .vsix, installed in real VS Code and worked with mouse and keys. One editor serves all the tests,
// since it takes long to start; each test has files of its own.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, it } from "mocha";
import { createSandbox } from "../../../scripts/editor/sandbox.mjs";
import { Workbench } from "../../../scripts/editor/workbench.mjs";
import { packVsix } from "../../../scripts/lib/vsix.mjs";
import { eventually } from "../eventually.mjs";
import { screenshotFailures } from "../screenshots.mjs";

/** Built by the caller, the siren would sound before the alarm is armed. */
const RISKY = `class HttpSiren {
  constructor() { console.log("siren"); }
  async sound(): Promise<void> { await fetch("/siren"); }
}

class Alarm {
  private readonly siren: HttpSiren;
  constructor() {
    console.log("armed");
    this.siren = new HttpSiren();
  }
  async check(heat: number): Promise<void> { if (heat > 60) await this.siren.sound(); }
}

export const alarm = new Alarm();
`;

describe("the installed extension", () => {
  let sandbox;
  let workbench;
  let page;
  const pathOf = (name) => join(sandbox.folder, "src", name);
  const onDisk = (name) => readFileSync(pathOf(name), "utf8");
  const step = (number) => workbench.prompt.getByText(`(${number}/`).waitFor();

  before(async () => {
    sandbox = createSandbox({ "solidAssist.rules.type-switch": "error" });
    writeFileSync(pathOf("alarm.ts"), RISKY);
    writeFileSync(pathOf("clip.ts"), Buffer.alloc(4000, Buffer.from([0x47, 0, 0x11, 0xff, 0])));
    const vsix = packVsix(join(sandbox.root, "extension.vsix"));
    workbench = await Workbench.open(sandbox, "src/reminders.ts", { vsix });
    ({ page } = workbench);
  });

  screenshotFailures(() => page);

  after(async () => {
    await workbench?.close();
    sandbox.remove();
  });

  it("holds the bundles, the pages and the pictures, and nothing else", () => {
    const extensions = join(sandbox.root, "extensions");
    const folder = join(
      extensions,
      readdirSync(extensions).find((name) => name.startsWith("solid-assist")),
    );
    const allowed = /^(\.vsixmanifest|package\.json|readme\.md|license\.txt|dist|docs|media|schemas)$/i;
    assert.deepEqual(
      readdirSync(folder).filter((name) => !allowed.test(name)),
      [],
    );
    const named = readFileSync(join(folder, "package.json"), "utf8").matchAll(
      /"(?:\.\/)?((?:dist|media|schemas)\/[^"]+)"/g,
    );
    assert.deepEqual(
      [...named].map(([, path]) => path).filter((path) => !existsSync(join(folder, path))),
      [],
    );
    assert.match(
      String(execFileSync(process.execPath, [join(folder, "dist", "solid-assist.js"), "explain", "volatile-new"])),
      /volatile-new/,
    );
  });

  it("explains a squiggle in a hover", async () => {
    await workbench.pointAtSquiggle();
    await eventually(async () =>
      assert.match(await workbench.hover.innerText(), /Dependency inversion[^]*await\sfetch/),
    );
  });

  it("goes from squiggle to lightbulb to changed files and a rename, and one undo takes it all back", async () => {
    const original = [onDisk("reminders.ts"), onDisk("main.ts")];
    await workbench.takeAction(/^Inject/);
    await eventually(() => assert.match(onDisk("main.ts"), /new Reminders\(14, new HttpMailer\(\)\)/));
    await eventually(() => assert.doesNotMatch(onDisk("reminders.ts"), /new HttpMailer/));
    assert.ok(onDisk("reminders.ts").includes(`interface ${await workbench.renameBox.inputValue()} {`));

    await workbench.renameBox.press("Escape");
    await workbench.undo();
    await eventually(async () => assert.match(await workbench.visibleText(), /new HttpMailer/));
    await workbench.runCommand("File: Save All Files");
    await eventually(() => assert.deepEqual([onDisk("reminders.ts"), onDisk("main.ts")], original));
  });

  it("asks for members, a name and a file, previews the edit, and undoes it with the new file", async () => {
    await workbench.openFile("http-mailer.ts");
    const target = workbench.code.getByText("HttpMailer").first();
    await workbench.takeAction(/^Extract interface.*…$/, { key: "ControlOrMeta+Enter", target });
    await step(1);
    await page.keyboard.press("Enter");
    await step(2);
    await workbench.promptRow("isReachable").getByText("isReachable").click();
    await workbench.prompt.getByRole("button", { name: "OK" }).click();
    await step(3);
    await workbench.promptInput.fill("class");
    await workbench.prompt.getByText("is a reserved word").waitFor();
    await workbench.answer("MailPort");
    await step(4);
    await workbench.promptRow("Another file").click();
    await workbench.prompt.getByText("relative to this file").waitFor();
    assert.equal(await workbench.promptInput.inputValue(), "mail-port.ts");
    await page.keyboard.press("Enter");

    const apply = page.getByRole("button", { name: "Apply", exact: true });
    await apply.waitFor();
    assert.ok(!existsSync(pathOf("mail-port.ts")));
    await apply.click();
    await eventually(() => assert.match(onDisk("http-mailer.ts"), /implements MailPort/));
    await eventually(() => assert.match(onDisk("mail-port.ts"), /interface MailPort \{[^]*send\(/));
    assert.doesNotMatch(onDisk("mail-port.ts"), /isReachable/);

    await workbench.undo();
    await eventually(() => assert.ok(!existsSync(pathOf("mail-port.ts"))));
    await eventually(async () => assert.doesNotMatch(await workbench.visibleText(), /MailPort/));
  });

  it("shows a risk with its place, and goes on when told to", async () => {
    await workbench.openFile("alarm.ts");
    await workbench.takeAction(/^Inject.*…$/);
    await workbench.promptRow("required").click();
    await workbench.acceptDefaults();
    const warning = page.locator(".notification-toast", { hasText: "Nothing was changed" });
    assert.match(await warning.innerText(), /src\/alarm\.ts:\d+/);
    assert.doesNotMatch(await workbench.visibleText(), /new Alarm\(new/);
    await warning.getByRole("button", { name: "Go On Anyway" }).click();
    await eventually(async () => assert.match(await workbench.visibleText(), /constructor\(.*siren/));
  });

  it("says in the status which project it reads and what it skipped", async () => {
    await workbench.openFile("payments.ts");
    await workbench.retried(async (options) => {
      await page.locator('[id="status.languageStatus"]').click(options);
      await page.getByText(/ready · \d+ files · tsconfig\.json · 1 skipped/).waitFor(options);
      await page.locator(".hover-language-status", { hasText: "SOLID Assist" }).getByText("Details").click(options);
    });
    await workbench.promptRow("clip.ts").waitFor();
  });

  it("lists the workspace's findings in the Design view, worst first, and fixes and ignores from there", async () => {
    await page.keyboard.press("Escape");
    await page.locator('.activitybar [aria-label^="SOLID Assist"]').first().click();
    const rows = page.locator(".sidebar .monaco-list-row");
    const press = async (text, button) => {
      const row = rows.filter({ hasText: text }).first();
      await workbench.retried(async (options) => {
        await row.hover(options);
        await row.getByRole("button", { name: button }).click(options);
      });
      await row.waitFor({ state: "detached" });
    };
    await rows.filter({ hasText: "Open-closed" }).waitFor();
    // The settings make its one finding an error.
    assert.match(await rows.first().innerText(), /Open-closed/);

    await press("type-switch", "Ignore");
    assert.match(await workbench.visibleText(), /\/\/ solid-ignore type-switch/);
    await press("Reminders builds", "Fix");
    await eventually(() => assert.match(onDisk("main.ts"), /new Reminders\(14, new HttpMailer\(\)\)/));
  });

  it("names a broken config", async () => {
    writeFileSync(join(sandbox.folder, "solid-assist.json"), '{ "rules": { "type-swich": "off" } }');
    await page.locator(".notification-toast", { hasText: /solid-assist\.json: .*type-swich/ }).waitFor();
  });

  it("has a walkthrough whose example has a finding", async () => {
    await workbench.runCommand("SOLID Assist: Get Started");
    await page.getByText("Open the Example").first().click();
    await page.locator('[data-uri^="untitled:"] .squiggly-info').waitFor();
  });
});
