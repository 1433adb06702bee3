import fs from "node:fs";
import { afterEach, describe, expect, test, vi } from "vitest";
import { WorkspaceError } from "../../src/workspace/workspace";
import { readFiles } from "../fixtures/project";
import { encode } from "../fixtures/saved-as";
import { Sandbox } from "./sandbox";

type Writes = Readonly<Record<string, readonly [before: string | undefined, after: string]>>;

function write(box: Sandbox, writes: Writes): void {
  box.workspace.write(Object.entries(writes).map(([name, [before, after]]) => ({ file: box.at(name), before, after })));
}

afterEach(() => vi.restoreAllMocks());

test.each(["bom", "utf16le", "utf16be", "latin1"])("%s is kept, and a new file takes it", (savedAs) => {
  const box = new Sandbox({ "a.ts": encode("é\r\n1\n", [savedAs]) });
  write(box, { "a.ts": ["é\r\n1\n", "é\r\n2\n"], "new/b.ts": [undefined, "à"] });
  expect(Object.fromEntries(readFiles(box.root))).toEqual({
    "a.ts": encode("é\r\n2\n", [savedAs]),
    "new/b.ts": encode("à", [savedAs]),
  });
  expect(box.workspace.files().map((file) => box.workspace.textOf(file))).toEqual(["é\r\n2\n", "à"]);
});

test("text that moves from a legacy file into an ASCII one keeps its bytes", () => {
  const box = new Sandbox({ "a.ts": Buffer.from([0xe9]), "b.ts": "b" });
  write(box, { "a.ts": ["é", "a"], "b.ts": ["b", "é"] });
  expect(fs.readFileSync(box.at("b.ts"))).toEqual(Buffer.from([0xe9]));
});

test("text that moves from a Shift JIS file into a new one keeps its bytes", () => {
  const bytes = Buffer.from("88ea9797955c", "hex");
  const box = new Sandbox({ "a.ts": bytes });
  write(box, { "a.ts": ["一覧表", ""], "b.ts": [undefined, "一覧表"] });
  expect(fs.readFileSync(box.at("b.ts"))).toEqual(bytes);
});

test("modes and links are kept", () => {
  const box = new Sandbox({ "run.ts": "1" });
  fs.chmodSync(box.at("run.ts"), 0o775);
  box.link("link.ts", "run.ts");
  write(box, { "link.ts": ["1", "2"] });
  expect(fs.statSync(box.at("run.ts")).mode & 0o777).toBe(0o775);
  expect(fs.readFileSync(box.at("run.ts"), "utf8")).toBe("2");
  expect(fs.lstatSync(box.at("link.ts")).isSymbolicLink()).toBe(true);
});

describe("nothing is written if", () => {
  function expectRefusal(writes: Writes, reason: string, prepare?: (box: Sandbox) => void): void {
    const box = new Sandbox({
      "app/a.ts": "a",
      "app/b.ts": "b",
      "app/legacy.ts": Buffer.from([0xe9]),
      "app/unicode.ts": "→",
      "app/node_modules/x/index.ts": "x",
      "outside/c.ts": "c",
    });
    box.link("app/escape", "outside");
    box.open(["app"]);
    const before = readFiles(box.root);
    prepare?.(box);
    const attempt = (): void => write(box, { "app/a.ts": ["a", "A"], "app/new/n.ts": [undefined, "n"], ...writes });
    expect(attempt).toThrow(
      expect.objectContaining({ name: new WorkspaceError().name, message: expect.stringContaining(reason) }),
    );
    expect(readFiles(box.root)).toEqual(before);
    expect(fs.existsSync(box.at("app/new"))).toBe(false);
  }

  test.each<[string, Writes]>([
    ["it has changed since", { "app/b.ts": ["stale", "B"] }],
    ["it has been deleted", { "app/gone.ts": ["g", "G"] }],
    ["it already exists", { "app/b.ts": [undefined, "B"] }],
    ["it is outside the workspace", { "outside/c.ts": ["c", "C"] }],
    ["it is outside the workspace", { "app/escape/deep/new.ts": [undefined, "C"] }],
    ["it is in node_modules", { "app/node_modules/x/index.ts": ["x", "X"] }],
    ["encoding cannot hold", { "app/legacy.ts": ["é", "é→"] }],
    ["save the files as UTF-8", { "app/legacy.ts": ["é", ""], "app/unicode.ts": ["→", "→é"] }],
    ["Cannot write", { "app/b.ts/below.ts": [undefined, "B"] }],
  ])("%s: %j", (reason, writes) => expectRefusal(writes, reason));

  test("a file is read-only", () => {
    expectRefusal({ "app/b.ts": ["b", "B"] }, "b.ts: it is read-only", (box) =>
      fs.chmodSync(box.at("app/b.ts"), 0o444),
    );
  });

  test.each([
    ["writeFileSync", 4],
    ["renameSync", 3],
  ] as const)("the disk is full at the last %s", (step, last) => {
    const real = fs[step] as (...parameters: unknown[]) => void;
    let calls = 0;
    expectRefusal({ "app/b.ts": ["b", "B"] }, "b.ts: the disk is full. No file was changed.", () => {
      vi.spyOn(fs, step).mockImplementation((...parameters: unknown[]) => {
        if (++calls === last) throw Object.assign(new Error("full"), { code: "ENOSPC" });
        real(...parameters);
      });
    });
  });
});

test("opening a file from elsewhere does not make it writable", () => {
  const box = new Sandbox({ "app/a.ts": "", "outside/b.ts": "" });
  box.open(["app"]).setBuffer(box.at("outside/b.ts"), "");
  expect(box.workspace.whyNotWritable(box.at("outside/b.ts"))).toBe("it is outside the workspace");
});
