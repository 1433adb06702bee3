// Tools for the tests are large, so they go into a cache folder that checkouts share, not into the project's dependencies.
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

const TOOLS = process.env.SOLID_ASSIST_TOOLS ?? join(homedir(), ".cache", "solid-assist-tools");

/** The folder of a tool. The first time, `install` fills the folder that it is given. */
export function cachedTool(name, install) {
  const folder = join(TOOLS, name);
  if (existsSync(folder)) return folder;
  console.log(`Installing ${name} into ${TOOLS}. This happens once.`);
  // Built aside and renamed, so that an interrupted install is never taken for a whole one.
  const partial = `${folder}.${process.pid}`;
  try {
    mkdirSync(partial, { recursive: true });
    install(partial);
    if (!existsSync(folder)) renameSync(partial, folder);
  } finally {
    rmSync(partial, { recursive: true, force: true });
  }
  return folder;
}
