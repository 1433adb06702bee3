import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { accessSync, closeSync, constants, existsSync, lstatSync, openSync, statSync } from "node:fs";
import os from "node:os";
import { delimiter, join } from "node:path";
import { inRoot, readJson, ROOT } from "./project.mjs";

const IS_WINDOWS = process.platform === "win32";

/** Runs a command in the repository with its output shown, and returns its exit code. */
export function exitCodeOf(command, args, options = {}) {
  const { status, error } = spawnSync(command, args, { cwd: ROOT, stdio: "inherit", ...options });
  if (error) throw new Error(`Could not run ${command}: ${error.message}`, { cause: error });
  return status ?? 1;
}

/** Runs Node at a low priority, with its output in a file, since this process may be too busy to empty a pipe. */
export async function exitCodeInBackground(args, logFile) {
  const output = openSync(logFile, "w");
  const child = spawn(process.execPath, args, { cwd: ROOT, stdio: ["ignore", output, output] });
  closeSync(output);
  os.setPriority(child.pid, os.constants.priority.PRIORITY_BELOW_NORMAL);
  const [status] = await once(child, "exit");
  return status ?? 1;
}

export function run(command, args, options) {
  const exitCode = exitCodeOf(command, args, options);
  if (exitCode !== 0) throw new Error(`${[command, ...args].join(" ")} exited with ${exitCode}.`);
}

export function node(args, options) {
  run(process.execPath, args, options);
}

/** On Windows npm is a batch file, which only a shell can start. */
export function npm(args, options) {
  run("npm", [...args, "--no-audit", "--no-fund"], { shell: IS_WINDOWS, ...options });
}

/** The full path of the first of these programs that is on PATH. */
export function onPath(...names) {
  const directories = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const suffixes = IS_WINDOWS ? [".exe", ".cmd"] : [""];
  return names
    .flatMap((name) => directories.flatMap((directory) => suffixes.map((suffix) => join(directory, name + suffix))))
    .find(isExecutable);
}

function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Call this before importing a package: the scripts that people start work in a fresh clone. */
export function installAndBuild() {
  const { dependencies, devDependencies } = readJson(inRoot("package.json"));
  const isInstalled = ([name, version]) => {
    const manifest = inRoot("node_modules", name, "package.json");
    return existsSync(manifest) && readJson(manifest).version === version;
  };
  if (!Object.entries({ ...dependencies, ...devDependencies }).every(isInstalled)) {
    // Through a link, npm would empty a folder that other checkouts use.
    if (lstatSync(inRoot("node_modules"), { throwIfNoEntry: false })?.isSymbolicLink()) {
      throw new Error("node_modules is a link to a folder that lacks some packages. Run npm ci where it points.");
    }
    npm(["ci", "--include=dev", "--ignore-scripts"]);
  }
  node(["scripts/build.mjs"]);
}
