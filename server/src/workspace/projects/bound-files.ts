import { getLibFiles } from "@ts-morph/common";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { parse } from "../files/parsing";
import { lazy } from "../memo";
import { isInNodeModules } from "../paths";

/** The folder in which programs find the bundled `lib.*.d.ts` files. It does not exist on disk. */
export const LIBRARY_FOLDER: FilePath = "/node_modules/typescript/lib";

const libraries = lazy(
  () => new Map(getLibFiles().map(({ fileName, text }) => [`${LIBRARY_FOLDER}/${fileName}`, text])),
);

export function libraryText(file: FilePath): string | undefined {
  return file.startsWith(LIBRARY_FOLDER) ? libraries().get(file) : undefined;
}

/** A cache of the syntax trees in programs. Each is bound once, and reused by later programs while its text stays. */
export class BoundFiles {
  private readonly trees = new Map<string, ts.SourceFile>();
  private readonly registry = ts.createDocumentRegistry();

  /** A key that is equal for two sets of options if they parse and bind a file in the same way. */
  keyOf(options: ts.CompilerOptions): string {
    return this.registry.getKeyForCompilationSettings({ ...options, pathsBasePath: undefined });
  }

  /** `optionsKey` comes from `keyOf`: projects with different options need separate trees of the same file. */
  treeOf(
    file: FilePath,
    text: string,
    optionsKey: string,
    options: ts.CreateSourceFileOptions,
  ): ts.SourceFile | undefined {
    const key = `${file}|${options.impliedNodeFormat}|${optionsKey}`;
    const known = this.trees.get(key);
    if (known?.text === text) return known;
    const tree = parseForProgram(file, text, options);
    if (tree) this.trees.set(key, tree);
    return tree;
  }
}

export function parseForProgram(
  file: FilePath,
  text: string,
  options: ts.CreateSourceFileOptions,
): ts.SourceFile | undefined {
  if (!isInNodeModules(file)) return parse(file, text, options);
  // Dependencies are mostly comments, and are never edited. The binder sets their parent pointers.
  return ts.createSourceFile(file, text, { ...options, jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo });
}
