import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import * as vscode from "vscode";
import { eventually } from "../eventually.mjs";
import { discardEverything, findingsOf, pathOf, replace, show } from "./editor";

/** The server that this extension host has started, and no other. */
function serverProcess(): number {
  const query = 'Get-CimInstance Win32_Process | % { "$($_.ProcessId) $($_.ParentProcessId) $($_.CommandLine)" }';
  const table =
    process.platform === "win32"
      ? execFileSync("powershell", ["-NoProfile", "-Command", query])
      : execFileSync("ps", ["-A", "-ww", "-o", "pid=,ppid=,args="]);
  const rows = [...String(table).matchAll(new RegExp(`^ *(\\d+) +${process.pid} .*solid-assist\\.js"? lsp`, "gm"))];
  assert.equal(rows.length, 1, "There is one server.");
  return Number(rows[0]?.[1]);
}

describe("the server", () => {
  afterEach(discardEverything);

  it("hears of a file that changes on disk", async () => {
    const { document } = await show("src/payments.ts");
    await findingsOf(document, "type-switch");
    writeFileSync(pathOf("src/solid-assist.json"), '{ "rules": { "type-switch": "off" } }');
    await findingsOf(document);
    rmSync(pathOf("src/solid-assist.json"));
    await findingsOf(document, "type-switch");
  });

  it("honours the baseline that the config names, as it changes", async () => {
    const record = (findings: object[]): void =>
      writeFileSync(pathOf("src/known.json"), JSON.stringify({ version: 1, findings }));
    const { document } = await show("src/reminders.ts");
    await findingsOf(document, "volatile-new");
    record([{ file: "reminders.ts", rule: "volatile-new", subject: "Reminders>HttpMailer", count: 1 }]);
    writeFileSync(pathOf("src/solid-assist.json"), '{ "baseline": "known.json" }');
    await findingsOf(document);
    record([]);
    await findingsOf(document, "volatile-new");
    rmSync(pathOf("src/solid-assist.json"));
  });

  for (const [cause, end] of [
    ["a crash", (pid: number) => process.kill(pid, "SIGKILL")],
    ["the restart command", () => vscode.commands.executeCommand("solidAssist.restart")],
  ] as const) {
    it(`is back after ${cause}, and knows the unsaved text`, async () => {
      const { document } = await show("src/reminders.ts");
      await findingsOf(document, "volatile-new");
      await replace(document, "export class Reminders", "export class Dunning");
      const old = serverProcess();
      await end(old);
      await eventually(() => assert.notEqual(serverProcess(), old));
      await replace(document, "class Dunning", "class DunningRun");
      await eventually(async () =>
        assert.match((await findingsOf(document, "volatile-new"))[0]?.message ?? "", /DunningRun/),
      );
    });
  }
});
