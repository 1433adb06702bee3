import { createHash } from "node:crypto";
import type { FilePath } from "../../syntax/place";
import type { Texts } from "../files/texts";
import { mergeBaseWith, readBlobs, sourceBlobsIn } from "./git";

const SHA1_LENGTH = 40;

/** The source files below one folder, as they are in the commit that the user's change is compared with. */
export class BaseCommit {
  /** An unchanged file shares its string with the workspace, so it costs neither memory nor a call of git. */
  private readonly known = new Map<FilePath, string | undefined>();

  /** Undefined where git cannot be asked, or there is no commit yet. A `since` that cannot be used throws. */
  static open(directory: FilePath, since: string | undefined, texts: Texts): BaseCommit | undefined {
    const blobs = sourceBlobsIn(directory, since === undefined ? "HEAD" : mergeBaseWith(directory, since));
    return blobs && new BaseCommit(directory, blobs, texts);
  }

  private constructor(
    readonly directory: FilePath,
    private readonly blobs: ReadonlyMap<FilePath, string>,
    private readonly texts: Texts,
  ) {}

  files(): FilePath[] {
    return [...this.blobs.keys()];
  }

  /** Undefined for a file that the commit does not have. */
  textOf(file: FilePath): string | undefined {
    if (!this.known.has(file)) this.load([file]);
    return this.known.get(file);
  }

  /** Gets the texts of all these files with at most one call of git. */
  load(files: readonly FilePath[]): void {
    const changed = new Map<FilePath, string>();
    for (const file of files) {
      const id = this.blobs.get(file);
      if (id === undefined || this.known.has(file)) continue;
      const text = this.texts.textOf(file);
      if (text !== undefined && isBlob(text, id)) this.known.set(file, text);
      else changed.set(file, id);
    }
    const texts = readBlobs(this.directory, [...new Set(changed.values())]);
    for (const [file, id] of changed) this.known.set(file, texts.get(id));
  }

  hasSameFilesAs(other: BaseCommit): boolean {
    return this.blobs.size === other.blobs.size && [...this.blobs].every(([file, id]) => other.blobs.get(file) === id);
  }
}

/** With `core.autocrlf`, the blob has LF where the checked-out file has CRLF. */
function isBlob(text: string, id: string): boolean {
  const idOf = (content: string): string =>
    createHash(id.length === SHA1_LENGTH ? "sha1" : "sha256")
      .update(`blob ${Buffer.byteLength(content)}\0`)
      .update(content)
      .digest("hex");
  return idOf(text) === id || (text.includes("\r\n") && idOf(text.replaceAll("\r\n", "\n")) === id);
}
