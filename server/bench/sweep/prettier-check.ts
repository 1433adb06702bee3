// Judges the formatting of an edit with the `prettier` package and its own reading of the project's settings.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type * as Prettier from "prettier";
import type { FilePath } from "../../src/engine";
import type { Subject } from "../open";
import type { Changes } from "./judge";

export interface PrettierVerdict {
  /** Whether any of the files passed Prettier before the edit. */
  readonly passedBefore: boolean;
  /** Those of them that fail it now. */
  readonly failing: readonly FilePath[];
}

/** A new file has to pass if the file in which the refactoring started did. */
export async function judgeFormatting(subject: Subject, changes: Changes, origin: FilePath): Promise<PrettierVerdict> {
  const verdict = { passedBefore: false, failing: [] as FilePath[] };
  for (const { file, before, after } of changes) {
    const [sample, text] = before === undefined ? [origin, readFileSync(origin, "utf8")] : [file, before];
    if (!(await passes(subject, sample, text))) continue;
    verdict.passedBefore = true;
    if ((await passes(subject, file, after)) === false) verdict.failing.push(file);
  }
  return verdict;
}

/**
 * Undefined where the project's Prettier does not check the file. A config that is code, and plugins, are run only
 * where the project's own Prettier is installed, since they need its dependencies.
 */
async function passes({ folder }: Subject, file: FilePath, text: string): Promise<boolean | undefined> {
  const prettier = prettierOf(folder);
  // Prettier 2 runs a config in order to find it, and version 3 does not.
  const config = await (createRequire(__filename)("prettier") as typeof Prettier).resolveConfigFile(file);
  if (config === null || (!hasOwnPrettier(folder) && /\.[cm]?[jt]s$/.test(config))) return undefined;
  const ignorePath = join(folder, ".prettierignore");
  if ((await prettier.getFileInfo(file, { ignorePath, resolveConfig: false })).ignored) return undefined;
  const options = await prettier.resolveConfig(file, { editorconfig: true });
  // Prettier would look for a plugin from the working directory.
  const plugins = (hasOwnPrettier(folder) ? (options?.plugins ?? []) : []).map((it) =>
    typeof it === "string" ? createRequire(config).resolve(it) : it,
  );
  return prettier.check(text, { ...options, plugins, filepath: file });
}

function hasOwnPrettier(folder: FilePath): boolean {
  return existsSync(join(folder, "node_modules", "prettier"));
}

/** The version that the project has installed is the one that its CI runs. Without one, ours of that major version does. */
function prettierOf(folder: FilePath): typeof Prettier {
  const manifest = join(folder, "package.json");
  const isInstalled = hasOwnPrettier(folder);
  const isOld = !isInstalled && existsSync(manifest) && /"prettier": "\W*2\./.test(readFileSync(manifest, "utf8"));
  return createRequire(isInstalled ? manifest : __filename)(isOld ? "prettier-2" : "prettier") as typeof Prettier;
}
