import { expect, test } from "vitest";
import { indexAmongNames, placeOfImport } from "../src/edits/imports/import-order";
import { Engine, toFilePath } from "../src/engine";
import { ts } from "../src/syntax/compiler";
import { findAll } from "../src/syntax/tree";
import { temporaryDirectory, writeFiles } from "./fixtures/project";

/** `A:./a` is an import of `A`, `type:A:./a` one of a type, and `|` a blank line. The new import starts with `+`. */
test.each([
  "Z:zod B:../b +C:./c D:./d",
  "Z:zod | B:../../b +C:../c | D:./d",
  "+F:node:fs P:node:path | Z:zod | D:./d",
  "F:node:fs | +Y:yaml Z:zod | D:./d",
  "A:./z +B:./m C:./y D:./a",
  "A:./z D:./a C:./y +B:./m",
  "A:./Zebra B:./apple +M:./mango C:./pear",
  "A:./a Z:./z | type:B:./b +type:C:./c type:D:./d",
  "A:./a +C:./c Z:./z | type:B:./b type:D:./d",
  "A:./a type:B:./b +C:./c D:./d",
  "+Y:yaml A:./a",
])("a new import goes where the file's order puts it: %s", (layout) => {
  const items = layout.split(" ");
  const keyOf = (item: string) => {
    const [, type, name = "", specifier = ""] = /^\+?(type:)?(\w+):(.*)/.exec(item) ?? [];
    return { name, specifier, isTypeOnly: type !== undefined };
  };
  const lineOf = (item: string) => {
    const { name, specifier, isTypeOnly } = keyOf(item);
    return item === "|" ? "" : `import ${isTypeOnly ? "type " : ""}{ ${name} } from "${specifier}";`;
  };
  const index = items.findIndex((it) => it.startsWith("+"));
  const lines = items.toSpliced(index, 1).map(lineOf);
  const folder = toFilePath(temporaryDirectory());
  writeFiles(folder, { "package.json": "{}", "src/app/main.ts": lines.join("\n") });
  const { workspace } = Engine.open({ folders: [folder], isTrusted: false, useCache: false });
  const statements = workspace.syntaxOf(`${folder}/src/app/main.ts`)?.statements ?? [];
  const place = placeOfImport(workspace, statements, keyOf(items[index] ?? ""));
  expect(lines.indexOf(place?.statement.getText() ?? "?") + (place?.side === "after" ? 1 : 0)).toBe(index);
});

test("a path of a new kind goes where the neighbours have it", () => {
  const sorted = 'import { A } from "./a";\nimport { Z } from "zod";';
  const folder = toFilePath(temporaryDirectory());
  const files = { "src/one.ts": sorted, "src/two.ts": sorted, "src/main.ts": 'import { Y } from "yaml";' };
  writeFiles(folder, { "package.json": "{}", ...files });
  const { workspace } = Engine.open({ folders: [folder], isTrusted: false, useCache: false });
  const statements = workspace.syntaxOf(`${folder}/src/main.ts`)?.statements ?? [];
  expect(placeOfImport(workspace, statements, { name: "B", specifier: "./b", isTypeOnly: false })?.side).toBe("before");
});

test.each([
  ["apple, pear", 1],
  ["apple, zebra as banana, pear", 2],
  ["apple, banana as zebra, pear", Infinity],
])("among { %s }, `quince as mango` goes at %d", (names, index) => {
  const source = ts.createSourceFile("a.ts", `import { ${names} } from "a";`, ts.ScriptTarget.Latest, true);
  expect(indexAmongNames(findAll(source, ts.isImportSpecifier), "quince", false, "mango")).toBe(index);
});

test.each([
  ["apple, Cherry", "Banana", 1],
  ["Cherry, apple", "Banana", 0],
  ["pear, type Apple", "type Banana", Infinity],
  ["b, c, a", "aa", Infinity],
])("among { %s }, %s goes at %d", (names, added, index) => {
  const source = ts.createSourceFile("a.ts", `import { ${names} } from "a";`, ts.ScriptTarget.Latest, true);
  const elements = findAll(source, ts.isImportSpecifier);
  expect(indexAmongNames(elements, added.replace("type ", ""), added.startsWith("type "))).toBe(index);
});
