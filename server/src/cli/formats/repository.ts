import {
  enclosingDirectoriesOf,
  type FilePath,
  isInRepository,
  isInside,
  realPathOf,
  relative,
  toFilePath,
} from "../../engine";
import type { Io } from "../io";

/** GitHub reads every path from the root of the repository, wherever the command ran. */
export interface Repository {
  readonly root: FilePath;
  /** Takes a path as a report gives it. */
  pathOf(name: string): string;
}

export function repositoryAround(cwd: FilePath, { env }: Io): Repository {
  // A checkout that was made from an archive has no .git.
  const checkout = env.GITHUB_WORKSPACE ? realPathOf(toFilePath(env.GITHUB_WORKSPACE, cwd)) : cwd;
  const root = isInRepository(cwd)
    ? (enclosingDirectoriesOf(cwd).at(-1) ?? cwd)
    : isInside(checkout, cwd)
      ? checkout
      : cwd;
  return { root, pathOf: (name) => relative(root, toFilePath(name, cwd)) };
}
