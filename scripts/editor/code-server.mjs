import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { node } from "../lib/commands.mjs";
import { codeServerEntry } from "./tools.mjs";

const START_TIMEOUT_MS = 120_000;
/** An empty gallery keeps the editor off the network. A password in the environment would override ours. */
const ENVIRONMENT = { ...process.env, EXTENSIONS_GALLERY: "{}", PASSWORD: "", HASHED_PASSWORD: "" };
const SERVE = [
  "--bind-addr=127.0.0.1:0",
  "--disable-telemetry",
  "--disable-update-check",
  "--disable-proxy",
  "--disable-getting-started-override",
];

/** Without a password it is open to every user of this machine, which only suits a test that ends at once. */
export async function startCodeServer(sandbox, { vsix, password } = {}) {
  const config = join(sandbox.root, "config.yaml");
  writeFileSync(config, password ? `auth: password\npassword: "${password}"\n` : "auth: none\n", { mode: 0o600 });
  const command = [codeServerEntry(), "--config", config, ...sandbox.profileArguments];
  if (vsix) {
    node([...command, "--install-extension", vsix], { env: ENVIRONMENT, stdio: ["ignore", "ignore", "inherit"] });
  }
  if (!sandbox.settings["security.workspace.trust.enabled"]) command.push("--disable-workspace-trust");

  // In a process group of its own, so that its extension hosts and language servers end with it.
  const child = spawn(process.execPath, [...command, ...SERVE], { env: ENVIRONMENT, detached: true });
  const closed = once(child, "exit");
  const kill = () => killGroup(child.pid);
  process.once("exit", kill);
  const stop = async () => {
    process.off("exit", kill);
    kill();
    await closed;
  };
  try {
    return { host: await listeningHost(child), stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** The address of the workbench on a folder. `payload` maps start-up options to paths. */
export function workbenchUrl(host, folder, payload = {}) {
  const entries = Object.entries(payload).map(([key, path]) => [key, `vscode-remote://${host}${encodeURI(path)}`]);
  return `http://${host}/?folder=${encodeURIComponent(folder)}&payload=${encodeURIComponent(JSON.stringify(entries))}`;
}

function listeningHost(child) {
  return new Promise((resolve, reject) => {
    let output = "";
    const fail = (what) => reject(new Error(`code-server ${what}:\n${output}`));
    const read = (chunk) => {
      output = (output + chunk).slice(-10_000);
      const host = /listening on http:\/\/(127\.0\.0\.1:\d+)\//.exec(output)?.[1];
      if (host) resolve(host);
    };
    child.stdout.on("data", read);
    child.stderr.on("data", read);
    child.once("exit", () => fail("ended before it listened"));
    setTimeout(() => fail("did not listen in time"), START_TIMEOUT_MS).unref();
  });
}

function killGroup(pid) {
  try {
    process.kill(-pid, "SIGKILL");
  } catch (error) {
    if (error.code !== "ESRCH") throw error;
  }
}

// A signal would end this process without its exit handlers, and leave the group running.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, () => process.exit(130));
