import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { inRoot, readJson, ROOT } from "./project.mjs";

/** ts-morph's copy of the compiler reaches dist/ without passing through a bundle. */
const COPIED = ["@ts-morph/common", "typescript"];

/** The licences of every package that has code in the given esbuild results. */
export function thirdPartyNotices(results) {
  const bundled = results
    .flatMap((result) => Object.keys(result.metafile.inputs))
    .flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []);
  const directories = [...COPIED.map((name) => inRoot("node_modules", name)), ...bundled.map((d) => resolve(ROOT, d))];
  const notices = [...new Set([...new Set(directories)].map(noticeOf))].sort();
  return ["SOLID Assist includes the following software.", ...notices].join(`\n\n${"=".repeat(80)}\n\n`) + "\n";
}

function noticeOf(directory) {
  const { name, license } = readJson(join(directory, "package.json"));
  const texts = readdirSync(directory)
    .filter((file) => /^(licen[cs]e|notice|third-?party-?notice)/i.test(file))
    .map((file) => readFileSync(join(directory, file), "utf8").replaceAll("\r\n", "\n").trim());
  if (texts.length === 0) throw new Error(`${name} is bundled, but has no licence file to ship with it.`);
  return [`${name} (${license})`, ...texts].join("\n\n");
}
