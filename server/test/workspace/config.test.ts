import { describe, expect, test } from "vitest";
import { Sandbox, type Tree } from "./sandbox";

const FILES = { "src/domain/order.ts": "", "src/infra/db.ts": "", "src/(admin)/[id]/page.ts": "" };
const withConfig = (config: Tree[string], more: Tree = {}): Sandbox =>
  new Sandbox({ ...FILES, "solid-assist.json": config, ...more });

test.each([
  ["comments and trailing commas", '// ours\n{ "rules": { /* loud */ "type-switch": "off", }, }'],
  ["a byte-order mark", '\uFEFF{ "rules": { "type-switch": "off" } }'],
  ["UTF-16", Buffer.from('\uFEFF{ "rules": { "type-switch": "off" } }\r\n', "utf16le").swap16()],
  ["a legacy code page", Buffer.from('{ "rules": { "type-switch": "off" } } // é', "latin1")],
])("a config may have %s", (_, config) => {
  const box = withConfig(config);
  expect(box.workspace.configOf(box.at("src/infra/db.ts")).rules).toEqual({ "type-switch": "off" });
  expect(box.problems()).toEqual([]);
});

test("the nearest config applies alone, over the editor's settings", () => {
  const nested = { "src/infra/solid-assist.json": { rules: { "type-switch": "hint" }, baseline: "../known.json" } };
  const box = withConfig({ rules: { "volatile-new": "error" } }, nested);
  box.workspace.setSettings({ rules: { "type-switch": "off", "volatile-new": "warning" } });
  expect(box.workspace.configOf(box.at("src/domain/order.ts")).rules).toEqual({
    "type-switch": "off",
    "volatile-new": "error",
  });
  expect(box.workspace.configOf(box.at("src/infra/db.ts"))).toMatchObject({
    rules: { "type-switch": "hint", "volatile-new": "warning" },
    baseline: box.at("src/known.json"),
  });
});

test.each([
  [["src/infra/**"], ["src/infra/db.ts"]],
  [["./src/infra/"], ["src/infra/db.ts"]],
  [["src\\infra"], ["src/infra/db.ts"]],
  [["**/infra/*"], ["src/infra/db.ts"]],
  [["src/(admin)/[id]/**"], ["src/(admin)/[id]/page.ts"]],
  [["*.ts", "!src/{domain,infra}/**"], ["src/(admin)/[id]/page.ts"]],
  [["!", "src/[", "{"], []],
])("ignore %j takes out %j", (ignore, expected) => {
  const roles = Object.entries(withConfig({ ignore }).roles());
  expect(roles.filter(([, role]) => role === "ignored").map(([name]) => name)).toEqual(expected);
});

test("a glob matches an accent however it is composed", () => {
  const box = new Sandbox({ "solid-assist.json": { ignore: ["e\u0301", "à"] }, "é/a.ts": "", "a\u0300/b.ts": "" });
  expect(Object.values(box.roles())).toEqual(["ignored", "ignored"]);
});

test("volatile and stable take names, packages and paths, and a name is the most specific", () => {
  const box = withConfig({ volatile: ["Legacy*", "@acme/sdk", "Db", "src/domain"], stable: ["Clock", "src/infra/**"] });
  const config = box.workspace.configOf(box.at("src/infra/db.ts"));
  const identities = [
    { name: "LegacyBilling" },
    { name: "Client", packageName: "@acme/sdk" },
    { name: "Clock", packageName: "@acme/sdk" },
    { name: "Db", file: box.at("src/infra/db.ts") },
    { name: "Pool", file: box.at("src/infra/db.ts") },
    { name: "Order", file: box.at("src/domain/order.ts") },
    { name: "Other", file: box.at("other.ts") },
  ];
  expect(identities.map((identity) => config.stabilityOf(identity)).join()).toBe(
    "volatile,volatile,stable,volatile,stable,volatile,",
  );
});

