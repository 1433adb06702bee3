import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Report } from "../../src/cli/report";
import { CORPUS_FOLDER } from "../corpus";
import manifest from "../releases.json";
import { runNode } from "../speed/measure";
import { OUR_COMMAND } from "../speed/tools";
import { compilesWith } from "./judge";

export const RELEASE_SETS = ["measured", "tuning"] as const;
export type ReleaseSet = (typeof RELEASE_SETS)[number];

interface ReleasePair {
  readonly name: string;
  readonly old: string;
  readonly new: string;
  /** For a major release: the model-labelled breaks of types in its changelog, each with a pattern for "subject: message". */
  readonly listed?: readonly { readonly change: string; readonly finding: string }[];
}

const FOLDER = join(CORPUS_FOLDER, "releases");
const TARGET_RECALL = 0.8;

export function reportReleases(set: ReleaseSet, names: readonly string[]): boolean {
  const pairs: readonly ReleasePair[] = manifest[set].filter(({ name }) => names.length === 0 || names.includes(name));
  const total = { findings: 0, witnesses: 0, holding: 0, againstItself: 0, listed: 0, found: 0 };
  const notes: string[] = [];
  installNodeTypes();
  console.log(
    "| Package | Versions | Findings | Witnesses that hold | Listed breaks found |\n| --- | --- | --- | --- | --- |",
  );
  for (const { name, old, new: next, listed = [] } of pairs) {
    const [before, after] = [unpacked(name, old), unpacked(name, next)];
    const findings = compared(before, after);
    const witnesses = findings.flatMap(({ witness }) => witness ?? []);
    const options = { types: ["node"], typeRoots: [join(FOLDER, "node_modules", "@types")] };
    const [withOld, withNew] = [before, after].map((folder) => compilesWith(folder, name, witnesses, options));
    const failing = witnesses.filter((_, index) => withOld?.[index] !== true || withNew?.[index] !== false);
    const missed = listed.filter(
      ({ finding }) => !findings.some((it) => new RegExp(finding).test(`${it.subject}: ${it.message}`)),
    );
    const [holding, found] = [witnesses.length - failing.length, listed.length - missed.length];
    total.findings += findings.length;
    total.witnesses += witnesses.length;
    total.holding += holding;
    total.againstItself += compared(after, after).length;
    total.listed += listed.length;
    total.found += found;
    notes.push(...failing.map((code) => `A witness for ${name} does not hold:\n${code}`));
    notes.push(...missed.map(({ change }) => `Missed in ${name}: ${change}`));
    const recall = listed.length > 0 ? `${found} of ${listed.length}` : "";
    console.log(`| ${name} | ${old} to ${next} | ${findings.length} | ${holding} of ${witnesses.length} | ${recall} |`);
  }
  console.log(
    `| All | | ${total.findings} | ${total.holding} of ${total.witnesses} | ${total.found} of ${total.listed} |\n`,
  );
  console.log([...notes, `Findings of a version against itself: ${total.againstItself}`].join("\n"));
  return total.holding === total.witnesses && total.againstItself === 0 && total.found >= total.listed * TARGET_RECALL;
}

function compared(before: string, after: string): Report["findings"] {
  return (JSON.parse(runNode([OUR_COMMAND, "compare", before, after, "--format", "json"], FOLDER).output) as Report)
    .findings;
}

/** Many declaration files use Node's types, which a client would have installed. Other dependencies are left out. */
function installNodeTypes(): void {
  for (const name of ["@types/node", "undici-types"]) {
    const target = join(FOLDER, "node_modules", name);
    if (!existsSync(target)) cpSync(join(OUR_COMMAND, "..", "..", "node_modules", name), target, { recursive: true });
  }
}

/** The folder of a release. Fetches it first if need be, and runs none of its code. */
function unpacked(name: string, version: string): string {
  const folder = join(FOLDER, `${name}@${version}`);
  if (existsSync(folder)) return folder;
  const partial = `${folder}.partial`;
  rmSync(partial, { recursive: true, force: true });
  mkdirSync(partial, { recursive: true });
  const run = (command: string, ...args: string[]): string =>
    execFileSync(command, args, { cwd: partial, encoding: "utf8" }).trim();
  const archive = run("npm", "pack", `${name}@${version}`, "--ignore-scripts", "--silent");
  run("tar", "xzf", archive, "--strip-components=1");
  rmSync(join(partial, archive));
  renameSync(partial, folder);
  return folder;
}
