// npm run generate: writes what derives from the lists of rules and refactorings: the settings in package.json, the
// schema of solid-assist.json and the manual's index. With --check it writes nothing, and fails if one is out of date.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { relative } from "node:path";
import { build } from "esbuild";
import { format, resolveConfig } from "prettier";
import { cataloguePage } from "./lib/catalogue.mjs";
import { configSchema, ruleSettings } from "./lib/rule-options.mjs";
import { inRoot, readJson, ROOT } from "./lib/project.mjs";

async function loadLists() {
  const outfile = inRoot("out", "rules.js");
  const entryPoints = [inRoot("server", "src", "engine", "index.ts")];
  await build({ entryPoints, outfile, bundle: true, platform: "node", packages: "external", logLevel: "warning" });
  const { RULE_DESCRIPTIONS, PRINCIPLE_NAMES, REFACTORINGS } = createRequire(import.meta.url)(outfile);
  const rules = RULE_DESCRIPTIONS.map((rule) => ({ ...rule, principle: PRINCIPLE_NAMES[rule.principle] }));
  return { rules, refactorings: REFACTORINGS };
}

function manifestWith(rules) {
  const manifest = readJson(inRoot("package.json"));
  manifest.contributes.configuration.find(({ title }) => title === "Rules").properties = ruleSettings(rules);
  return manifest;
}

const { rules, refactorings } = await loadLists();
const generated = [
  [inRoot("package.json"), manifestWith(rules)],
  [inRoot("schemas", "solid-assist.schema.json"), configSchema(rules)],
  [inRoot("docs", "catalogue.md"), cataloguePage(rules, refactorings)],
];
for (const [filepath, value] of generated) {
  const options = { ...(await resolveConfig(filepath)), filepath };
  const text = typeof value === "string" ? value : await format(JSON.stringify(value, undefined, 2), options);
  if (!process.argv.includes("--check")) {
    writeFileSync(filepath, text);
  } else if (readFileSync(filepath, "utf8") !== text) {
    console.error(`${relative(ROOT, filepath)} is out of date. Run: npm run generate`);
    process.exitCode = 1;
  }
}
