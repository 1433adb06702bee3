import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { basename, join } from "node:path";
import manifest from "./corpus.json";

/** A model-labelled place that a rule must find, if only as a hint (`found`), or must not underline (`quiet`). */
export interface Landmark {
  readonly at: string;
  readonly rule: string;
  readonly expect: string;
}

export interface CorpusPackage {
  readonly name: string;
  readonly package: string;
  readonly extras: readonly string[];
  readonly compilerOptions: object;
  /** Replace the options that TypeScript 7 has removed. */
  readonly nativeFlags?: readonly string[];
  readonly include?: readonly string[];
  readonly landmarks: readonly Landmark[];
}

export const CORPUS: readonly CorpusPackage[] = manifest.packages;

export const CORPUS_FOLDER = process.env.SOLID_ASSIST_CORPUS ?? join(homedir(), ".cache", "solid-assist-corpus");
const UNWANTED_FIELDS = "devDependencies scripts peerDependencies peerDependenciesMeta optionalDependencies workspaces";

/** The folder of an installed package. Installs it first if need be, and runs none of its code. */
export function installed(entry: CorpusPackage): string {
  const folder = join(CORPUS_FOLDER, entry.name);
  if (existsSync(folder)) return folder;
  // Built aside and renamed, so that an interrupted install is never taken for a whole one.
  const partial = `${folder}.partial`;
  rmSync(partial, { recursive: true, force: true });
  mkdirSync(partial, { recursive: true });
  const run = (command: string, ...args: string[]): string =>
    execFileSync(command, args, { cwd: partial, encoding: "utf8", stdio: "pipe", maxBuffer: Infinity }).trim();

  const archive = run("npm", "pack", entry.package, "--ignore-scripts", "--silent");
  run("tar", "xzf", archive, "--strip-components=1");
  rmSync(join(partial, archive));
  replaceTsconfigs(partial, entry);
  run("npm", "pkg", "delete", ...UNWANTED_FIELDS.split(" "));
  run("npm", "install", "--ignore-scripts", "--legacy-peer-deps", "--no-audit", "--no-fund", "-E", ...entry.extras);
  writeFileSync(join(partial, ".gitignore"), "node_modules\n");
  run("git", "init", "--quiet");
  run("git", "add", "--all");
  run("git", "-c", "user.name=corpus", "-c", "user.email=corpus@localhost", "commit", "--quiet", "-m", entry.package);
  renameSync(partial, folder);
  return folder;
}

function replaceTsconfigs(folder: string, entry: CorpusPackage): void {
  for (const file of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    if (/^tsconfig.*\.json$/.test(basename(file))) rmSync(join(folder, file));
  }
  const { base } = manifest;
  const compilerOptions = { ...base.compilerOptions, ...entry.compilerOptions };
  const tsconfig = { ...base, compilerOptions, include: entry.include ?? base.include };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(tsconfig, undefined, 2));
}
