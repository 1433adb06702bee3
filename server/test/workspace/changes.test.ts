import { existsSync, renameSync, rmSync } from "node:fs";
import { setTimeout as delay } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import { diskPoller } from "../../src/lsp/disk-poll";
import { dirname } from "../../src/workspace/paths";
import { Workspace } from "../../src/workspace/workspace";
import { RULE_IDS, Sandbox, type Tree } from "./sandbox";

function indexed(): Sandbox {
  const box = new Sandbox({ "tsconfig.json": { include: ["src"] }, "src/a.ts": "1", "src/b.ts": "2", "dist/a.js": "" });
  box.files();
  return box;
}

test("typing and saving change one file and never the layout", () => {
  const box = indexed();
  const { workspace } = box;
  const [a, revision, files] = [box.at("src/a.ts"), workspace.revision, workspace.files()];
  workspace.setBuffer(a, "1");
  expect(workspace.revision).toBe(revision);
  workspace.setBuffer(a, 'import "./b";');
  workspace.setBuffer(a, 'import "./b"; 1');
  box.save({ "src/a.ts": 'import "./b"; 1' });
  workspace.diskChanged([a]);
  workspace.closeBuffer(a);
  expect(workspace.changedSince(revision)).toEqual([a]);
  expect(workspace.changedSince(workspace.revision)).toEqual([]);
  expect(workspace.files()).toBe(files);
});

test("builds, logs and git's own files change nothing", () => {
  const box = indexed();
  const noise = { "dist/deep/b.js": "", "src/notes.md": "", ".git/index": "", "node_modules/.cache/x.js": "" };
  box.save(noise);
  box.workspace.diskChanged(Object.keys(noise).map((name) => box.at(name)));
  expect(box.workspace.revision).toBe(0);
});

test("a file that is deleted and made again never repeats a version", () => {
  const box = indexed();
  const a = box.at("src/a.ts");
  const versions = [box.workspace.versionOf(a)];
  rmSync(a);
  box.workspace.diskChanged([a]);
  expect(box.workspace.changedSince(0)).toBeUndefined();
  expect(box.files()).toEqual(["src/b.ts"]);
  box.save({ "src/a.ts": "3" });
  box.workspace.diskChanged([a]);
  expect(box.workspace.syntaxOf(a)?.text).toBe("3");
  expect(versions).not.toContain(box.workspace.versionOf(a));
});

test("a file that is deleted while open lives until it is closed", () => {
  const box = indexed();
  box.workspace.setBuffer(box.at("src/a.ts"), "unsaved");
  rmSync(box.at("src"), { recursive: true });
  box.workspace.diskChanged([box.at("src")]);
  expect(box.roles()).toEqual({ "src/a.ts": "source" });
  box.workspace.closeBuffer(box.at("src/a.ts"));
  expect(box.files()).toEqual([]);
});

test("an untitled buffer is analysed and may be edited, with or without a folder", () => {
  for (const workspace of [indexed().workspace, new Sandbox({}).open([])]) {
    workspace.files();
    workspace.setBuffer("/untitled/1.ts", "class A {}");
    expect(workspace.files()).toContain("/untitled/1.ts");
    expect(workspace.roleOf("/untitled/1.ts")).toBe("source");
    expect(workspace.projectOf("/untitled/1.ts").rootFiles).toEqual(["/untitled/1.ts"]);
    expect(workspace.whyNotWritable("/untitled/1.ts")).toBeUndefined();
    workspace.closeBuffer("/untitled/1.ts");
    expect(workspace.files()).not.toContain("/untitled/1.ts");
  }
});

test("a branch switch that changes thousands of files is one change of layout", () => {
  const box = indexed();
  const tree = Object.fromEntries(Array.from({ length: 2000 }, (_, index) => [`src/${index % 40}/${index}.ts`, ""]));
  const { revision } = box.workspace;
  box.save(tree);
  for (const name of Object.keys(tree)) box.workspace.diskChanged([box.at(name)]);
  expect(box.files()).toHaveLength(2002);
  expect(box.workspace.revision).toBe(revision + 1);
});

test("folders can be added and removed", () => {
  const box = new Sandbox({ "one/a.ts": "", "two/b.ts": "old" });
  box.open(["two"]).textOf(box.at("two/b.ts"));
  box.workspace.setFolders([box.at("one")]);
  expect(box.files()).toEqual(["one/a.ts"]);
  box.save({ "two/b.ts": "new" });
  box.workspace.setFolders([box.at("one"), box.at("two")]);
  expect(box.workspace.files().map((file) => box.workspace.textOf(file))).toEqual(["", "new"]);
});

test("changes in the part of a monorepo that the editor does not watch are polled for", () => {
  const box = new Sandbox({ "package.json": { workspaces: ["*"] }, "open/package.json": {}, "other/a.ts": "old" });
  const workspace = box.open(["open"]);
  const poll = diskPoller(workspace, () => workspace.folders());
  expect(box.files()).toEqual(["other/a.ts"]);
  box.save({ "other/a.ts": "new", "other/b.ts": "added" });
  poll();
  expect(box.workspace.files().map((file) => box.workspace.textOf(file))).toEqual(["new", "added"]);
});

