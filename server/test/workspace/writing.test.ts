import fs from "node:fs";
import fc from "fast-check";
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

test.each(["bom", "utf16le", "utf16be"])("%s is kept, and a new file takes it", (savedAs) => {
  const box = new Sandbox({ "a.ts": encode("é\r\n1\n", [savedAs]) });
  write(box, { "a.ts": ["é\r\n1\n", "é\r\n2\n"], "new/b.ts": [undefined, "à"] });
  expect(Object.fromEntries(readFiles(box.root))).toEqual({
    "a.ts": encode("é\r\n2\n", [savedAs]),
    "new/b.ts": encode("à", [savedAs]),
  });
  expect(box.workspace.files().map((file) => box.workspace.textOf(file))).toEqual(["é\r\n2\n", "à"]);
});

test.each([
  ["Latin-1", Buffer.from("// à côté\n// é\nf('crème');", "latin1")],
  ["Shift JIS", Buffer.from("2f2f2088ea9797955c", "hex")],
])("text that moves from a file in %s into an ASCII file and a new one keeps its bytes", (_, bytes) => {
  const box = new Sandbox({ "a.ts": bytes, "b.ts": "b" });
  write(box, { "a.ts": [String(bytes), ""], "b.ts": ["b", String(bytes)], "c.ts": [undefined, String(bytes)] });
  expect(Object.fromEntries(readFiles(box.root))).toEqual({ "a.ts": Buffer.alloc(0), "b.ts": bytes, "c.ts": bytes });
});

test("the bytes around an edit stay, whatever they are", () => {
  const box = new Sandbox({});
  const [file, mark] = [box.at("a.ts"), fc.constantFrom<number[]>([0x20], [0xef, 0xbb, 0xbf])];
  const noise = fc.uint8Array({ maxLength: 12 });
  const property = fc.property(mark, noise, noise, (first, head, tail) => {
    const around = (middle: string) => Buffer.from([...first, ...head, ...Buffer.from(middle), ...tail]);
    box.save({ "a.ts": around("<old>") });
    const before = box.open(["."]).textOf(file) ?? "";
    const start = before.indexOf("<old>");
    const edits = [{ start, end: start + "<old>".length, text: "newer" }];
    box.workspace.write([{ file, before, after: before.replace("<old>", "newer"), edits }]);
    expect(fs.readFileSync(file)).toEqual(around("newer"));
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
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
      "app/ambiguous.ts": Buffer.from("é\nè", "latin1"),
      "app/cut.ts": Buffer.from([0xff, 0xfe, 0x61, 0, 0x62]),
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
    ["save the files as UTF-8", { "app/legacy.ts": ["\ufffd", "\ufffd →"] }],
    ["save the files as UTF-8", { "app/legacy.ts": ["\ufffd", ""], "app/unicode.ts": ["→", "→ \ufffd"] }],
    ["save the files as UTF-8", { "app/b.ts": ["b", "\ufffd"] }],
    ["save the files as UTF-8", { "app/ambiguous.ts": ["\ufffd\n\ufffd", "\ufffd"] }],
    ["half a character", { "app/cut.ts": ["a", "b"] }],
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
