import { cpSync, existsSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import ts from "typescript";
import { RULE_DESCRIPTIONS } from "../../src/engine";
import manifest from "../tutorials.json";
import { check, isScript, isUnderlined, placeOf, type Reported } from "./check";
import { checkedOut, git, inTemporaryFolder, type Selection } from "./checkouts";
import { printHeader, printRow, share } from "./table";

const TARGET = 0.8;

interface Checked {
  readonly title: string;
  readonly principle: string;
  readonly label: string;
  readonly findings: readonly Reported[];
}

/** Prints how the examples of each principle fare, and each that fares badly. Tells whether both targets are met. */
export function reportTutorials(selection: Selection): boolean {
  const all = checkedOut(manifest.repositories, selection).flatMap(({ name, folder, examples }) =>
    examples.map(({ paths, principle, label }): Checked => {
      return { title: `${name} ${paths.join(" ")}`, principle, label, findings: checkAlone(folder, paths) };
    }),
  );
  const bad = all.filter((it) => it.label === "bad");
  const good = all.filter((it) => it.label === "good");

  printHeader("Principle", "Bad examples found", "Good examples underlined");
  for (const principle of "SOLID") {
    const isOwn = (example: Checked): boolean => example.principle === principle;
    printCounts(principle, bad.filter(isOwn), good.filter(isOwn));
  }
  printCounts("All", bad, good);
  console.log();
  for (const example of bad.filter((it) => !isFound(it))) printExample("Missed", example);
  for (const example of good.filter(hasUnderline)) printExample("Underlined, though good", example);
  return bad.filter(isFound).length / bad.length >= TARGET && !good.some(hasUnderline);
}

function isFound({ principle, findings }: Checked): boolean {
  const isHintRule = (finding: Reported): boolean =>
    RULE_DESCRIPTIONS.some((it) => it.id === finding.rule && it.severity === "hint");
  return findings.some((it) => it.principle === principle && (isUnderlined(it) || isHintRule(it)));
}

/** An underline of any principle counts against a good example. */
function hasUnderline(example: Checked): boolean {
  return example.findings.some(isUnderlined);
}

function printCounts(title: string, bad: readonly Checked[], good: readonly Checked[]): void {
  printRow(title, share(bad.filter(isFound).length, bad.length), share(good.filter(hasUnderline).length, good.length));
}

function printExample(verdict: string, { title, principle, findings }: Checked): void {
  console.log(`${verdict} (${principle}): ${title}`);
  for (const it of findings) console.log(`  ${placeOf(it)} ${it.severity} ${it.rule}: ${it.message}`);
}

/**
 * Checks an example as a project of its own, with the files that it imports. A tutorial's bad and good examples often
 * declare the same global names, and one would serve as evidence about the other.
 */
function checkAlone(folder: string, paths: readonly string[]): Reported[] {
  const own = git(folder, "ls-files", "-z", "--", ...paths)
    .split("\0")
    .filter(isScript);
  const files = new Set(own.map((file) => join(folder, file)));
  for (const file of files) importsOf(file).forEach((imported) => files.add(imported));
  return inTemporaryFolder((parent) => {
    const project = join(parent, "project");
    for (const file of [...files, join(folder, "package.json")].filter(existsSync)) {
      cpSync(file, join(project, relative(folder, file)));
    }
    return check({ folder: project }, "--hints", "--no-cache", "--", ...own);
  });
}

function importsOf(file: string): string[] {
  const options = { allowJs: true, jsx: ts.JsxEmit.Preserve, moduleResolution: ts.ModuleResolutionKind.Bundler };
  return ts
    .preProcessFile(readFileSync(file, "utf8"), true, true)
    .importedFiles.filter((it) => it.fileName.startsWith("."))
    .flatMap((it) => ts.resolveModuleName(it.fileName, file, options, ts.sys).resolvedModule?.resolvedFileName ?? []);
}
