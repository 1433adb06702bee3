import type { FilePath } from "../../syntax/place";

/** A reader that is more than this many changes behind has to compare the versions of all files. */
const KEPT_CHANGES = 1000;

/** Counts changes, and remembers the latest, so that catching up costs no more than what changed. */
export class ChangeLog {
  revision = 0;
  /** The file that each of the latest revisions changed, oldest first. */
  private recent: FilePath[] = [];

  textChanged(file: FilePath): void {
    this.revision++;
    this.recent.push(file);
    if (this.recent.length > 2 * KEPT_CHANGES) this.recent = this.recent.slice(-KEPT_CHANGES);
  }

  layoutChanged(): void {
    this.revision++;
    this.recent = [];
  }

  changedSince(revision: number): FilePath[] | undefined {
    const start = this.recent.length - (this.revision - revision);
    return start < 0 ? undefined : [...new Set(this.recent.slice(start))];
  }
}
