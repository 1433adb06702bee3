import type { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { statsOf } from "../files/directories";
import { MAX_DEPENDENCY_BYTES } from "../files/limits";
import { textOnDisk } from "../files/reading";
import { memoised } from "../memo";
import { isInNodeModules, isInside } from "../paths";
import type { Overlay } from "../view";
import { libraryText } from "./bound-files";
import type { Layout } from "./layout";

export type CompilerDisk = Required<
  Pick<ts.ModuleResolutionHost, "fileExists" | "readFile" | "directoryExists" | "getDirectories" | "realpath">
>;

/** The files as the compiler sees them: the workspace's texts, the dependencies and the bundled libraries. */
export function compilerDiskOf({ directories, texts }: Layout): CompilerDisk {
  const dependencyText = memoised((file: FilePath) => libraryText(file) ?? textOnDisk(file, MAX_DEPENDENCY_BYTES));
  const statsAt = memoised((path: FilePath) => {
    const stats = statsOf(path);
    return { isFile: stats?.isFile() === true, isDirectory: stats?.isDirectory() === true };
  });
  return {
    fileExists: (file) => (isInNodeModules(file) ? statsAt(file).isFile : directories.isFile(file)),
    readFile: (file) => (isInNodeModules(file) ? dependencyText(file) : texts.textOf(file)),
    directoryExists: (path) => statsAt(path).isDirectory || texts.openFiles().some((file) => isInside(path, file)),
    getDirectories: (path) => [...directories.list(path).directories].sort(),
    realpath: (file) => directories.canonical(file),
  };
}

export function withOverlay(disk: CompilerDisk, overlay: Overlay): CompilerDisk {
  return {
    ...disk,
    fileExists: (file) => overlay.has(file) || disk.fileExists(file),
    readFile: (file) => overlay.get(file) ?? disk.readFile(file),
    directoryExists: (path) => disk.directoryExists(path) || [...overlay.keys()].some((file) => isInside(path, file)),
  };
}
