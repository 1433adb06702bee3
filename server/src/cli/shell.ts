// Paths in commands that the user may paste into a shell.
import { readdirSync } from "node:fs";
import { type FilePath, toFilePath } from "../engine";

const IS_WINDOWS = process.platform === "win32";
/** What cmd or PowerShell acts on between double quotes. No way of quoting these is right in both. */
const EXPANDED_ON_WINDOWS = /[$%!`\u201c-\u201e]/g;

/** On Windows, where no name can hold a `?`, that stands for each character that a shell would act on. */
export function shellWord(word: string): string {
  if (IS_WINDOWS) return /^[\w:./-]+$/.test(word) ? word : `"${word.replace(EXPANDED_ON_WINDOWS, "?")}"`;
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  return /["$`\\!]/.test(word) ? `'${word.replaceAll("'", String.raw`'\''`)}'` : `"${word}"`;
}

/** The path that `shellWord` was given. It stays as it is unless exactly one file fits. */
export function pathFromShell(given: string, cwd: FilePath): string {
  if (!IS_WINDOWS || !given.includes("?")) return given;
  const namesIn = (folder: FilePath, word: string): string[] =>
    word.includes("?") ? readdirSync(folder).filter((it) => it.replace(EXPANDED_ON_WINDOWS, "?") === word) : [word];
  const [only, other] = given
    .split("/")
    .reduce<string[]>(
      (paths, word) => paths.flatMap((path) => namesIn(path, word).map((it) => toFilePath(it, path))),
      [cwd],
    );
  return only !== undefined && other === undefined ? only : given;
}
