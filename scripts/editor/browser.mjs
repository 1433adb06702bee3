import { chromium } from "playwright-core";
import { startCodeServer, workbenchUrl } from "./code-server.mjs";
import { chromiumPath } from "./tools.mjs";

/** A busy machine is slow, and only a failing test waits this long. */
const PATIENCE_MS = 90_000;
const ARGUMENTS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

export async function launchBrowser() {
  return chromium.launch({ executablePath: chromiumPath(), args: ARGUMENTS });
}

/** VS Code on the sandbox's folder, in a headless browser. `beforeLoad` gets the page while it is still blank. */
export async function openInBrowser(sandbox, { vsix, payload, viewport = { width: 1280, height: 800 }, beforeLoad }) {
  const server = await startCodeServer(sandbox, { vsix });
  let browser;
  const close = async () => {
    await browser?.close();
    await server.stop();
  };
  try {
    browser = await launchBrowser();
    const page = await browser.newPage({ viewport });
    page.setDefaultTimeout(PATIENCE_MS);
    await beforeLoad?.(page);
    await page.goto(workbenchUrl(server.host, sandbox.folder, payload));
    return { page, close };
  } catch (error) {
    await close();
    throw error;
  }
}
