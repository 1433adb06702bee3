import { expect, test } from "vitest";
import { dirname, extensionOf, isInside, join, relative, toFilePath } from "../../src/workspace/paths";

test.each([
  ["C:\\Users\\Ada\\a.ts", "c:/Users/Ada/a.ts"],
  ["/C:/Users/Ada/a.ts", "c:/Users/Ada/a.ts"],
  ["c:", "c:/"],
  ["//server/share/a.ts", "//server/share/a.ts"],
  ["/a//b/../c/./", "/a/c"],
  ["../x #1/100%.ts", "/base/x #1/100%.ts"],
])("%s is normalised to %s", (given, expected) => {
  expect(toFilePath(given, "/base/dir")).toBe(expected);
});

test("nothing leads above a root", () => {
  expect([dirname("/a"), dirname("/"), dirname("c:/a"), dirname("c:/")]).toEqual(["/", "/", "c:/", "c:/"]);
  expect(join("c:/a", "../../b")).toBe("c:/b");
});

test("relative paths", () => {
  expect(relative("/a/b", "/a/c/d.ts")).toBe("../c/d.ts");
  expect(relative("c:/", "c:/a.ts")).toBe("a.ts");
  expect(relative("/a", "/a")).toBe("");
  expect(relative("c:/a", "d:/b.ts")).toBe("d:/b.ts");
});

test("a folder does not hold those that merely start with its name", () => {
  expect([isInside("/app", "/app/a.ts"), isInside("/app", "/app2/a.ts")]).toEqual([true, false]);
});

test("extensions", () => {
  expect(["/a.d.mts", "/a.test.tsx", "/a.b/c", "/.gitignore"].map(extensionOf)).toEqual([".d.mts", ".tsx", "", ""]);
});
