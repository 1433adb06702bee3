import { truncateSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decode, encode } from "../../src/workspace/files/encoding";
import { MAX_FILE_BYTES, MAX_NESTING, MAX_TOKENS } from "../../src/workspace/files/limits";
import { Sandbox } from "./sandbox";

const TEXT = "// café\r\nexport const a = 1;\n";

describe("encodings", () => {
  test.each([
    ["UTF-8", Buffer.from(TEXT)],
    ["UTF-8 with a mark", Buffer.from(`\uFEFF${TEXT}`)],
    ["UTF-16LE", Buffer.from(`\uFEFF${TEXT}`, "utf16le")],
    ["UTF-16BE", Buffer.from(`\uFEFF${TEXT}`, "utf16le").swap16()],
    ["UTF-16LE without a mark", Buffer.from(TEXT, "utf16le")],
    ["UTF-16BE without a mark", Buffer.from(TEXT, "utf16le").swap16()],
    ["Latin-1", Buffer.from(TEXT, "latin1")],
  ])("%s is read with its line ends as they are", (_, bytes) => {
    const box = new Sandbox({ "a.ts": bytes });
    expect(box.workspace.textOf(box.at("a.ts"))).toBe(TEXT);
  });

  test.each([
    ["Shift JIS, with a backslash as a second byte", "88ea9797955c", "一覧表"],
    ["Shift JIS, with a backtick as a second byte", "836083468362834e", "チェック"],
    ["EUC-JP", "c0c1b5e1a4b9a4eb", "請求する"],
    ["EUC-KR", "c3bbb1b8bcad", "청구서"],
    ["GBK", "d2bbb0e3b7a2c6b1", "一般发票"],
    ["Windows-1252, with an accent before a backslash", "636166e95c6e", "café\\n"],
    ["Windows-1252, with accents in a row", "61e7e36f", "ação"],
  ])("%s is told from the others", (_, hex, text) => {
    const bytes = Buffer.concat([Buffer.from('f("'), Buffer.from(hex, "hex"), Buffer.from('");\r\n')]);
    expect(decode(bytes)).toMatchObject({ text: `f("${text}");\r\n` });
  });

  test("legacy punctuation is read as an editor shows it", () => {
    expect(decode(Buffer.from([0x93, 0x80, 0x94]))).toMatchObject({ text: "“€”" });
  });

  test("whatever can be read is written back byte for byte", () => {
    const marks = fc.constantFrom<number[]>([], [0xef, 0xbb, 0xbf], [0xff, 0xfe], [0xfe, 0xff]);
    const property = fc.property(marks, fc.uint8Array({ maxLength: 24 }), (mark, body) => {
      const bytes = Buffer.from([...mark, ...body]);
      const decoded = decode(bytes);
      fc.pre("text" in decoded);
      expect(encode(decoded.text, decoded.encoding)).toEqual(bytes);
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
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
    ["cut-off UTF-16", Buffer.from([0xff, 0xfe, 0x61, 0, 0x62]), /^damaged/],
    ["brackets that overflow the parser", `x = ${"[".repeat(100_000)}`, /^nested too deeply/],
    ["a chain that would overflow a walk", `x = 1${" + 1".repeat(MAX_NESTING)}`, /^nested too deeply/],
  ])("%s is skipped with its reason", (_, content, reason) => {
    expect(reasonFor(new Sandbox({ "a.ts": content }))).toMatch(reason);
  });

  test.each([
    ["an empty file", ""],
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
