// The texts in which a path or a name may stand for code: the files that we do not compile, and the strings of the others.
import { derived } from "../../facts/store/memo";
import { ts } from "../../syntax/compiler";
import type { Place } from "../../syntax/place";
import { nodeAt } from "../../syntax/tree";
import { wordSearchOver } from "../../syntax/word-search";
import type { UncompiledFile } from "../../workspace/view";
import type { Compilation } from "../compilation";

/** Remembered, because the folders are listed and the files read anew each time. */
export const uncompiledTextsOf = derived(({ workspace }: Compilation) => workspace.uncompiledFiles());

export const searchedTextsOf = derived((code: Compilation): readonly UncompiledFile[] => [
  ...uncompiledTextsOf(code),
  ...code.workspace.files().map((file) => ({ file, text: code.workspace.textOf(file) ?? "" })),
]);

/** The searched texts that may have the word. */
export function textsWith(code: Compilation, word: string): readonly UncompiledFile[] {
  return searchIn(code)(word);
}

const searchIn = derived((code: Compilation) => wordSearchOver(searchedTextsOf(code)));

/** The string, or the part of a template literal, that holds the place. */
export function stringAt({ program, workspace }: Compilation, { file, start }: Place): ts.Node | undefined {
  const source = program.getSourceFile(file) ?? workspace.syntaxOf(file);
  const node = source && nodeAt(source, start);
  const isString = node !== undefined && (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node));
  return isString && node.getStart(source) <= start ? node : undefined;
}
