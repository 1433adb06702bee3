// The packed .vsix, installed in real VS Code and worked with mouse and keys. One editor serves all the tests,
// since it takes long to start; each test has files of its own. It is in Restricted Mode until a test trusts it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, it } from "mocha";
import { eventually } from "../eventually.mjs";
import { useInstalledEditor } from "../installed-editor.mjs";
import { commitAll, writeTroubledProject } from "../troubled-project.mjs";

const SETTINGS = {
  "solidAssist.rules.type-switch": "error",
  "security.workspace.trust.enabled": true,
  "security.workspace.trust.startupPrompt": "never",
};

const POSTAGE = `export function postage(service: string, grams: number): number {
  if (service === "letter") return grams * 2 + 85;
  if (service === "parcel") return Math.max(grams * 3, 450);
  if (service === "courier") return Math.ceil(grams / 500) * 900;
  throw new Error("Unknown service");
}
`;

describe("the installed extension", () => {
  let sandbox;
  let workbench;
  let page;
  const pathOf = (name) => join(sandbox.folder, "src", name);
  const onDisk = (name) => readFileSync(pathOf(name), "utf8");
  const step = (number) => workbench.prompt.getByText(`(${number}/`).waitFor();
  const installed = (name = "") => {
    const extensions = join(sandbox.root, "extensions");
    const own = readdirSync(extensions).find((it) => it.startsWith("solid-assist"));
    return join(extensions, own, name);
  };

  useInstalledEditor({ file: "src/reminders.ts", settings: SETTINGS, prepare: writeTroubledProject }, (editor) => {
    ({ sandbox, workbench, page } = editor);
  });

  it("holds the bundles, the pages and the pictures, and nothing else", () => {
    const allowed = /^(\.vsixmanifest|package\.json|readme\.md|changelog\.md|license\.txt|dist|docs|media|schemas)$/i;
    const strays = readdirSync(installed()).filter((name) => !allowed.test(name));
    assert.deepEqual(strays, []);
    const explained = execFileSync(process.execPath, [installed("dist/solid-assist.js"), "explain", "volatile-new"]);
    assert.match(String(explained), /volatile-new/);
  });

  it("holds every file that its manifest and its pages name", () => {
    const namedIn = (name, pattern) =>
      [...readFileSync(installed(name), "utf8").matchAll(pattern)].map(([, path]) => join(dirname(name), path));
    const pages = readdirSync(installed(), { recursive: true }).filter((name) => name.endsWith(".md"));
    const named = [
      ...namedIn("package.json", /"(?:\.\/)?((?:dist|media|schemas)\/[^"]+)"/g),
      ...pages.flatMap((name) => namedIn(name, /\]\(([\w./-]+\.(?:md|png|gif))[#)]/g)),
    ];
    const missing = named.filter((name) => !existsSync(installed(name)));
    assert.deepEqual(missing, []);
  });

  it("explains a squiggle in a hover", async () => {
    await workbench.pointAtSquiggle();
    await eventually(async () =>
      assert.match(await workbench.hover.innerText(), /Dependency inversion[^]*await\sfetch/),
    );
  });

  it("goes from squiggle to lightbulb to changed files and a rename, and one undo takes it all back", async () => {
    const original = [onDisk("reminders.ts"), onDisk("main.ts")];
    // When TypeScript's own extension comes up, VS Code drops the actions of an open menu, and choosing one does nothing.
    await workbench.retried(async (options) => {
      await workbench.pointAtSquiggle();
      await workbench.hover.getByText("alias").first().waitFor(options);
    });
    await workbench.takeAction(/^Inject/);
    await eventually(() => assert.match(onDisk("main.ts"), /new Reminders\(14, new HttpMailer\(\)\)/));
    await eventually(() => assert.doesNotMatch(onDisk("reminders.ts"), /new HttpMailer/));
    assert.ok(onDisk("reminders.ts").includes(`interface ${await workbench.renameBox.inputValue()} {`));

    await workbench.renameBox.press("Escape");
    await workbench.undo();
    await eventually(async () => assert.match(await workbench.visibleText(), /new HttpMailer/));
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
    await workbench.prompt.getByRole("button", { name: /^Back/ }).click();
    await step(2);
    await workbench.prompt.getByText("1 Selected").waitFor();
    await page.keyboard.press("Enter");
    await step(3);
    await workbench.promptInput.fill("class");
    await workbench.prompt.getByText("is a reserved word").waitFor();
    await workbench.promptInput.fill("RELAY");
    await workbench.prompt.getByText("already has something called RELAY").waitFor();
    await workbench.answer("MailPort");
    await step(4);
    await workbench.promptRow("Another file").click();
    await workbench.prompt.getByText("relative to this file").waitFor();
    await eventually(async () => assert.equal(await workbench.promptInput.inputValue(), "mail-port.ts"));
    await workbench.promptInput.fill("main.ts/x.ts");
    await workbench.prompt.getByText("main.ts is a file, not a folder").waitFor();
    await workbench.answer("mail-port.ts");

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
    await workbench.runCommand("View: Close Editors in Other Groups");
  });

  it("shows a risk with its place, and goes on to the preview when told to", async () => {
    await workbench.openFile("alarm.ts");
    await workbench.takeAction(/^Inject.*…$/, { key: "ControlOrMeta+Enter" });
    await workbench.promptRow("required").click();
    await workbench.acceptDefaults();
    const warning = page.locator(".notification-toast", { hasText: "Nothing was changed" });
    assert.match(await warning.locator("a[href^='command:']").innerText(), /^src\/alarm\.ts:\d+$/);
    assert.doesNotMatch(await warning.innerText(), /`/);
    assert.doesNotMatch(await workbench.visibleText(), /new Alarm\(new/);
    await warning.getByRole("button", { name: "Go On Anyway" }).click();
    await page.getByRole("button", { name: "Apply", exact: true }).click();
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
    await workbench.openDesignView();
    const press = async (text, button) => {
      await workbench.retried((options) => workbench.pressInSideBar(text, button, options));
      await workbench.sideBarRow(text).waitFor({ state: "detached" });
    };
    await workbench.sideBarRow("Open-closed").waitFor();
    // The settings make its one finding an error.
    assert.match(await workbench.sideBarRow("").innerText(), /Open-closed/);

    await press("type-switch", "Ignore");
    await page.keyboard.type("closed");
    await eventually(async () => assert.match(await workbench.visibleText(), /solid-ignore type-switch: closed$/m));
    await press("Reminders builds", "Fix");
    await eventually(() => assert.match(onDisk("main.ts"), /new Reminders\(14, new HttpMailer\(\)\)/));
  });

  it("underlines a pattern until it is committed, but asks git only once the workspace is trusted", async () => {
    await page.keyboard.press("Escape");
    const row = workbench.sideBarRow("postage picks");
    const olderCode = page.getByText(/Older code holds \d+ pattern/);
    writeFileSync(pathOf("postage.ts"), POSTAGE);
    commitAll(sandbox.folder);
    await row.waitFor();
    assert.equal(await olderCode.count(), 0);

    await workbench.runCommand("Workspaces: Manage Workspace Trust");
    await page.getByRole("button", { name: /^Trust(,|$)/ }).click();
    await olderCode.waitFor();
    await row.waitFor({ state: "detached" });
    writeFileSync(
      pathOf("postage.ts"),
      POSTAGE.replace("  throw", '  if (service === "pallet") return grams / 20 + 9000;\n$&'),
    );
    await row.waitFor();
    commitAll(sandbox.folder);
    await row.waitFor({ state: "detached" });

    await workbench.runCommand("SOLID Assist: Show Hints in the Design View");
    await row.waitFor();
  });

  it("has a walkthrough whose example has a finding", async () => {
    await workbench.runCommand("SOLID Assist: Get Started");
    await page.getByText("Open the Example").first().click();
    await page.locator('[data-uri^="untitled:"] .squiggly-info').waitFor();
  });

  it("has a page that shows its recording, and a manual", async () => {
    await workbench.runCommand("View: Revert and Close Editor");
    await workbench.runCommand("File: Save All Files");
    await workbench.openExtensionPage();
    const images = workbench.webview.locator("img");
    await eventually(async () => {
      const widths = await images.evaluateAll((all) => all.map((image) => image.naturalWidth));
      assert.ok(widths.length > 0 && !widths.includes(0), `The images are ${widths} wide.`);
    });
    const text = await workbench.webview.locator("body").innerText();
    assert.match(text, /How to use it/);
    assert.doesNotMatch(text, /npm start/);
    await workbench.runCommand("SOLID Assist: Open the Manual");
    await page.locator(".tab.active", { hasText: "Preview editor.md" }).waitFor();
  });

  it("is off in a virtual workspace, and says why", async () => {
    // VS Code keeps this file system in the browser's memory.
    await page.goto(new URL("/?folder=tmp:/", page.url()).href);
    await workbench.openExtensionPage();
    await page.locator(".extension-editor").getByText("Findings need the evidence of the whole project").waitFor();
    assert.equal(await workbench.designViewIcon.count(), 0);
  });
});
