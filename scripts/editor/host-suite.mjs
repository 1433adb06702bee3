// Runs client/test/host inside VS Code's extension host: the desktop's where it can be had, else code-server's.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { downloadAndUnzipVSCode, runTests, TestRunFailedError } from "@vscode/test-electron";
import { build } from "esbuild";
import { inRoot, readJson, ROOT } from "../lib/project.mjs";
import { openInBrowser } from "./browser.mjs";
import { createSandbox } from "./sandbox.mjs";

const SUITE = inRoot("out", "host-suite.js");
const SUITE_TIMEOUT_MS = 8 * 60_000;
/** The oldest that the manifest allows. */
const DESKTOP_VERSION = "1.100.3";

/** Each test's title and, if it failed, its error. */
export async function runHostSuite() {
  await build({
    entryPoints: [inRoot("client", "test", "host", "index.ts")],
    outfile: SUITE,
    bundle: true,
    platform: "node",
    external: ["vscode", "mocha"],
    logLevel: "warning",
  });
  const sandbox = createSandbox({ "files.refactoring.autoSave": false });
  try {
    const desktop = await desktopVsCode();
    await (desktop ? runOnDesktop(desktop, sandbox) : runInBrowser(sandbox));
    // An extension host that crashes exits with 0, so only what the suite writes at its end counts.
    const results = join(sandbox.root, "results.json");
    if (!existsSync(results)) throw new Error("The extension host ended before the suite did.");
    return readJson(results);
  } finally {
    sandbox.remove();
  }
}

/** Without a display the desktop could not start, so then nothing is asked of the network either. */
async function desktopVsCode() {
  const hasDisplay = process.platform !== "linux" || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
  if (!hasDisplay || process.env.SOLID_ASSIST_EDITOR === "browser") return undefined;
  try {
    return await downloadAndUnzipVSCode({ version: DESKTOP_VERSION, cachePath: inRoot(".vscode-test"), timeout: 5000 });
  } catch (error) {
    console.log(`Desktop VS Code cannot be had (${error.message ?? error}), so the suite runs in code-server.`);
    return undefined;
  }
}

async function runOnDesktop(vscodeExecutablePath, sandbox) {
  try {
    await runTests({
      vscodeExecutablePath,
      extensionDevelopmentPath: ROOT,
      extensionTestsPath: SUITE,
      launchArgs: [sandbox.folder, ...withEqualSigns(sandbox.profileArguments)],
    });
  } catch (error) {
    // The results say which tests failed.
    if (!(error instanceof TestRunFailedError)) throw error;
  }
}

/** In any other form, @vscode/test-electron overlooks these options and adds its own. */
function withEqualSigns([name, value, ...rest]) {
  return name === undefined ? [] : [`${name}=${value}`, ...withEqualSigns(rest)];
}

async function runInBrowser(sandbox) {
  let end;
  const ended = new Promise((resolve) => (end = resolve));
  const { close } = await openInBrowser(sandbox, {
    payload: { extensionDevelopmentPath: ROOT, extensionTestsPath: SUITE },
    async beforeLoad(page) {
      await page.exposeFunction("codeAutomationExit", end);
      await page.exposeFunction("codeAutomationLog", () => {});
      page.once("crash", end);
    },
  });
  const timer = setTimeout(end, SUITE_TIMEOUT_MS);
  await ended;
  clearTimeout(timer);
  await close();
}
