// No fix may cause a finding whose fix undoes it. Every fixture is a starting point, hints included.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { isTypeDeclaration, ownMembersOf } from "../src/analysis/classes/hierarchy";
import { Engine, type FileChange, type Finding, toFilePath } from "../src/engine";
import { memberNameOf } from "../src/syntax/class-members";
import { ts } from "../src/syntax/compiler";
import { findAll } from "../src/syntax/tree";
import { readFixture } from "./fixtures/case-file";
import { ROOT } from "./fixtures/project";
import { layOutFixture } from "./fixtures/run-fixture";

const FIXTURES = join(ROOT, "test-fixtures");
const cases = readdirSync(FIXTURES, { recursive: true, encoding: "utf8" }).filter((it) => it.endsWith(".case"));

function findingsOf(engine: Engine) {
  return engine.workspace.files().flatMap((file) => engine.findings(file));
}

async function firstFixOf(engine: Engine, finding: Finding) {
  const [fix] = engine.fixesOf(finding);
  const planned = fix && (await engine.plan(fix.request));
  return planned && "plan" in planned ? planned.plan.changes : [];
}

/** The members of each class, interface and alias on one side of a change, by the type's name. */
function typesIn(changes: readonly FileChange[], side: "before" | "after") {
  const declarations = changes.flatMap((change) =>
    findAll(ts.createSourceFile(change.file, change[side] ?? "", ts.ScriptTarget.Latest, true), isTypeDeclaration),
  );
  return new Map(declarations.map((it) => [it.name?.text, ownMembersOf(it).map(memberNameOf)]));
}

function typesChangedBy(changes: readonly FileChange[]) {
  const [before, after] = [typesIn(changes, "before"), typesIn(changes, "after")];
  return {
    added: [...after].filter(([name]) => !before.has(name)),
    removed: [...before].filter(([name]) => !after.has(name)),
  };
}

function undoes(second: readonly FileChange[], first: readonly FileChange[]) {
  const squeezed = (text = "") => text.replace(/\s+/g, "");
  const restores = second.some(({ file, after }) =>
    first.some((it) => it.file === file && squeezed(it.before) === squeezed(after)),
  );
  const [done, next] = [typesChangedBy(first), typesChangedBy(second)];
  const removesWhatWasAdded = done.added.some(([name]) => next.removed.some(([other]) => other === name));
  // It may come back under another name, or in part.
  const lost = done.removed.flatMap(([, members]) => members);
  const bringsBackWhatWasRemoved = next.added.some(([, members]) => members.some((it) => lost.includes(it)));
  return restores || removesWhatWasAdded || bringsBackWhatWasRemoved;
}

/** Tries one finding of each rule, and returns how many were fixed and the circles that came of it. */
async function circlesIn(name: string) {
  const directory = layOutFixture(readFixture(join(FIXTURES, name)));
  const engine = Engine.open({ folders: [toFilePath(directory)], isTrusted: false, useCache: false });
  const keyOf = (finding: Finding) => `${finding.rule} ${finding.subject}`;
  const before = findingsOf(engine);
  const known = new Set(before.map(keyOf));
  const fixed: string[][] = [];
  for (const finding of new Map(before.map((it) => [it.rule, it])).values()) {
    const first = await firstFixOf(engine, finding);
    if (first.length === 0) continue;
    for (const { file, after } of first) engine.workspace.setBuffer(file, after);
    const caused = findingsOf(engine).filter((it) => !known.has(keyOf(it)));
    const circles: Finding[] = [];
    for (const it of caused) if (undoes(await firstFixOf(engine, it), first)) circles.push(it);
    for (const { file } of first) engine.workspace.closeBuffer(file);
    fixed.push(circles.map((it) => `${name}: the fix of ${keyOf(finding)} causes ${keyOf(it)}, whose fix undoes it`));
  }
  return fixed;
}

test("removing what a fix added, or bringing back what it removed, counts as undoing it", () => {
  const change = (before: string, after: string) => [{ file: "/a.ts", before, after, edits: [] }];
  const extracted = change("class A {}", "interface B {}\nclass A implements B {}");
  expect(undoes(change("interface B {}\nclass A implements B {}", "// moved\nclass A {}"), extracted)).toBe(true);
  expect(undoes(change("interface B {}", "interface B {}\ninterface C {}"), extracted)).toBe(false);
  const inlined = change("interface B { run(): void }", "");
  expect(undoes(change("", "interface Runner { run(): void }"), inlined)).toBe(true);
  expect(undoes(change("", "interface Named { name: string }"), inlined)).toBe(false);
});

test("no fix sends the user in a circle", { timeout: 900_000 }, async () => {
  const fixed: string[][] = [];
  for (const name of cases) fixed.push(...(await circlesIn(name)));
  expect(fixed.length).toBeGreaterThan(100);
  expect(fixed.flat()).toEqual([]);
});
