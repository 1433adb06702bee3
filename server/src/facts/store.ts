import type { FilePath } from "../syntax/place";
import type { FileFacts } from "./data/file";

/** The facts of every file. It outlives edits, while a `Model` over it lasts for one revision. */
export class FactStore {
  private readonly byFile = new Map<FilePath, FileFacts>();

  get(file: FilePath): FileFacts | undefined {
    return this.byFile.get(file);
  }

  set(file: FilePath, facts: FileFacts): void {
    this.byFile.set(file, facts);
  }

  delete(file: FilePath): void {
    this.byFile.delete(file);
  }
}
