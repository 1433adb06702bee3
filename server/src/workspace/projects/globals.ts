import type { FilePath } from "../../syntax/place";
import { memoisedByVersion } from "../files/texts";
import { childOf, isJavaScriptFile, isSourceFile } from "../paths";
import type { Project } from "../view";
import type { Layout } from "./layout";

/** What to add to a program of only some of a project's files, so that it has the same globals as the full project. */
export interface Globals {
  readonly files: readonly FilePath[];
  /** A made-up file that imports the project's packages, since any of them may declare globals or augment another. */
  readonly imports: { readonly file: FilePath; readonly text: string };
}

interface Contribution {
  readonly isGlobal: boolean;
  readonly packages: readonly string[];
}

const AUGMENTS = /\bdeclare\s+(?:global|module)\b|^\/\/\/\s*<reference\s|^export\s+as\s+namespace\b/m;
const IS_MODULE = /^(?:import\s*[\s{*"']|export\b)/m;
const IS_COMMONJS = /\brequire\s*\(|\bexports\b/;

/** Gives a function that finds a project's globals. It scans a file again only when the file's text has changed. */
export function globalsFinder({ texts, resolver, outputs }: Layout): (project: Project) => Globals {
  const contributionOf = memoisedByVersion(texts, (file): Contribution => {
    const text = texts.textOf(file) ?? "";
    const isModule = IS_MODULE.test(text) || (isJavaScriptFile(file) && IS_COMMONJS.test(text));
    const packages = texts.specifiersOf(file).filter((name) => resolver.resolve(file, name).kind === "package");
    return { isGlobal: text !== "" && (!isModule || AUGMENTS.test(text)), packages };
  });

  return ({ directory, rootFiles }) => {
    const files = rootFiles.filter((file) => isSourceFile(file) && !outputs.isBuilt(file));
    const packages = [...new Set(files.flatMap((file) => contributionOf(file).packages))].sort();
    const text = ["// @ts-nocheck", ...packages.map((name) => `import ${JSON.stringify(name)};`), "export {};"].join(
      "\n",
    );
    return {
      files: files.filter((file) => contributionOf(file).isGlobal),
      imports: { file: childOf(directory, "__solid-assist-packages__.d.ts"), text },
    };
  };
}
