// npm start: from a fresh clone to a packed extension, a report and a fix.
import { execFileSync } from "node:child_process";
import { basename } from "node:path";
import { SAMPLE_APP } from "./editor/sandbox.mjs";
import { installAndBuild, node } from "./lib/commands.mjs";
import { inRoot } from "./lib/project.mjs";
import { packVsix } from "./lib/vsix.mjs";

const COMMAND = inRoot("dist", "solid-assist.js");
const CHECK = ["check", "--fail-on", "never"];

function show(...args) {
  console.log(`\ntest-fixtures/sample-app$ solid-assist ${args.join(" ")}\n`);
  node([COMMAND, ...args], { cwd: SAMPLE_APP });
}

function findingOf(rule) {
  const report = execFileSync(process.execPath, [COMMAND, ...CHECK, "--format", "json"], { cwd: SAMPLE_APP });
  const finding = JSON.parse(report).findings.find((it) => it.rule === rule);
  if (!finding) throw new Error(`The sample application has no ${rule} finding to fix.`);
  return finding;
}

installAndBuild();
const vsix = basename(packVsix());
show(...CHECK);
const { file, line, column, refactorings } = findingOf("volatile-new");
show("refactor", refactorings[0], `${file}:${line}:${column}`);
console.log(`
That was a preview: no file has changed. Next:

  Try it in an editor, on a copy of the sample   npm run editor
  Install it in your VS Code                     code --install-extension ${vsix}
  Check a project of your own                    node dist/solid-assist.js check PATH
`);
