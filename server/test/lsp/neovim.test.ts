import { execFile, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { builtCommand } from "../fixtures/built-command";
import { compileProject } from "../fixtures/compile";
import { ROOT, temporaryDirectory } from "../fixtures/project";
import { sampleApp } from "./client";

const isMissing = spawnSync("nvim", ["--version"]).error !== undefined;

// In CI a missing Neovim is a failure.
test.skipIf(isMissing && !process.env.CI)(
  "Neovim shows the finding, and its first action fixes it across files",
  async () => {
    const cwd = sampleApp();
    const home = temporaryDirectory();
    const env = {
      ...process.env,
      XDG_CACHE_HOME: home,
      XDG_STATE_HOME: home,
      SOLID_NODE: process.execPath,
      SOLID_COMMAND: builtCommand(),
      SOLID_SETUP: /```lua\n([^]*?)```/.exec(readFileSync(join(ROOT, "docs", "other-editors.md"), "utf8"))?.[1],
      SOLID_SCRIPT: join(import.meta.dirname, "neovim.lua"),
    };
    const args = [
      ..."--headless -u NONE -i NONE -n src/reminders.ts -c".split(" "),
      "lua dofile(vim.env.SOLID_SCRIPT)",
    ];
    await promisify(execFile)("nvim", args, { cwd, env, timeout: 170_000 });

    expect(readFileSync(join(cwd, "src/reminders.ts"), "utf8")).not.toContain("new HttpMailer");
    expect(readFileSync(join(cwd, "src/main.ts"), "utf8")).toContain("new Reminders(14, new HttpMailer())");
    expect(compileProject(cwd).errors).toEqual([]);
  },
);
