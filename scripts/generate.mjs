// npm run generate: writes what derives from the list of rules, namely each rule's setting in package.json and the
// schema of solid-assist.json. With --check it writes nothing, and fails if either is out of date.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { relative } from "node:path";
import { build } from "esbuild";
import { format, resolveConfig } from "prettier";
import { configSchema, ruleSettings } from "./lib/rule-options.mjs";
import { inRoot, readJson, ROOT } from "./lib/project.mjs";

async function loadRules() {
  const outfile = inRoot("out", "rules.js");
  const entryPoints = [inRoot("server", "src", "engine", "finding.ts")];
  await build({ entryPoints, outfile, bundle: true, platform: "node", packages: "external", logLevel: "warning" });
  const { RULE_DESCRIPTIONS, PRINCIPLE_NAMES } = createRequire(import.meta.url)(outfile);
  return RULE_DESCRIPTIONS.map((rule) => ({ ...rule, principle: PRINCIPLE_NAMES[rule.principle] }));
}

function manifestWith(rules) {
  const manifest = readJson(inRoot("package.json"));
  manifest.contributes.configuration.find(({ title }) => title === "Rules").properties = ruleSettings(rules);
  return manifest;
}

const rules = await loadRules();
const generated = [
  [inRoot("package.json"), manifestWith(rules)],
  [inRoot("schemas", "solid-assist.schema.json"), configSchema(rules)],
];
for (const [filepath, value] of generated) {
  const text = await format(JSON.stringify(value, undefined, 2), { ...(await resolveConfig(filepath)), filepath });
  if (!process.argv.includes("--check")) {
    writeFileSync(filepath, text);
  } else if (readFileSync(filepath, "utf8") !== text) {
    console.error(`${relative(ROOT, filepath)} is out of date. Run: npm run generate`);
    process.exitCode = 1;
  }
}
