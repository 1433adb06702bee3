import { onPath, run } from "./commands.mjs";

/** The first of these programs on PATH. If there is none, the Debian package is installed where that can be done. */
export function systemProgram(debianPackage, ...names) {
  if (!onPath(...names) && onPath("apt-get")) {
    console.log(`Installing the package ${debianPackage} with apt-get.`);
    aptGet("update");
    aptGet("install", "--yes", "--no-install-recommends", debianPackage);
  }
  const path = onPath(...names);
  if (!path) throw new Error(`Install ${debianPackage} and try again: ${names.join(" or ")} must be on PATH.`);
  return path;
}

function aptGet(...args) {
  const command = ["DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", ...args];
  if (process.getuid() === 0) run("env", command);
  else run("sudo", ["env", ...command]);
}