describe("layers", () => {
  const domain = { name: "domain", paths: ["src/domain/**/*.ts"] };

  test("are numbered from the inside", () => {
    const box = withConfig({
      layers: [domain, { name: "infra", paths: ["src/infra"] }],
      compositionRoots: ["main.ts"],
    });
    const config = box.workspace.configOf(box.at("main.ts"));
    expect(config.layerOf(box.at("src/domain/new.ts"))).toMatchObject({
      name: "domain",
      depth: 0,
    });
    expect(config.layerOf(box.at("src/infra/db.ts"))?.depth).toBe(1);
    expect(config.layerOf(box.at("main.ts"))).toBeUndefined();
    expect(config.isCompositionRoot(box.at("main.ts"))).toBe(true);
    expect(box.problems()).toEqual([expect.stringContaining('"main.ts" of "compositionRoots" matches no file')]);
  });

  test("that match nothing or overlap are named", () => {
    expect(withConfig({ layers: [domain, { name: "rest", paths: ["src/**", "lib/**"] }] }).problems()).toEqual([
      'warning solid-assist.json: The glob "lib/**" of layer "rest" matches no file.',
      'warning solid-assist.json: src/domain/order.ts is in two layers, "domain" and "rest". The inner one counts.',
    ]);
  });

  test("an isolate that does not name several folders is a warning", () => {
    const problemsWith = (isolate: string) => withConfig({ layers: [{ ...domain, isolate }] }).problems();
    expect(problemsWith("src/features/*")).toEqual([expect.stringContaining("matches no folder")]);
    expect(problemsWith("src/domain")).toEqual([expect.stringContaining("matches only one folder")]);
    expect(problemsWith("src/*")).toEqual([]);
  });
});

test.each([
  ['{ "rules": { "type-swich": "off" } }', '"type-swich"', 'Unknown rule "type-swich". Did you mean "type-switch"?'],
  ['{ "rules": { "__proto__": "off" } }', '"__proto__"', "Use one of: type-switch, volatile-new."],
  ['{ "rules": { "type-switch": "warn" } }', '"warn"', 'Did you mean "warning"?'],
  ['{ "rules": { "type-switch": 0 } }', "0", "Use one of: off, hint, info, warning, error."],
  ['{ "ignores": [] }', '"ignores"', 'Unknown key "ignores". Did you mean "ignore"?'],
  ['{ "ignore": "dist" }', '"dist"', '"ignore" must be a list'],
  ['{ "stable": [""] }', '""', "must be a string that is not empty"],
  ['{ "ignore": [], "ignore": [] }', '"ignore"', "is given twice"],
  ['{ "layers": [{ "name": "a" }] }', '{ "name": "a" }', 'A layer needs a "name" and at least one glob'],
  ['{ "ignore": [] "stable": [] }', '"stable"', "Not valid JSON: comma expected."],
  ["[]", "[]", "The config must be an object"],
])("%s is a fatal problem at %s", (config, marked, message) => {
  const problems = withConfig(config).workspace.problems();
  expect(problems).toMatchObject([{ isFatal: true, message: expect.stringContaining(message) }]);
  expect(config.slice(problems[0]?.span?.start, problems[0]?.span?.end)).toBe(marked);
});

test("a config that is not text, or is nested without end, is named", () => {
  expect(withConfig(Buffer.alloc(100)).problems()).toEqual([expect.stringMatching(/^fatal .*Not valid JSON/)]);
  expect(withConfig("[".repeat(100_000)).problems()).toEqual([expect.stringMatching(/^fatal .*nested too deeply/)]);
});

test("a mistake in the editor's settings is only a warning, and the rest of them apply", () => {
  const box = new Sandbox(FILES, { settings: { rules: { nonsense: "off", "type-switch": "off" }, ignore: null } });
  expect(box.problems()).toEqual([expect.stringMatching(/^warning : In the editor's settings: Unknown rule/)]);
  expect(box.workspace.configOf(box.at("a.ts")).rules).toEqual({ "type-switch": "off" });
});

test("a glob of any list that matches no file is named, but not a class, a package or a glob of files that are not analysed", () => {
  const box = new Sandbox({
    "solid-assist.json": {
      ignore: ["src/old/**", "dist", "*.vue", "**/node_modules/**", "!src/keep.ts"],
      volatile: ["Legacy*", "@acme/*", "pg", "src/gateways/**"],
      stable: ["src/a.ts", "*.pb.ts"],
      compositionRoots: ["main.ts"],
    },
    "src/a.ts": "",
    "src/App.vue": "",
    "dist/a.js": "",
  });
  expect(box.problems().map((problem) => /^warning .* glob (.*) matches no file/.exec(problem)?.[1])).toEqual([
    '"src/old/**" of "ignore"',
    '"!src/keep.ts" of "ignore"',
    '"src/gateways/**" of "volatile"',
    '"*.pb.ts" of "stable"',
    '"main.ts" of "compositionRoots"',
  ]);
});
