import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import schema from "../../schemas/solid-assist.schema.json";
import { RULE_DESCRIPTIONS } from "../src/engine";
import { parseConfigFile } from "../src/workspace/config/config-file";
import { ROOT } from "./fixtures/project";

const validate = new Ajv({ strict: false }).compile(schema);

test("the rules' settings and the config's schema are current", () => {
  const { status, stderr } = spawnSync(process.execPath, [join(ROOT, "scripts", "generate.mjs"), "--check"]);
  expect({ status, stderr: String(stderr) }).toEqual({ status: 0, stderr: "" });
});

test.for<[string, object, boolean]>([
  ["every rule", { rules: Object.fromEntries(RULE_DESCRIPTIONS.map(({ id }) => [id, "off"])) }, true],
  [
    "every list",
    { ignore: ["a"], volatile: ["B"], stable: ["C"], compositionRoots: ["d/**"], baseline: "e.json" },
    true,
  ],
  ["layers", { $schema: "x", layers: [{ name: "domain", paths: ["src/domain/**"] }] }, true],
  ["an unknown rule", { rules: { nonsense: "off" } }, false],
  ["an unknown severity", { rules: { "unused-ignore": "loud" } }, false],
  ["an unknown key", { ignored: [] }, false],
  ["a layer without paths", { layers: [{ name: "domain", paths: [] }] }, false],
])("the schema and the config's reader agree on %s", ([, config, isValid]) => {
  const ids = RULE_DESCRIPTIONS.map(({ id }) => id);
  expect([validate(config), parseConfigFile(JSON.stringify(config), ids).mistakes.length === 0]).toEqual([
    isValid,
    isValid,
  ]);
});
