import type { FileFacts } from "../facts/data/file";
import type { FilePath } from "../syntax/place";
import { CacheFile } from "../workspace/files/cache-file";
import { buildId } from "../workspace/files/installation";
import type { Workspace } from "../workspace/workspace";

/**
 * Facts on disk, by the hash of the text that they came from. They depend on nothing else, so no change of config or
 * dependency can make them stale. It is open only while many files are read, since it holds new entries until it saves.
 */
export class FactCache {
  private readonly file: CacheFile<FileFacts>;

  constructor(private readonly workspace: Workspace) {
    this.file = CacheFile.open(`facts ${workspace.roots().join("\n")}`, buildId);
  }

  hasFactsOf(file: FilePath): boolean {
    return this.file.has(this.workspace.hashOf(file));
  }

  factsOf(file: FilePath, extract: () => FileFacts | undefined): FileFacts | undefined {
    const hash = this.workspace.hashOf(file);
    const cached = this.file.get(hash);
    if (cached) return cached;
    const facts = extract();
    if (facts) this.file.set(hash, facts);
    return facts;
  }

  /** Returns the reason if the cache could not be saved. */
  save(): string | undefined {
    return this.file.save(this.workspace.files().map((file) => this.workspace.hashOf(file)));
  }
}
