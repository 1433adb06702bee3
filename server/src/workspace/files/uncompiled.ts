import type { FilePath } from "../../syntax/place";
import { TOOL_FOLDERS } from "../../vocabulary/frameworks";
import { INERT_FILES } from "../../vocabulary/text-files";
import { childOf, isSourceFile } from "../paths";
import type { Layout } from "../projects/layout";
import { canBeBuilt, looksBuilt } from "../projects/outputs";
import type { UncompiledFile } from "../view";
import { MAX_DEPENDENCY_BYTES } from "./limits";
import { readFromDisk, textOnDisk } from "./reading";
import type { Texts } from "./texts";
import { DEPENDENCY_FOLDERS, isUncompiled, OUTPUT_FOLDERS } from "./walk";

/** Pages, other languages that import JavaScript, and the scripts and settings that may run it. */
const MAY_HOLD_CODE = /\.(?:html?|ejs|coffee|civet|sh|ya?ml)$/;

/** Larger files of other kinds are programs in machine code, or data. */
const MAX_SCRIPT_BYTES = 256 * 1024;

/**
 * Nobody watches hidden and ignored folders, so all folders are listed anew. `unparsed` are the files of the projects
 * that were skipped or have a merge conflict.
 */
export function uncompiledFilesIn(layout: Layout, unparsed: readonly FilePath[]): UncompiledFile[] {
  const { roots, found, analysed, outputs, texts } = layout;
  const directories = layout.directories.freshSnapshot(texts.openFiles());
  const walked = new Set(found.folders);
  const read = (file: FilePath, name: string, isIgnored: boolean): UncompiledFile | undefined => {
    if (isUncompiled(name)) return readCode(file, texts);
    if (isSourceFile(name)) {
      if (analysed.inclusionOf(layout.directories.canonical(file)) || outputs.isBuilt(file)) return undefined;
      const code = readCode(file, texts);
      return code && canBeBuilt(file) && looksBuilt(code.text) ? undefined : code;
    }
    if (isIgnored || INERT_FILES.test(name)) return undefined;
    const mayHoldCode = MAY_HOLD_CODE.test(name);
    // Few of these hold code, so one that cannot be read, such as a private key, is no reason for caution.
    const text = mayHoldCode || texts.isOpen(file) ? freshTextOf(file, texts) : textOnDisk(file, MAX_SCRIPT_BYTES);
    return text ? { file, text, isPlainText: !mayHoldCode && name.includes(".") } : undefined;
  };
  const files: UncompiledFile[] = [
    ...layout.directories.unreadable.map(({ file, reason }) => ({ file, text: "", whyUnread: reason })),
    ...unparsed.flatMap((file) => readCode(file, texts) ?? []),
  ];
  const visit = (directory: FilePath, isIgnored: boolean): void => {
    const listing = directories.list(directory);
    const isOtherCheckout = listing.files.has(".git") || listing.directories.has(".git");
    if (!walked.has(directory) && (isOtherCheckout || listing.files.has("CACHEDIR.TAG"))) return;
    for (const name of listing.files) {
      const file = read(childOf(directory, name), name, isIgnored);
      if (file) files.push(file);
    }
    for (const name of listing.directories) {
      const child = childOf(directory, name);
      const isForeign = DEPENDENCY_FOLDERS.has(name) || OUTPUT_FOLDERS.has(name) || TOOL_FOLDERS.test(name);
      if (listing.links.has(name) || roots.includes(child) || (isForeign && !walked.has(child))) continue;
      visit(child, isIgnored || found.notWalked.get(child) === "derived");
    }
  };
  for (const root of roots) visit(root, false);
  return files;
}

/** Undefined if the file no longer exists. */
function readCode(file: FilePath, texts: Texts): UncompiledFile | undefined {
  const buffer = texts.isOpen(file) ? texts.textOf(file) : undefined;
  const content = buffer === undefined ? readFromDisk(file, MAX_DEPENDENCY_BYTES) : { text: buffer };
  return content && ("text" in content ? { file, text: content.text } : { file, text: "", whyUnread: content.reason });
}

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
