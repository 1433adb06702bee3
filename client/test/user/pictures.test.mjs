// The pictures in the packed extension. They have an editor of their own, since they change its layout and its config.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "mocha";
import { useInstalledEditor } from "../installed-editor.mjs";
import { HOSTILE_LAYER, HOSTILE_MEMBER, writePictureProject } from "../picture-project.mjs";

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

  const settings = { "workbench.colorTheme": "Default Dark Modern" };
  useInstalledEditor({ file: "src/invoice-store.ts", settings, prepare: writePictureProject }, async (editor) => {
    ({ sandbox, workbench, page } = editor);
    picture = workbench.webview;
    await workbench.squiggle.waitFor();
  });

  it("draws a finding from the link in its hover", async () => {
    await workbench.pointAtSquiggle();
    await workbench.hover.getByText("Show picture").click();
    await picture.getByText("WritableInvoiceStore").waitFor();
    await page.locator(".tab", { hasText: "InvoiceStore" }).click({ button: "middle" });
    await page.locator("iframe.webview").waitFor({ state: "detached" });
  });

  it("draws the interface at the cursor, and a click on a stub goes to it", async () => {
    await workbench.code.getByText("InvoiceStore").first().click();
    await workbench.runCommand("SOLID Assist: Show Picture of Class, Interface or Module");
    await picture.getByText("WritableInvoiceStore").waitFor();
    const stub = picture.getByRole("link", { name: "ClosedYear only has a stub for add" });
    await opens("closed-year.ts", (options) => stub.click(options));
  });

  it("draws the layers from the Design view, and Enter on a box goes to its code", async () => {
    await workbench.openDesignView();
    await workbench.retried(async (options) => {
      await workbench.sideBarRow("").hover(options);
      await page.locator(".sidebar").getByRole("button", { name: "Show Dependencies" }).click(options);
      await picture.locator(".arrow.wrong").waitFor(options);
    });
    const box = picture.locator(".part", { hasText: HOSTILE_LAYER });
    await opens("wire.ts", (options) => box.press("Enter", options));
    await workbench.code.getByText("job").first().waitFor();
    assert.ok(await box.isVisible());
  });

  it("keeps what is unfolded and the scroll position while the code changes, and opens the next picture at the top", async () => {
    const table = picture.locator("details", { hasText: "All arrows as a table" });
    const scrolled = () => picture.locator("body").evaluate(() => globalThis.scrollY);
    await picture.locator("summary", { hasText: "files in no layer" }).click();
    await table.locator("summary").click();
    await picture.locator("body").evaluate(() => globalThis.scrollTo(0, 60));
    assert.equal(await scrolled(), 60);

    await page.locator(".view-lines", { hasText: "job" }).click();
    await page.keyboard.press("ControlOrMeta+End");
    await page.keyboard.insertText('import "../domain/order";');
    await picture.locator(".arrow:not(.wrong)", { hasText: "2 imports" }).waitFor();
    assert.equal(await table.evaluate((it) => it.open), true);
    assert.equal(await scrolled(), 60);

    await workbench.openFile("console.ts");
    await page.locator(".view-lines", { hasText: "pressKey0" }).getByText("pressKey1").first().click();
    await workbench.runCommand("SOLID Assist: Show Picture of Class, Interface or Module");
    await picture.getByText("Who does and uses").waitFor();
    assert.equal(await scrolled(), 0);
  });

  it("keeps the scroll position of a grid while the code changes", async () => {
    const grid = picture.locator(".scroll");
    await grid.evaluate((it) => it.scrollTo(40, 100));
    await page.locator(".view-lines", { hasText: "pressKey0" }).getByText("pressKey1").first().click();
    await page.keyboard.press("End");
    await page.keyboard.insertText(" pressEscape?(): void;");
    await picture.getByRole("link", { name: "pressEscape" }).waitFor({ state: "attached" });
    assert.deepEqual(await grid.evaluate((it) => [it.scrollLeft, it.scrollTop]), [40, 100]);
  });

  it("draws the jobs of a class in the colours of the theme", async () => {
    await workbench.retried(async (options) => {
      await workbench.pressInSideBar("Order mixes", "Show Picture", options);
      await picture.locator(".group", { hasText: "Persistence" }).getByText("save()").waitFor(options);
    });
    const backgroundOf = (locator) => locator.evaluate((it) => globalThis.getComputedStyle(it).backgroundColor);
    const editor = page.locator(".editor-group-container .monaco-editor-background").first();
    assert.equal(await backgroundOf(picture.locator("body")), await backgroundOf(editor));
  });

  it("opens a finding of the Design view beside the picture that has the focus", async () => {
    await picture.getByText("a reason of their own").click();
    await opens("order.ts", (options) =>
      workbench.sideBarRow("Order mixes").click({ ...options, position: { x: 80, y: 10 } }),
    );
    assert.deepEqual(await page.locator(".tab.active .label-name").allInnerTexts(), ["order.ts", "Order"]);
  });

  it("draws a finding of the Design view with its names as text, and follows the code", async () => {
    await workbench.retried(async (options) => {
      await page.keyboard.press("Escape");
      await workbench.pressInSideBar("Printer.scan only throws", "Show Picture", options);
      await picture.getByText(HOSTILE_MEMBER).first().waitFor(options);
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
