import { truncateSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { MAX_FILE_BYTES, MAX_NESTING, MAX_TOKENS } from "../../src/workspace/files/limits";
import { Sandbox } from "./sandbox";

const TEXT = "// café\r\nexport const a = 1;\n";

describe("encodings", () => {
  test.each([
    ["UTF-8", Buffer.from(TEXT)],
    ["UTF-8 with a mark", Buffer.from(`\uFEFF${TEXT}`)],
    ["UTF-16LE", Buffer.from(`\uFEFF${TEXT}`, "utf16le")],
    ["UTF-16BE", Buffer.from(`\uFEFF${TEXT}`, "utf16le").swap16()],
  ])("%s is read with its line ends as they are", (_, bytes) => {
    const box = new Sandbox({ "a.ts": bytes });
    expect(box.workspace.textOf(box.at("a.ts"))).toBe(TEXT);
  });

  test("the hash follows the text and the extension, not the encoding", () => {
    const box = new Sandbox({ "a.ts": TEXT, "b.ts": `\uFEFF${TEXT}`, "a.tsx": TEXT, "c.ts": `${TEXT} ` });
    const hashes = ["a.ts", "b.ts", "a.tsx", "c.ts"].map((name) => box.workspace.hashOf(box.at(name)));
    expect(hashes.map((hash) => hashes.indexOf(hash))).toEqual([0, 0, 2, 3]);
  });
});

describe("limits", () => {
  const reasonFor = (box: Sandbox): string | undefined => {
    const source = box.workspace.syntaxOf(box.at("a.ts"));
    const [skipped] = box.workspace.skipped();
    expect(source === undefined).toBe(skipped !== undefined);
    return skipped?.reason;
  };
  const packets = (filler: number): Buffer =>
    Buffer.concat(Array.from({ length: 30 }, () => Buffer.from([0x47, ...Array<number>(187).fill(filler)])));

  test.each([
    ["a video", packets(0), /^binary/],
    ["a video that starts with padding", packets(0xff), /^binary/],
    ["noise", Buffer.from(fc.sample(fc.nat(255), { seed: 1, numRuns: 3000, unbiased: true })), /^binary/],
    ["a table too dense to hold as a tree", `x = [${"1,".repeat(MAX_TOKENS / 2)}]`, /^too large: .* words/],
    ["a Qt translation", '<?xml version="1.0"?>\n<TS></TS>', /^XML/],
    ["UTF-16 without a mark", Buffer.from(TEXT.slice(9), "utf16le"), /encoding that TypeScript cannot read/],
    ["a name in Latin-1", Buffer.from("const café = 1;", "latin1"), /encoding that TypeScript cannot read/],
    ["brackets that overflow the parser", `x = ${"[".repeat(100_000)}`, /^nested too deeply/],
    ["a chain that would overflow a walk", `x = 1${" + 1".repeat(MAX_NESTING)}`, /^nested too deeply/],
  ])("%s is skipped with its reason", (_, content, reason) => {
    expect(reasonFor(new Sandbox({ "a.ts": content }))).toMatch(reason);
  });

  test.each([
    ["an empty file", ""],
    ["Latin-1 in a comment", Buffer.from(TEXT, "latin1")],
    ["a control character in a string", 'export const separator = "\0\x01";'],
    ["a long chain", `x = 1${" + 1".repeat(MAX_NESTING - 10)}`],
    ["brackets 400 deep", `x = ${"f({ a: [(".repeat(100)}1${")] })".repeat(100)}`],
    ["merge markers", "<<<<<<< HEAD\nlet a = 1;\n=======\nlet a = 2;\n>>>>>>> other\n"],
  ])("%s is read", (_, content) => {
    expect(reasonFor(new Sandbox({ "a.ts": content }))).toBeUndefined();
  });

  test("a huge file is skipped by its size, and comes back when it shrinks", () => {
    const box = new Sandbox({ "a.ts": "" });
    truncateSync(box.at("a.ts"), MAX_FILE_BYTES * 3);
    expect(reasonFor(box)).toBe("too large: 24 MB, and the limit is 8 MB");
    box.save({ "a.ts": TEXT });
    box.workspace.diskChanged([box.at("a.ts")]);
    expect(reasonFor(box)).toBeUndefined();
  });

  test("a parser that overflowed does not misread the next file", () => {
    const box = new Sandbox({ "a.ts": `(a); ${"[".repeat(100_000)}`, "b.ts": "(a) => 1;" });
    box.workspace.syntaxOf(box.at("a.ts"));
    expect(box.workspace.syntaxOf(box.at("b.ts"))?.statements.map((it) => it.getText())).toEqual(["(a) => 1;"]);
  });
});

test("files that we cannot compile are searched for a name, as a whole word", () => {
  const box = new Sandbox({
    "App.vue": "<script setup>new Mailer()</script>",
    "page.astro": "---\nnew MailerPool()\n---",
    "Form.svelte": Buffer.from("\uFEFF<script>new Mailer()</script>", "utf16le"),
    "node_modules/x/Other.vue": "Mailer",
    "deep.ts": `new Mailer(${"[".repeat(100_000)}`,
    "plain.ts": "new Mailer()",
  });
  box.workspace.syntaxOf(box.at("deep.ts"));
  const mentions = box.workspace.uncompiledFilesMentioning("Mailer").map(({ file }) => file);
  expect(mentions).toEqual(["App.vue", "Form.svelte", "deep.ts"].map((name) => box.at(name)));
});
