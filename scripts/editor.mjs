// npm run editor: opens a copy of the sample application with the extension.
import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { startCodeServer, workbenchUrl } from "./editor/code-server.mjs";
import { createSandbox } from "./editor/sandbox.mjs";
import { installAndBuild, onPath, run } from "./lib/commands.mjs";
import { ROOT } from "./lib/project.mjs";
import { packVsix } from "./lib/vsix.mjs";

installAndBuild();
const sandbox = createSandbox();
const openFile = join(sandbox.folder, "src", "reminders.ts");
console.log(`The copy of the sample, with any changes that you make to it, is in ${sandbox.folder}`);

if (onPath("code")) {
  // A development window, so that nothing is installed in the user's profile. On Windows `code` is a batch file.
  const shell = process.platform === "win32";
  const args = [`--extensionDevelopmentPath=${ROOT}`, sandbox.folder, openFile];
  run("code", shell ? args.map((arg) => `"${arg}"`) : args, { shell });
} else {
  const password = randomBytes(12).toString("hex");
  const { host } = await startCodeServer(sandbox, { vsix: packVsix(), password });
  console.log(`
  Open      ${workbenchUrl(host, sandbox.folder, { openFile })}
  Password  ${password}

Click the underlined \`new\` in src/reminders.ts, then the lightbulb. Ctrl+C here stops the editor.`);
}