test.for<{ what: string; change: Tree }>([
  { what: "a base tsconfig", change: { "base.json": { compilerOptions: { paths: { lib: ["./src/a.ts"] } } } } },
  { what: "a package.json", change: { "lib/package.json": { name: "renamed" } } },
  { what: "a .gitignore", change: { ".gitignore": "scripts" } },
  { what: "a folder without code", change: { "views/b.vue": "Used" } },
])("polling notices a change in $what", async ({ change }) => {
  const box = new Sandbox({
    "tsconfig.json": { extends: "./base.json", include: ["src"] },
    "base.json": {},
    ".gitignore": "",
    "src/a.ts": "",
    "scripts/b.ts": "",
    "lib/package.json": { name: "lib" },
    "lib/index.ts": "",
    "views/a.vue": "",
  });
  const state = (): unknown => [
    box.files(),
    box.resolve("src/a.ts", "lib"),
    box.workspace.uncompiledFilesMentioning("Used"),
  ];
  const before = state();
  // Otherwise the folders would count as changed for being so new.
  await delay(100);
  const poll = diskPoller(box.workspace);
  const { revision } = box.workspace;
  poll();
  expect(box.workspace.revision).toBe(revision);
  box.save(change);
  poll();
  const polled = state();
  box.open(["."]);
  expect(polled).toEqual(state());
  expect(polled).not.toEqual(before);
});

const SPECIFIERS = ["./a", "./b", "../gen/c", "@/a", "lib", "../dist/a"];
const SOURCES = ["", "// @generated", "x;\n//# sourceMappingURL=x", ...SPECIFIERS.map((name) => `import "${name}";`)];
const CONTENTS: Readonly<Record<string, readonly string[]>> = {
  ...Object.fromEntries(
    ["src/a.ts", "src/b.ts", "src/b.js", "src/x/a.ts", "gen/c.ts", "dist/a.js", "lib/src/index.ts"].map((name) => [
      name,
      SOURCES,
    ]),
  ),
  "tsconfig.json": ["{", '{"include":["src"],"exclude":["gen"]}', '{"extends":"./base.json"}'],
  "base.json": ["{}", '{"compilerOptions":{"paths":{"@/*":["./src/*"]}}}'],
  "lib/package.json": ['{"name":"lib"}', '{"name":"other"}'],
  "src/solid-assist.json": ['{"ignore":["a.ts"]}', '{"what":1}'],
  ".gitignore": ["gen", "b.*"],
};
const contents = fc.oneof(
  ...Object.entries(CONTENTS).map(([name, texts]) => fc.tuple(fc.constant(name), fc.constantFrom(...texts))),
);
const steps = fc.tuple(fc.constantFrom("save", "save", "save", "type", "close", "delete", "rename folder"), contents);

function describeAll(workspace: Workspace): unknown {
  const files = workspace.files().map((file) => ({
    file,
    text: workspace.textOf(file),
    role: workspace.roleOf(file),
    project: workspace.projectOf(file).configFile,
    imports: SPECIFIERS.map((specifier) => workspace.resolveImport(file, specifier)),
  }));
  return { files, problems: workspace.problems() };
}

/** Does one thing as a user would, and returns the paths that a watcher would report. */
function perform(box: Sandbox, buffers: Map<string, string>, action: string, name: string, text: string): string[] {
  const file = box.at(name);
  if (action === "type") {
    buffers.set(file, text);
    box.workspace.setBuffer(file, text);
  } else if (action === "close") {
    const [open = file] = buffers.keys();
    buffers.delete(open);
    box.workspace.closeBuffer(open);
  } else if (action === "rename folder") {
    const [from, to] = [dirname(file), box.at("moved")];
    if (from === box.root || !existsSync(from)) return [];
    rmSync(to, { recursive: true, force: true });
    renameSync(from, to);
    return [from, to];
  } else {
    if (action === "save") box.save({ [name]: text });
    else rmSync(file, { force: true });
    return [file];
  }
  return [];
}

test("after any changes, a workspace equals one that is opened afresh", () => {
  const property = fc.property(fc.array(steps, { minLength: 5, maxLength: 25, size: "max" }), (sequence) => {
    const box = new Sandbox({});
    const buffers = new Map<string, string>();
    describeAll(box.workspace);
    for (const [action, [name, text]] of sequence) {
      box.workspace.diskChanged(perform(box, buffers, action, name, text));
      const fresh = Workspace.open({ folders: [box.root], isTrusted: false, ruleIds: RULE_IDS });
      for (const [file, unsaved] of buffers) fresh.setBuffer(file, unsaved);
      expect(describeAll(box.workspace)).toEqual(describeAll(fresh));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});
