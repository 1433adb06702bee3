// Real VS Code and a browser.
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { npm } from "../lib/commands.mjs";
import { systemProgram } from "../lib/system-programs.mjs";
import { cachedTool } from "../lib/tool-cache.mjs";

/** The last code-server that runs on Node 20 and honours a test payload. It is VS Code 1.100. */
const CODE_SERVER = "4.100.3";
const INSTALL = ["install", "--omit=dev", "--ignore-scripts", "--loglevel=error"];
const MAC_CHROME = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

/** The script that starts code-server. */
export function codeServerEntry() {
  const manifest = {
    dependencies: { "code-server": CODE_SERVER },
    // The first release that ships its binary.
    overrides: { argon2: "0.44.0" },
  };
  const folder = cachedTool(`code-server-${CODE_SERVER}`, (partial) => {
    writeFileSync(join(partial, "package.json"), JSON.stringify({ private: true, ...manifest }));
    npm(INSTALL, { cwd: partial });
    completeCodeServer(partial);
  });
  return join(folder, "node_modules", "code-server", "out", "node", "entry.js");
}

export function chromiumPath() {
  return existsSync(MAC_CHROME) ? MAC_CHROME : systemProgram("chromium", "chromium", "google-chrome", "chrome");
}

/** What code-server's own install script does, less its downloads from other hosts. */
function completeCodeServer(folder) {
  const vscode = join(folder, "node_modules", "code-server", "lib", "vscode");
  npm(INSTALL, { cwd: vscode });
  npm(INSTALL, { cwd: join(vscode, "extensions") });
  symlinkSync("node_modules", join(vscode, "node_modules.asar"));
  const ripgrep = join(vscode, "node_modules", "@vscode", "ripgrep", "bin");
  mkdirSync(ripgrep, { recursive: true });
  symlinkSync(systemProgram("ripgrep", "rg"), join(ripgrep, "rg"));
  try {
    npm(["rebuild", "@vscode/spdlog", "native-watchdog", "--loglevel=error"], { cwd: vscode });
  } catch (error) {
    console.warn(`${error.message} The editor works without those modules, but its Output panel stays empty.`);
  }
}
