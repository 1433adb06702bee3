import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Engine, isNameTaken, LineMap, type Progress, toFilePath } from "../src/engine";
import { RULES } from "../src/rules/all";
import type { Report, Rule } from "../src/rules/rule";
import { type Files, layOutProject } from "./fixtures/project";
import { MAILING, policyNamed } from "./fixtures/samples";

function open(files: Files): { engine: Engine; root: string } {
  const root = toFilePath(layOutProject(files));
  return { engine: Engine.open({ folders: [root], isTrusted: false, useCache: false }), root };
}

function ruleNamed(id: string): Rule {
  return RULES.find((rule) => rule.id === id) ?? expect.fail(`There is no rule ${id}.`);
}

function reportAt(start: number, more: Partial<Report> = {}): Report {
  return { span: { start, end: start }, message: "", basis: "proven", related: [], fixes: [], subject: "", ...more };
}

describe("findings", () => {
  test("follow unsaved text in another file", () => {
    const { engine, root } = open(MAILING);
    const related = (): string[] =>
      engine.findings(`${root}/src/reminders.ts`).flatMap((it) => it.related.map((r) => r.file));
    expect(related()).toContain(`${root}/src/smtp.ts`);
    engine.workspace.setBuffer(`${root}/src/smtp.ts`, "export class SmtpMailer extends Error {}");
    expect(related()).toEqual([]);
    engine.workspace.closeBuffer(`${root}/src/smtp.ts`);
    expect(related()).toContain(`${root}/src/smtp.ts`);
  });

  test.for([
    ["{}", ["hint", "info"]],
    ['{"hardwired-io": "hint"}', ["hint", "hint"]],
    ['{"hardwired-io": "error"}', ["error", "error"]],
  ] as const)(
    "of a rule that gives hints are raised by a proof, unless the config decides: %s",
    ([rules, expected]) => {
      using check = vi.spyOn(ruleNamed("hardwired-io"), "check");
      check.mockReturnValue([reportAt(2), reportAt(1, { basis: "pattern" })]);
      const { engine, root } = open({ "a.ts": "let a;", "solid-assist.json": `{"rules": ${rules}}` });
      expect(engine.findings(`${root}/a.ts`).map((it) => it.severity)).toEqual(expected);
    },
  );

  test("are none for a rule that is off, in a test, or in an ignored file", () => {
    const { engine, root } = open({
      ...MAILING,
      "solid-assist.json": '{"ignore": ["src/old.ts"]}',
      "src/old.ts": policyNamed("Old"),
      "src/a.test.ts": policyNamed("Tested"),
      "src/off/solid-assist.json": '{"rules": {"volatile-new": "off"}}',
      "src/off/a.ts": policyNamed("Off", "../smtp"),
    });
    const reported = engine.workspace.files().filter((file) => engine.findings(file).length > 0);
    expect(reported).toEqual([`${root}/src/reminders.ts`]);
  });

  test("name only refactorings that exist, and offer only those that apply", () => {
    using check = vi.spyOn(ruleNamed("volatile-new"), "check");
    check.mockReturnValue([reportAt(0, { fixes: [{ refactoring: "nothing" }, { refactoring: "inject-dependency" }] })]);
    const { engine, root } = open({ "a.ts": "let a;" });
    const findings = engine.findings(`${root}/a.ts`);
    expect(findings.flatMap((it) => it.fixes)).toEqual([{ refactoring: "inject-dependency" }]);
    expect(findings.flatMap((it) => engine.fixesOf(it))).toEqual([]);
  });
});

describe("a failure takes nothing else down", () => {
  test("a rule that throws is a problem until it works again", () => {
    const { engine, root } = open(MAILING);
    const file = `${root}/src/reminders.ts`;
    using check = vi.spyOn(ruleNamed("type-switch"), "check");
    check.mockImplementationOnce(() => expect.fail("boom"));
    expect(engine.findings(file).map((it) => it.rule)).toEqual(["volatile-new"]);
    expect(engine.status().problems).toEqual([{ file, message: "The rule type-switch failed: boom", isFatal: false }]);
    engine.workspace.setBuffer(file, policyNamed("Renamed"));
    engine.findings(file);
    expect(engine.status().problems).toEqual([]);
  });

  test("a file that overflows the stack is skipped with that reason", async () => {
    const { engine, root } = open({ ...MAILING, "src/deep.ts": `f(${"[".repeat(50_000)}${"]".repeat(50_000)});` });
    await engine.index();
    expect(engine.findings(`${root}/src/deep.ts`)).toEqual([]);
    expect(engine.findings(`${root}/src/reminders.ts`)).toHaveLength(1);
    expect(engine.status().skipped).toEqual([{ file: `${root}/src/deep.ts`, reason: expect.stringMatching(/nest/) }]);
  });
});

