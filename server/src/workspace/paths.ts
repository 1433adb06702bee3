import path from "node:path";
import type { FilePath } from "../syntax/place";

const DRIVE = /^\/?([a-z]):(?=[\\/]|$)/i;
const ROOT = /^(?:[a-z]:\/|\/\/[^/]+\/?|\/)/;

/** Normalises a path of the operating system or of a URI. A relative one is resolved against `base`. */
export function toFilePath(given: string, base?: FilePath): FilePath {
  // Elsewhere than on Windows, a backslash is an ordinary character of a name.
  const isWindows = path.sep === "\\" || DRIVE.test(given);
  const slashed = (isWindows ? given.replaceAll("\\", "/") : given).replace(
    /^\/?([a-z]):(?:\/|$)/i,
    (_, drive: string) => `${drive.toLowerCase()}:/`,
  );
  const root = ROOT.exec(slashed)?.[0];
  if (root === undefined) return join(base ?? toFilePath(path.resolve()), slashed);
  return join(root.length > 3 && !root.endsWith("/") ? `${root}/` : root, slashed.slice(root.length));
}

/** Appends relative segments, and resolves `.` and `..` among them. */
export function join(directory: FilePath, ...segments: readonly string[]): FilePath {
  const root = rootOf(directory);
  const names: string[] = [];
  for (const name of [directory.slice(root.length), ...segments].join("/").split("/")) {
    if (name === "..") names.pop();
    else if (name !== "" && name !== ".") names.push(name);
  }
  return root + names.join("/");
}

/** A faster `join` for one plain name. */
export function childOf(directory: FilePath, name: string): FilePath {
  return directory.endsWith("/") ? directory + name : `${directory}/${name}`;
}

/** The parent folder. The root of a file system is its own parent. */
export function dirname(file: FilePath): FilePath {
  return file.slice(0, Math.max(file.lastIndexOf("/"), rootOf(file).length));
}

export function basename(file: FilePath): string {
  return file.slice(file.lastIndexOf("/") + 1);
}

/** The extension with its dot. That of a declaration file is `.d.ts`, `.d.mts` or `.d.cts`. */
export function extensionOf(file: FilePath): string {
  return /(?<=[^/])(?:\.d\.[cm]?ts|\.[^./]+)$/.exec(file)?.[0] ?? "";
}

export function withoutExtension(file: FilePath): string {
  return file.slice(0, file.length - extensionOf(file).length);
}

/** The path from the directory, without `./`. It is empty for the directory itself, and absolute across drives. */
export function relative(directory: FilePath, file: FilePath): string {
  const root = rootOf(directory);
  if (root !== rootOf(file)) return file;
  if (isInside(directory, file)) return file.slice(directory === root ? root.length : directory.length + 1);
  return path.posix.relative(`/${directory.slice(root.length)}`, `/${file.slice(root.length)}`);
}

/** Whether the file is the directory or lies anywhere below it. */
export function isInside(directory: FilePath, file: FilePath): boolean {
  if (!file.startsWith(directory)) return false;
  return file.length === directory.length || file[directory.length] === "/" || directory.endsWith("/");
}

/** The directory itself, then each one above it. */
export function* ancestorsOf(directory: FilePath): Generator<FilePath> {
  for (let current = directory; ; current = dirname(current)) {
    yield current;
    if (dirname(current) === current) return;
  }
}

export function isSourceFile(file: FilePath): boolean {
  return /\.(?:[cm]?[jt]s|[jt]sx)$/.test(file);
}

export function isJavaScriptFile(file: FilePath): boolean {
  return /\.(?:[cm]?js|jsx)$/.test(file);
}

export function isDeclarationFile(file: FilePath): boolean {
  return /\.d\.(?:[cm]?ts|[^./]+\.ts)$/.test(file);
}

export function isInNodeModules(file: FilePath): boolean {
  return /\/node_modules(?:\/|$)/.test(file);
}

function rootOf(file: FilePath): string {
  if (file[0] === "/" && file[1] !== "/") return "/";
  return ROOT.exec(file)?.[0] ?? "";
}
