import { getLibFiles } from "@ts-morph/common";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { lazy } from "../memo";
import { parse } from "../files/parsing";
import { isInNodeModules } from "../paths";

/** The folder in which programs find the bundled `lib.*.d.ts` files. It does not exist on disk. */
export const LIBRARY_FOLDER: FilePath = "/node_modules/typescript/lib";

const libraries = lazy(
  () => new Map(getLibFiles().map(({ fileName, text }) => [`${LIBRARY_FOLDER}/${fileName}`, text])),
);

export function libraryText(file: FilePath): string | undefined {
  return file.startsWith(LIBRARY_FOLDER) ? libraries().get(file) : undefined;
}

/** Trees for programs. The checker binds each one once, and every later program with the same text shares that work. */
export class BoundFiles {
  private readonly trees = new Map<string, ts.SourceFile>();
  private readonly registry = ts.createDocumentRegistry();

  /** The same for options under which a file is parsed and bound in the same way. */
  keyOf(options: ts.CompilerOptions): string {
    return this.registry.getKeyForCompilationSettings({ ...options, pathsBasePath: undefined });
  }

  /** `slot` keeps apart the trees of one file that must live side by side. */
  treeOf(file: FilePath, text: string, slot: string, options: ts.CreateSourceFileOptions): ts.SourceFile | undefined {
    const key = `${file}|${options.impliedNodeFormat}|${slot}`;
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