describe("indexing", () => {
  const MANY = Object.fromEntries([1, 2, 3, 4, 5, 6].map((n) => [`src/p${n}.ts`, policyNamed(`Policy${n}`)]));

  /** A clock on which every file takes longer than a slice. */
  function slowTheClock(): void {
    let now = 0;
    const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 1000));
    onTestFinished(() => clock.mockRestore());
  }

  test("reports progress, and lets other work in between files", async () => {
    const { engine } = open({ ...MAILING, ...MANY });
    const events: (Progress | "other work")[] = [];
    slowTheClock();
    setImmediate(() => events.push("other work"));
    await engine.index({ onProgress: (progress) => events.push(progress) });
    expect(events.slice(0, 3)).toEqual([{ done: 1, total: 9 }, "other work", { done: 2, total: 9 }]);
    expect(events.at(-1)).toEqual({ done: 9, total: 9 });
    expect(engine.status().isIndexing).toBe(false);
  });

  test("stops when cancelled, and goes on from there", async () => {
    const { engine } = open({ ...MAILING, ...MANY });
    const controller = new AbortController();
    slowTheClock();
    const cancelled = engine.index({ signal: controller.signal, onProgress: () => controller.abort() });
    await expect(cancelled).rejects.toMatchObject({ name: "AbortError" });
    expect(engine.status().isIndexing).toBe(true);
    const onProgress = vi.fn();
    await engine.index({ onProgress });
    expect(onProgress).toHaveBeenLastCalledWith({ done: 8, total: 8 });
  });

  test("after an edit parses that file alone", async () => {
    const { engine, root } = open({ ...MAILING, ...MANY });
    await engine.index();
    const parse = vi.spyOn(engine.workspace, "syntaxOf");
    engine.workspace.setBuffer(`${root}/src/p1.ts`, policyNamed("Edited"));
    await engine.index();
    expect(parse.mock.calls.map(([file]) => file)).toEqual([`${root}/src/p1.ts`]);
  });
});

describe("actions", () => {
  test("at a finding are its fix, the menu and the comment, and the fix can be planned", async () => {
    const { engine, root } = open(MAILING);
    const start = MAILING["src/reminders.ts"].indexOf("new Smtp") + 5;
    const { fixes, refactorings, edits } = engine.actionsAt({ file: `${root}/src/reminders.ts`, start, end: start });
    expect(fixes.map((it) => it.refactoring.id)).toContain("inject-dependency");
    expect(refactorings.map((it) => it.refactoring.id)).toContain("inject-dependency");
    expect(edits.map((it) => it.title)).toEqual(["Ignore volatile-new here"]);
    const result = await engine.plan(JSON.parse(JSON.stringify(fixes[0]?.request)));
    expect("plan" in result && result.plan.changes.map((it) => it.file)).toContain(`${root}/src/reminders.ts`);
  });

  test("a plan at a finding runs at its fix's place, with the user's choices over the fix's", async () => {
    const text = "let a;\nexport class Shelf {\n  put(): void {}\n  take(): void {}\n}\n";
    const { engine, root } = open({ "a.ts": text });
    const file = `${root}/a.ts`;
    const at = (start: number) => ({ file, start, end: start });
    const fix = { refactoring: "extract-interface", place: at(text.indexOf("Shelf")), name: "Sink", members: ["put"] };
    using check = vi.spyOn(ruleNamed("volatile-new"), "check");
    check.mockReturnValue([reportAt(4, { fixes: [fix] })]);
    const planned = async (choices: object): Promise<string | undefined> => {
      const result = await engine.plan({ refactoring: "extract-interface", place: at(4), choices });
      return "plan" in result ? result.plan.changes[0]?.after : result.refusal.message;
    };
    expect(await planned({})).toMatch(/interface Sink \{\s+put\(\): void;\s+\}/);
    expect(await planned({ name: "Mine" })).toMatch(/interface Mine \{\s+put\(\): void;\s+\}/);
    expect(await planned({ members: ["take"] })).toMatch(/interface (?!Sink)\w+ \{\s+take\(\): void;\s+\}/);
  });
});

test("lines end at LF, CRLF and CR only, and columns count UTF-16 units", () => {
  const text = "a\r\nb\rc\u2028😀d\n";
  const lines = new LineMap(text);
  expect(lines.positionAt(text.indexOf("d"))).toEqual({ line: 3, column: 5 });
  expect(lines.offsetAt({ line: 3, column: 5 })).toBe(text.indexOf("d"));
  expect(lines.offsetAt({ line: 1, column: 99 })).toBe(1);
  expect(lines.offsetAt({ line: 99, column: 1 })).toBe(text.length);
});

test("a name is taken by what the top level declares, imports or destructures", () => {
  const { engine, root } = open({
    "a.ts": `import { join } from "node:path";
const { port, tls: [certificate] } = JSON.parse("{}");
function start(inner: string) { const { nested } = JSON.parse(inner); }
`,
  });
  const names = ["join", "port", "tls", "certificate", "start", "inner", "nested"];
  const taken = names.filter((name) => isNameTaken(name, `${root}/a.ts`, engine.workspace));
  expect(taken).toEqual(["join", "port", "certificate", "start"]);
});
