// The examples in docs/rules and docs/refactorings are run, so that the manual cannot drift from the product.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { REFACTORINGS, RULE_DESCRIPTIONS } from "../src/engine";
import { CURSOR, IS_UPDATING } from "./fixtures/case-file";
import { checkProject, runCli } from "./fixtures/cli";
import { compileProject } from "./fixtures/compile";
import { layOutProject, readFiles, ROOT } from "./fixtures/project";

interface Fence {
  readonly language: string;
  readonly kind: string;
  readonly flags: readonly string[];
  readonly code: string;
  /** The offset of the code in the page. */
  readonly start: number;
}

const RULE_IDS = RULE_DESCRIPTIONS.map((rule) => rule.id);
const REFACTORING_IDS = REFACTORINGS.map((refactoring) => refactoring.id);

function fencesOf(page: string): Fence[] {
  return [...page.matchAll(/^```(.*)\n([^]*?)^```$/gm)].map(({ 1: info = "", 2: code = "", index }) => {
    const [language = "", kind = "", ...flags] = info.trim().split(/\s+/);
    return { language, kind, flags, code, start: index + `\`\`\`${info}\n`.length };
  });
}

/** A flag such as `src/domain/order.ts` names the example's file; fences of kind `file` are there beside it. */
function layOutExample(example: Fence, fences: readonly Fence[]): { directory: string; name: string } {
  const [first = "--"] = example.flags;
  const name = first.startsWith("--") ? `example.${example.language}` : first;
  const others = fences.filter((it) => it.kind === "file").map((it) => [it.flags[0] ?? "", it.code] as const);
  const files = { ...Object.fromEntries(others), [name]: example.code };
  const usesJsx = example.language.endsWith("x");
  const options = usesJsx ? { compilerOptions: { jsx: "react-jsx" }, packages: ["react"] } : {};
  return { directory: layOutProject(files, options), name };
}

function pagePath(folder: string, id: string): string {
  return join(ROOT, "docs", folder, `${id}.md`);
}

describe.for([
  { folder: "rules", ids: RULE_IDS },
  { folder: "refactorings", ids: REFACTORING_IDS },
])("docs/$folder", ({ folder, ids }) => {
  test("has a page for each id, and no other", () => {
    const pages = readdirSync(join(ROOT, "docs", folder)).filter(
      (name) => name.endsWith(".md") && name !== "README.md",
    );
    expect(pages.sort()).toEqual(ids.map((id) => `${id}.md`).sort());
  });

  test.for(ids)("%s has its title, its limits and fixtures", (id) => {
    const page = readFileSync(pagePath(folder, id), "utf8");
    expect(page.split("\n", 1)).toEqual([`# ${id}`]);
    expect(page).toContain("\n## When not to use it\n");
    const fixtures = join(ROOT, "test-fixtures", id);
    expect(existsSync(fixtures) ? readdirSync(fixtures) : []).toContainEqual(expect.stringMatching(/\.case$/));
  });
});

test.for(RULE_IDS)("the examples of %s", async (id) => {
  const fences = fencesOf(readFileSync(pagePath("rules", id), "utf8"));
  expect(fences.map((fence) => fence.kind)).toEqual(expect.arrayContaining(["finding", "quiet"]));
  for (const example of fences.filter(({ kind }) => kind === "finding" || kind === "quiet")) {
    const { directory, name } = layOutExample(example, fences);
    const findings = (await checkProject(directory)).filter(({ rule, file }) => rule === id && file === name);
    expect(findings.length > 0 ? "finding" : "quiet", example.code).toBe(example.kind);
  }
});

test.for(REFACTORING_IDS)("the examples of %s", async (id) => {
  const path = pagePath("refactorings", id);
  let page = readFileSync(path, "utf8");
  const fences = fencesOf(page);
  expect(fences.map((fence) => fence.kind)).toContain("before");
  expect(page, "The marker of fixtures means nothing to a user").not.toContain(CURSOR);
  // From the last to the first, so that refreshing one leaves the offsets of the others right.
  for (const [index, before] of [...fences.entries()].filter(([, it]) => it.kind === "before").reverse()) {
    const after = fences[index + 1];
    if (after?.kind !== "after") return expect.fail(`No "after" fence follows:\n${before.code}`);
    const result = await refactorExample(id, before, cursorOf(page, before), fences);
    if (!IS_UPDATING) expect(result, "UPDATE_FIXTURES=1 refreshes it").toBe(after.code);
    page = page.slice(0, after.start) + result + page.slice(after.start + after.code.length);
  }
  if (IS_UPDATING) writeFileSync(path, page);
});

/** The line and column of the last word of TEXT, from the words "cursor on `TEXT`" in the paragraph above the example. */
function cursorOf(page: string, { code, start }: Fence): string {
  const paragraph = page.slice(0, start).split("\n\n").at(-2) ?? "";
  const text = /cursor\s+on\s+`([^`]+)`/.exec(paragraph)?.[1];
  if (text === undefined) return expect.fail(`No "cursor on \`TEXT\`" stands above:\n${code}`);
  expect(code.split(text), `\`${text}\` must stand once in:\n${code}`).toHaveLength(2);
  const lines = code.slice(0, code.indexOf(text) + text.search(/\w+\W*$/)).split("\n");
  return `${lines.length}:${(lines.at(-1) ?? "").length + 1}`;
}

async function refactorExample(id: string, before: Fence, cursor: string, fences: readonly Fence[]): Promise<string> {
  const { directory, name } = layOutExample(before, fences);
  const place = `${name}:${cursor}`;
  const flags = before.flags.filter((flag, index) => index > 0 || flag !== name);
  const { exitCode, stderr } = await runCli(directory, ["refactor", id, place, ...flags, "--write", "--no-cache"]);
  expect(exitCode, stderr + before.code).toBe(0);
  expect(compileProject(directory).errors, before.code).toEqual([]);
  return String(readFiles(directory).get(name));
}
