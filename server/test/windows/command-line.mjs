import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { closeSync, openSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "mocha";
import { COMMAND, layOutProject, policyNamed, textsIn, withDrive } from "./project.mjs";

function run(cwd, ...args) {
  return spawnSync(process.execPath, [COMMAND, ...args], { cwd, encoding: "utf8" });
}

function filesReported(cwd, ...args) {
  const { stdout, stderr } = run(cwd, "check", "--format", "json", ...args);
  assert.equal(stderr, "");
  return JSON.parse(stdout).findings.map(({ file }) => file);
}

describe("On Windows, the command line", () => {
  it("takes drive letters in either case, backslashes, and names in another case", () => {
    assert.equal(process.platform, "win32");
    const folder = layOutProject({ "src/Fees.ts": policyNamed("Fees") });
    const [lower, upper] = [(it) => it.toLowerCase(), (it) => it.toUpperCase()].map((it) => withDrive(folder, it));
    assert.deepEqual(filesReported(lower, `${upper}\\src\\Reminders.ts`), ["src/Reminders.ts"]);
    assert.deepEqual(filesReported(upper, `${lower}\\src`), ["src/Fees.ts", "src/Reminders.ts"]);
    assert.deepEqual(filesReported(folder.toUpperCase(), ".\\SRC\\reminders.TS"), ["src/Reminders.ts"]);
  });

  it("reads backslashes in the globs of the config", () => {
    const folder = layOutProject({
      "src/Fees.ts": policyNamed("Fees"),
      "solid-assist.json": '{ "ignore": ["src\\\\Fees.ts"] }',
    });
    assert.deepEqual(filesReported(folder), ["src/Reminders.ts"]);
  });

  it("writes into the file that --to names in another case, and keeps its name and line ends", () => {
    const folder = layOutProject({ "src/Ports.ts": "export type Id = string;\n" });
    const names = Object.keys(textsIn(folder));
    const place = `${folder}\\src\\reminders.ts:4:29`;
    const { status, stderr } = run(folder, "refactor", "inject-dependency", place, "--to", "SRC\\ports.ts", "--write");
    assert.equal(status, 0, stderr);
    const texts = textsIn(folder);
    assert.deepEqual(Object.keys(texts), names);
    assert.match(texts["src\\Ports.ts"], /export type Id[^]*export interface/);
    assert.match(texts["src\\Reminders.ts"], /from "\.\/Ports"/);
    assert.doesNotMatch(Object.values(texts).join(""), /[^\r]\n/);
  });

  it("leaves a caller working that imports the file in another case", () => {
    const other = 'import { Reminders } from "./reminders";\n\nnew Reminders().remind("bo", 9);\n';
    const folder = layOutProject({ "src/other.ts": other });
    const { status, stderr } = run(folder, "refactor", "inject-dependency", "src\\Reminders.ts:4", "--write");
    assert.equal(status, 0, stderr);
    const texts = textsIn(folder);
    const isPassed = /new Reminders\(new SmtpMailer/.test(texts["src\\other.ts"]);
    assert.ok(isPassed || /constructor\([^]*= new SmtpMailer/.test(texts["src\\Reminders.ts"]));
  });

  for (const name of ["Reminders.ts", "main.ts"]) {
    it(`changes no file while another program holds ${name} open`, () => {
      const folder = layOutProject();
      const before = textsIn(folder);
      const lock = openSync(join(folder, "src", name), "r");
      const { status, stderr } = run(folder, "fix", "--write");
      closeSync(lock);
      assert.equal(status, 2, stderr);
      assert.match(stderr, new RegExp(`Cannot write .*${name}: .*another program.*No file was changed`));
      assert.deepEqual(textsIn(folder), before);
    });
  }

  it("prints fix commands that run in cmd", () => {
    const names = ["src/R&D (old), é.ts", "src/$id.ts", "src/%OS%^!.ts"];
    const files = Object.fromEntries(names.map((name, index) => [name, policyNamed(`Policy${index}`)]));
    const folder = layOutProject({ ...files, "src/Reminders.ts": "", "src/main.ts": "" });
    writeFileSync(join(folder, "solid-assist.cmd"), `@"${process.execPath}" "${COMMAND}" %*\r\n`);
    for (const name of names) {
      const command = /fix: (.*)/.exec(run(folder, "check", name).stdout)[1];
      assert.doesNotMatch(command, /[$%!`]/, "PowerShell or cmd would expand it");
      const { status, stdout, stderr } = spawnSync(command, { cwd: folder, shell: true, encoding: "utf8" });
      assert.equal(status, 0, `${command}\n${stderr}`);
      assert.ok(stdout.includes(`+++ b/${name}`), stdout);
    }
  });
});
