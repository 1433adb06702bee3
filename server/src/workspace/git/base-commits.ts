import type { FilePath } from "../../syntax/place";
import { statsOf } from "../files/directories";
import type { Texts } from "../files/texts";
import { memoised } from "../memo";
import { childOf, dirname } from "../paths";
import { WorkspaceError } from "../problem";
import { isInRepository } from "../projects/roots";
import { BaseCommit } from "./base-commit";
import { gitDirectoryOf } from "./git";

interface Entry {
  readonly directory: FilePath;
  readonly since: string | undefined;
  base: BaseCommit | undefined;
  /** Why `since` cannot be used. The base is then `HEAD`. */
  fault?: string;
  /** When the git directory had last changed, as of the last `refresh`. */
  stamp?: number;
}

/** Finds the base commit of each file. A submodule or a nested repository has its own. */
export class BaseCommits {
  private readonly entries = new Map<string, Entry>();
  private readonly gitDirectoryOf = memoised(gitDirectoryOf);
  private readonly checkoutsIn = memoised((root: FilePath) => {
    const checkoutOf: (directory: FilePath) => FilePath = memoised((directory) =>
      directory === root || statsOf(childOf(directory, ".git")) ? directory : checkoutOf(dirname(directory)),
    );
    return checkoutOf;
  });

  constructor(private readonly texts: Texts) {}

  /** `root` is the folder of the workspace that holds the directory. */
  baseIn(root: FilePath, directory: FilePath, since: string | undefined): BaseCommit | undefined {
    const checkout = this.checkoutsIn(root)(directory);
    const key = `${checkout}\0${since ?? ""}`;
    const entry = this.entries.get(key) ?? { directory: checkout, since, ...this.open(checkout, since) };
    this.entries.set(key, entry);
    return entry.base;
  }

  faultsOf(since: string | undefined): string[] {
    const entries = [...this.entries.values()].filter((entry) => entry.since === since);
    return [...new Set(entries.flatMap(({ fault }) => fault ?? []))];
  }

  /**
   * Tells whether a commit, a checkout or a reset has changed a base. Git takes a lock file in its own directory for
   * each of those, so git is only run again once that directory has been modified.
   */
  refresh(): boolean {
    let hasChanged = false;
    for (const entry of this.entries.values()) {
      if (!isInRepository(entry.directory)) continue;
      const stamp = statsOf(this.gitDirectoryOf(entry.directory) ?? entry.directory)?.mtimeMs;
      if (stamp === entry.stamp) continue;
      entry.stamp = stamp;
      const { base, fault } = this.open(entry.directory, entry.since);
      const isSame = base && entry.base ? base.hasSameFilesAs(entry.base) : base === entry.base;
      hasChanged ||= !isSame || fault !== entry.fault;
      Object.assign(entry, { base: isSame ? entry.base : base, fault });
    }
    return hasChanged;
  }

  private open(directory: FilePath, since: string | undefined): Pick<Entry, "base" | "fault"> {
    if (since === undefined && !isInRepository(directory)) return { base: undefined };
    try {
      return { base: BaseCommit.open(directory, since, this.texts) };
    } catch (error) {
      if (!(error instanceof WorkspaceError)) throw error;
      return { base: this.open(directory, undefined).base, fault: error.message };
    }
  }
}
