// npm run media: renders the icon, and records the screenshot and the animation from the real editor.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import gifenc from "gifenc";
import { PNG } from "pngjs";
import { launchBrowser } from "./editor/browser.mjs";
import { createSandbox } from "./editor/sandbox.mjs";
import { Workbench } from "./editor/workbench.mjs";
import { installAndBuild } from "./lib/commands.mjs";
import { inRoot } from "./lib/project.mjs";
import { packVsix } from "./lib/vsix.mjs";

const VIEWPORT = { width: 960, height: 410 };
const FIX = /^Inject/;
const ONLY_THE_EDITOR = {
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.activityBar.location": "hidden",
  "workbench.statusBar.visible": false,
  "workbench.layoutControl.enabled": false,
  "window.commandCenter": false,
  "window.menuBarVisibility": "hidden",
  "breadcrumbs.enabled": false,
  "editor.minimap.enabled": false,
  "editor.stickyScroll.enabled": false,
  "editor.cursorBlinking": "solid",
  "editor.hover.above": false,
};

async function renderIcon() {
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    await page.setContent(readFileSync(inRoot("media", "icon.svg"), "utf8"));
    await page.locator("svg").screenshot({ path: inRoot("media", "icon.png"), omitBackground: true });
  } finally {
    await browser.close();
  }
}

/** Each frame is a screenshot, and how long it is shown. */
async function record(workbench) {
  const { page } = workbench;
  const frames = [];
  const hold = async (duration) => {
    // Time for animations to end.
    await delay(1200);
    frames.push({ png: await page.screenshot(), duration });
  };
  await workbench.squiggle.waitFor();
  await workbench.runCommand("View: Toggle Primary Side Bar Visibility");
  // Once unrecorded, so that TypeScript's own server is up as well.
  await workbench.retried(async (options) => {
    await workbench.pointAtSquiggle();
    await workbench.hover.getByText("alias").first().waitFor(options);
  });
  await page.mouse.move(0, 0);
  await hold(1500);
  await workbench.pointAtSquiggle();
  await hold(4000);
  await workbench.openLightbulb(FIX);
  await hold(2500);
  writeFileSync(inRoot("media", "screenshot.png"), frames.at(-1).png);
  await page.keyboard.press("Enter");
  await workbench.renameBox.waitFor();
  await hold(3500);
  await page.keyboard.press("Escape");
  await workbench.openFile("main.ts");
  await hold(3000);
  return frames;
}

/** All frames are reduced to one palette together, or the background would flicker. */
function toGif(frames) {
  const { width, height } = VIEWPORT;
  const pixels = new Uint8Array(Buffer.concat(frames.map(({ png }) => PNG.sync.read(png).data)));
  const palette = gifenc.quantize(pixels, 256);
  const indexed = gifenc.applyPalette(pixels, palette);
  const gif = gifenc.GIFEncoder();
  for (const [index, { duration }] of frames.entries()) {
    const frame = indexed.subarray(index * width * height, (index + 1) * width * height);
    gif.writeFrame(frame, width, height, { palette, delay: duration });
  }
  gif.finish();
  return gif.bytes();
}

installAndBuild();
await renderIcon();
const sandbox = createSandbox(ONLY_THE_EDITOR);
const vsix = packVsix(join(sandbox.root, "extension.vsix"));
const workbench = await Workbench.open(sandbox, "src/reminders.ts", { vsix, viewport: VIEWPORT });
try {
  writeFileSync(inRoot("media", "demo.gif"), toGif(await record(workbench)));
} finally {
  await workbench.close();
  sandbox.remove();
}
