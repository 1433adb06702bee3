// The pictures in the packed extension. They have an editor of their own, since they change its layout and its config.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, it } from "mocha";
import { createSandbox } from "../../../scripts/editor/sandbox.mjs";
import { Workbench } from "../../../scripts/editor/workbench.mjs";
import { packVsix } from "../../../scripts/lib/vsix.mjs";
import { HOSTILE_LAYER, HOSTILE_MEMBER, writePictureProject } from "../picture-project.mjs";
import { screenshotFailures } from "../screenshots.mjs";

describe("the pictures in the editor", () => {
  let sandbox;
  let workbench;
  let page;
  let picture;

  /** A webview takes no clicks until VS Code has swapped it in, so the action is repeated until the file is open. */
  const opens = (name, action) =>
    workbench.retried(async (options) => {
      await action(options);
      await page.locator(".tab.active", { hasText: name }).waitFor(options);
    });

  before(async () => {
    sandbox = createSandbox();
    writePictureProject(sandbox.folder);
    const vsix = packVsix(join(sandbox.root, "extension.vsix"));
    workbench = await Workbench.open(sandbox, "src/invoice-store.ts", { vsix });
    ({ page } = workbench);
    picture = page.frameLocator("iframe.webview").frameLocator("#active-frame");
    await workbench.squiggle.waitFor();
  });

  screenshotFailures(() => page);

  after(async () => {
    await workbench?.close();
    sandbox.remove();
  });

  it("draws the interface at the cursor, and a click on a stub goes to it", async () => {
    await workbench.code.getByText("InvoiceStore").first().click();
    await workbench.runCommand("SOLID Assist: Show Picture of Class or Interface");
    await picture.getByText("WritableInvoiceStore").waitFor();
    const stub = picture.getByRole("link", { name: "ClosedYear only has a stub for add" });
    await opens("closed-year.ts", (options) => stub.click(options));
  });

  it("draws the layers from the Design view, and Enter on a box goes to its code", async () => {
    await page.locator('.activitybar [aria-label^="SOLID Assist"]').first().click();
    await workbench.retried(async (options) => {
      await page.locator(".sidebar .monaco-list-row").first().hover(options);
      await page.locator(".sidebar").getByRole("button", { name: "Show Dependencies" }).click(options);
      await picture.locator(".arrow.wrong").waitFor(options);
    });
    const box = picture.locator(".part", { hasText: HOSTILE_LAYER });
    await opens("wire.ts", (options) => box.press("Enter", options));
    await workbench.code.getByText("job").first().waitFor();
  });

  it("draws a finding of the Design view with its names as text, and follows the code", async () => {
    await workbench.retried(async (options) => {
      await page.keyboard.press("Escape");
      const row = page.locator(".sidebar .monaco-list-row", { hasText: "Printer cannot do" });
      await row.hover(options);
      await row.getByRole("button", { name: "Show Picture" }).click(options);
      await picture.getByText(HOSTILE_MEMBER).waitFor(options);
    });
    assert.equal(await picture.locator("img").count(), 0);

    const file = join(sandbox.folder, "src", "domain", "device.ts");
    const edited = readFileSync(file, "utf8").replace("function copy", "function duplicate");
    await workbench.retried(async (options) => {
      writeFileSync(file, `// The interface has moved down.\n\n\n${edited}`);
      await picture.getByRole("link", { name: "duplicate" }).waitFor(options);
    });
  });
});
