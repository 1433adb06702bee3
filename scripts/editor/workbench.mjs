import { join } from "node:path";
import { openInBrowser } from "./browser.mjs";

const SQUIGGLE = ".monaco-editor .squiggly-info, .monaco-editor .squiggly-warning";
const LIGHTBULB = '.monaco-editor [class*="codicon-light"], .monaco-editor [class*="gutter-lightbulb"]';
const MENU_ROW = ".action-widget .monaco-list-row.action";
const ATTEMPTS = 12;
const ATTEMPT_MS = 8000;

/** VS Code with the packed extension installed, worked with mouse and keys. */
export class Workbench {
  /** Opens on a file of the sandbox's folder. */
  static async open(sandbox, file, options) {
    const { page, close } = await openInBrowser(sandbox, {
      ...options,
      payload: { openFile: join(sandbox.folder, file) },
    });
    return new Workbench(page, close);
  }

  constructor(page, close) {
    this.page = page;
    this.close = close;
    this.code = page.locator(".editor-group-container .view-lines").first();
    this.squiggle = page.locator(SQUIGGLE).first();
    this.hover = page.locator(".monaco-hover:visible");
    this.menuRows = page.locator(MENU_ROW);
    this.prompt = page.locator(".quick-input-widget");
    this.promptInput = this.prompt.locator(".quick-input-box input");
    this.renameBox = page.locator(".rename-box input:visible");
    this.designViewIcon = page.locator('.activitybar [aria-label^="SOLID Assist"]').first();
    this.webview = page.frameLocator("iframe.webview").last().frameLocator("#active-frame");
  }

  async openFile(name) {
    await this.pick("", name);
    await this.page.locator(".tab.active", { hasText: name }).waitFor();
  }

  runCommand(title) {
    return this.pick(">", title);
  }

  async openDesignView() {
    await this.page.keyboard.press("Escape");
    await this.designViewIcon.click();
  }

  async openExtensionPage() {
    await this.runCommand("View: Show Extensions");
    await this.page.locator(".extension-list-item", { hasText: "SOLID Assist" }).first().click();
  }

  /** A row shows its buttons only under the mouse. */
  async pressInSideBar(text, button, options) {
    await this.sideBarRow(text).hover(options);
    await this.sideBarRow(text).getByRole("button", { name: button }).click(options);
  }

  /** The text of the first editor, as far as it is on screen. */
  async visibleText() {
    const lines = await this.code.locator(".view-line").evaluateAll((elements) =>
      // The editor reuses its elements, so their order says nothing.
      elements.sort((a, b) => a.offsetTop - b.offsetTop).map((element) => element.textContent),
    );
    return lines.join("\n").replaceAll("\u00a0", " ");
  }

  async pointAtSquiggle() {
    await this.retried(async (options) => {
      await this.page.mouse.move(0, 0);
      await this.page.mouse.move(...(await this.centreOf(this.squiggle, options)), { steps: 4 });
      await this.hover.getByText("About ").waitFor(options);
    });
  }

  /** Clicks the squiggle, or what `target` locates, and then the lightbulb, until the menu has the action. */
  async openLightbulb(title, target = this.squiggle) {
    await this.retried(async (options) => {
      await this.page.keyboard.press("Escape");
      // The lightbulb only comes when the cursor moves.
      await this.focusCode(options);
      await this.page.keyboard.press("ControlOrMeta+Home");
      await this.page.mouse.click(...(await this.centreOf(target, options)));
      await this.page.locator(LIGHTBULB).first().click(options);
      await this.menuRow(title).waitFor(options);
    });
  }

  /** Moves to the action with the arrow keys. */
  async focusAction(title) {
    const rows = await this.menuRows.count();
    for (let step = 0; step <= rows; step++) {
      if (await this.menuRow(title).evaluate((row) => row.classList.contains("focused"))) return;
      await this.page.keyboard.press("ArrowDown");
    }
    throw new Error(`${title} cannot be reached in the menu.`);
  }

  async takeAction(title, { key = "Enter", target } = {}) {
    await this.openLightbulb(title, target);
    await this.focusAction(title);
    await this.page.keyboard.press(key);
  }

  /** Types into a prompt that validates, and confirms once it has no objection. */
  async answer(text) {
    await this.promptInput.fill(text);
    await this.prompt.locator(".monaco-inputbox.error").waitFor({ state: "detached" });
    await this.page.keyboard.press("Enter");
  }

  /** Confirms each remaining step of a form, from the second on. */
  async acceptDefaults() {
    const steps = Number(/\/(\d+)\)$/.exec(await this.prompt.locator(".quick-input-title").textContent())?.[1] ?? 1);
    for (let step = 2; step <= steps; step++) {
      await this.prompt.getByText(`(${step}/${steps})`).waitFor();
      await this.page.keyboard.press("Enter");
    }
  }

  /** With the bare mouse: a locator's click scrolls when something is in its way, and the code leaves the screen. */
  async focusCode(options) {
    const editor = this.page.locator(".editor-group-container .monaco-editor").first();
    await this.page.mouse.click(...(await this.centreOf(editor, options)));
  }

  async undo() {
    await this.focusCode();
    await this.page.keyboard.press("ControlOrMeta+z");
  }

  async redo() {
    await this.focusCode();
    await this.page.keyboard.press("ControlOrMeta+Shift+z");
  }

  sideBarRow(text) {
    return this.page.locator(".sidebar .monaco-list-row", { hasText: text }).first();
  }

  promptRow(text) {
    return this.prompt.locator(".monaco-list-row", { hasText: text }).first();
  }

  menuRow(title) {
    return this.menuRows.filter({ has: this.page.locator(".title", { hasText: title }) }).first();
  }

  async centreOf(locator, options) {
    await locator.waitFor(options);
    const { x, y, width, height } = await locator.boundingBox(options);
    return [x + width / 2, y + height / 2];
  }

  async pick(prefix, text) {
    await this.retried(async (options) => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("F1");
      await this.promptInput.fill(prefix + text, options);
      await this.promptRow(text).click(options);
    });
  }

  /** Menus and hovers close by themselves when an extension that is still starting redraws the editor. */
  async retried(steps) {
    for (let attempt = 1; ; attempt++) {
      try {
        return await steps({ timeout: ATTEMPT_MS });
      } catch (error) {
        if (attempt === ATTEMPTS) throw error;
      }
    }
  }
}
