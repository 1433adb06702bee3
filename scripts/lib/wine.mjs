// Node for Windows on Linux. It shows faults of paths, drives, letter case and locks, but it is not Windows itself.
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { exitCodeOf, onPath, run } from "./commands.mjs";
import { systemProgram } from "./system-programs.mjs";
import { cachedTool } from "./tool-cache.mjs";

const NODE_VERSION = "22";
const QUIET = { WINEDEBUG: "-all", WINEDLLOVERRIDES: "mscoree,mshtml=" };

/** Why this machine cannot run Node for Windows, if it cannot. */
export function whyNoWine() {
  if (process.platform !== "linux" || process.arch !== "x64") return "It needs Windows, or Linux on x64.";
  return onPath("micromamba") ? undefined : "It needs micromamba on PATH, which installs Node for Windows.";
}

/** Runs Node for Windows in the repository, and returns its exit code. Paths in the arguments must be relative. */
export function exitCodeOfWindowsNode(args) {
  const reason = whyNoWine();
  if (reason) throw new Error(reason);
  const wine = systemProgram("wine", "wine");
  const node = cachedTool(`node-${NODE_VERSION}-windows`, (folder) => {
    const from = ["--platform", "win-64", "--override-channels", "--channel", "conda-forge"];
    run("micromamba", [
      "create",
      "--yes",
      "--quiet",
      "--prefix",
      join(folder, "env"),
      ...from,
      `nodejs=${NODE_VERSION}`,
    ]);
  });
  const prefix = cachedTool("wine-prefix", (folder) => {
    const env = { ...process.env, ...QUIET, WINEPREFIX: folder };
    run(wine, ["wineboot", "--init"], { env });
    run(wine, ["winecfg", "-v", "win10"], { env });
    // The registry is only written as Wine's server ends.
    run("wineserver", ["--wait"], { env });
  });
  // Node under Wine stops with EBADF if its input or output is a Unix pipe.
  const scratch = mkdtempSync(join(tmpdir(), "solid-assist-wine-"));
  const [input, output] = ["input", "output"].map((name) => openSync(join(scratch, name), "w+"));
  try {
    const env = { ...process.env, ...QUIET, WINEPREFIX: prefix, LC_ALL: "C.UTF-8" };
    return exitCodeOf(wine, [join(node, "env", "node.exe"), ...args], { env, stdio: [input, output, output] });
  } finally {
    process.stdout.write(readFileSync(join(scratch, "output")));
    for (const descriptor of [input, output]) closeSync(descriptor);
    rmSync(scratch, { recursive: true });
  }
}
