// The page of `check --format html`, in a real browser.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { after, before, beforeEach, describe, it } from "mocha";
import { launchBrowser } from "../../../scripts/editor/browser.mjs";
import { createSandbox } from "../../../scripts/editor/sandbox.mjs";
import { inRoot } from "../../../scripts/lib/project.mjs";
import { HOSTILE_LAYER, HOSTILE_MEMBER, ODD_FOLDER, writePictureProject } from "../picture-project.mjs";

describe("the HTML report", () => {
  let sandbox;
  let browser;
  let page;
  let url;
  const requests = new Set();
  const complaints = [];
  const picture = (title) => page.locator(".picture", { has: page.getByRole("heading", { name: title }) });
  const styleOf = (locator, property) =>
    locator.evaluate((element, name) => globalThis.getComputedStyle(element)[name], property);

  before(async () => {
    sandbox = createSandbox();
    writePictureProject(sandbox.folder);
    writeFileSync(join(sandbox.folder, "src", "clip.ts"), Buffer.alloc(4096, "G\0\u0011\0"));
    const command = [inRoot("dist", "solid-assist.js"), "check", "--format=html", "--fail-on=never", "--no-cache"];
    const file = join(sandbox.root, "report.html");
    writeFileSync(file, execFileSync(process.execPath, command, { cwd: sandbox.folder }));
    url = pathToFileURL(file).href;
    browser = await launchBrowser();
    page = await browser.newPage();
    page.setDefaultTimeout(90_000);
    page.on("request", (request) => requests.add(request.url()));
    page.on("console", (message) => complaints.push(message.text()));
  });

  beforeEach(() => page.goto(url));

  after(async () => {
    await browser?.close();
    sandbox.remove();
  });

  it("needs no other file, keeps to its own policy, and has no link that leads nowhere", async () => {
    assert.deepEqual([[...requests], complaints], [[url], []]);
    const targets = await page.locator("a").evaluateAll((links) => links.map((link) => link.getAttribute("href")));
    const ids = await page.locator("[id]").evaluateAll((elements) => elements.map(({ id }) => `#${id}`));
    assert.ok(targets.length > 20);
    assert.equal(new Set(ids).size, ids.length);
    assert.deepEqual(
      targets.filter((target) => !ids.includes(target)),
      [],
    );
  });

  it("has the findings by principle, with their code and evidence, and what was skipped", async () => {
    const chapter = page.locator("section", { has: page.getByRole("heading", { name: "Dependency inversion" }) });
    assert.match(await chapter.innerText(), /volatile-new src\/reminders\.ts[^]*src\/http-mailer\.ts:\d+/);
    assert.ok((await chapter.locator("mark").allInnerTexts()).some((text) => text.startsWith("new HttpMailer")));
    assert.match(await page.locator("#skipped").innerText(), /src\/clip\.ts/);
  });

  it("has the counts, the worst causes and the places with most findings on the first screen", async () => {
    const overview = page.locator("#overview");
    const parts = [".severities", ".worst li", ".tally"].map((part) => overview.locator(part).first());
    for (const part of parts) {
      const { y, height } = await part.boundingBox();
      assert.ok(y + height <= page.viewportSize().height);
    }
    const warnings = await page.locator(".finding.warning").count();
    assert.match(await parts[0].innerText(), new RegExp(`^${warnings} warnings\\s+\\d+ info`));
    assert.match(await parts[2].innerText(), /^src\/\S*\s+\d+/);
    const place = parts[1].locator("a", { has: page.locator("code") });
    await place.click();
    assert.ok((await page.locator(".finding.warning:target header").innerText()).includes(await place.innerText()));
  });

  it("goes from a rule's id to its page of the manual, in the same file", async () => {
    await page.locator(".finding").getByRole("link", { name: "layer-violation" }).first().click();
    const rule = page.locator(".rule:target");
    assert.match(await rule.innerText(), /^layer-violation[^]*Reported[^]*When not to use it/);
    assert.doesNotMatch(await rule.innerText(), /```|\]\(/);
  });

  it("keeps the member names of a wide grid in sight when it is scrolled", async () => {
    const size = page.viewportSize();
    await page.setViewportSize({ width: 500, height: 600 });
    const scroller = picture("Who does and uses Console").locator(".scroll");
    const name = scroller.getByRole("rowheader", { name: "pressKey1", exact: true });
    const before = await name.boundingBox();
    const scrolled = await scroller.evaluate((it) => ((it.scrollLeft = it.scrollWidth), it.scrollLeft));
    const after = await name.boundingBox();
    await page.setViewportSize(size);
    assert.ok(scrolled > before.width);
    assert.equal(after.x, before.x);
  });

  it("shows names and paths from the code as text", async () => {
    const text = await page.locator("#pictures").innerText();
    for (const name of [HOSTILE_MEMBER, HOSTILE_LAYER, ODD_FOLDER]) assert.ok(text.includes(name), name);
    assert.equal(await page.locator("img, script, pre table").count(), 0);
  });

  it("marks a wrong-way arrow by more than colour, and Enter on it goes to the finding", async () => {
    const arrow = picture("Dependencies between layers").locator(".arrow.wrong");
    assert.match(await arrow.textContent(), /Wrong way: domain[^]*✗ 1/);
    assert.notEqual(await styleOf(arrow.locator("path"), "strokeDasharray"), "none");
    await arrow.press("Enter");
    assert.match(await page.locator(".finding:target").innerText(), /layer-violation/);
  });

  it("goes from a finding to its picture, from there to the code, and back", async () => {
    await page.locator(".finding", { hasText: "Order mixes" }).getByText("See the picture").click();
    const member = page.locator(".figure:target .group", { hasText: "Persistence" }).getByRole("link").first();
    await member.click();
    const frame = page.locator(".peek:visible");
    assert.equal(await frame.locator("mark").innerText(), "save");
    await frame.getByText("Close").press("Enter");
    await frame.waitFor({ state: "hidden" });
    assert.equal(await page.locator(":focus").innerText(), "save()");
  });

  it("follows the colour scheme", async () => {
    const colours = [];
    for (const colorScheme of ["light", "dark"]) {
      await page.emulateMedia({ colorScheme });
      colours.push(await styleOf(page.locator("body"), "backgroundColor"));
    }
    assert.deepEqual(colours, ["rgb(255, 255, 255)", "rgb(22, 24, 29)"]);
  });
});
