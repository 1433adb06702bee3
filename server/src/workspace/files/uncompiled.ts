import type { FilePath } from "../../syntax/place";
import { MAX_DEPENDENCY_BYTES } from "./limits";
import { textOnDisk } from "./reading";
import type { Texts } from "./texts";
import type { UncompiledFile } from "../view";

/** The files in which the name stands as a whole word. */
export function filesMentioning(name: string, files: readonly FilePath[], texts: Texts): readonly UncompiledFile[] {
  const escaped = name.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const word = new RegExp(`(?<![\\p{ID_Continue}$])${escaped}(?![\\p{ID_Continue}$])`, "u");
  return files.flatMap((file) => {
    const text = freshTextOf(file, texts);
    return text?.includes(name) && word.test(text) ? { file, text } : [];
  });
}

/** Editors do not report changes to files that we do not compile, so they are read anew. */
export function freshTextOf(file: FilePath, texts: Texts): string | undefined {
  return texts.isOpen(file) ? texts.textOf(file) : textOnDisk(file, MAX_DEPENDENCY_BYTES);
}
