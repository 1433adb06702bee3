import { createHash } from "node:crypto";
import type { FilePath } from "../../syntax/place";
import { extensionOf, isSourceFile } from "../paths";
import { MAX_FILE_BYTES, tooLarge, whyTooDense, type Skip } from "./limits";
import { readFromDisk } from "./reading";
import { specifiersIn } from "./specifiers";

interface Content {
  readonly text?: string;
  /** Why a file that exists has no text. */
  readonly reason?: string;
}

interface Entry extends Content {
  readonly version: string;
  hash?: string;
  specifiers?: readonly string[];
  hasConflict?: boolean;
}

/** The text of each file: its unsaved buffer if it has one, else what the disk held when last asked. */
export class Texts {
  private readonly buffers = new Map<FilePath, string>();
  private readonly entries = new Map<FilePath, Entry>();
  // One counter for all files, so that a file that is deleted and made again never repeats a version.
  private lastVersion = 0;

  textOf(file: FilePath): string | undefined {
    return this.entryOf(file).text;
  }

  whyUnreadable(file: FilePath): string | undefined {
    return this.entryOf(file).reason;
  }

  versionOf(file: FilePath): string {
    return this.entryOf(file).version;
  }

  /** Hashes the text together with the file's extension, which decides how the text is parsed. */
  hashOf(file: FilePath): string {
    const entry = this.entryOf(file);
    return (entry.hash ??= createHash("sha1")
      .update(`${extensionOf(file)}:${entry.text === undefined ? "none" : "text"}:`)
      .update(entry.text ?? "")
      .digest("base64url"));
  }

  specifiersOf(file: FilePath): readonly string[] {
    const entry = this.entryOf(file);
    return (entry.specifiers ??= [...specifiersIn(entry.text ?? "")]);
  }

  /** Whether the file has merge conflict markers. The compiler reads only the first side of a conflict. */
  hasConflict(file: FilePath): boolean {
    const entry = this.entryOf(file);
    const { text = "" } = entry;
    return (entry.hasConflict ??= text.includes(">>>>>>> ") && /^=======$/m.test(text));
  }

  openFiles(): readonly FilePath[] {
    return [...this.buffers.keys()];
  }

  allBuffers(): ReadonlyMap<FilePath, string> {
    return this.buffers;
  }

  isOpen(file: FilePath): boolean {
    return this.buffers.has(file);
  }

  /** Every file that has been asked for, whether or not it existed. */
  knownFiles(): readonly FilePath[] {
    return [...this.entries.keys()];
  }

  isKnown(file: FilePath): boolean {
    return this.entries.has(file);
  }

  /** Sets or removes the buffer, and tells whether the file's text changed. */
  setBuffer(file: FilePath, text: string | undefined): boolean {
    this.entryOf(file);
    if (text === undefined) this.buffers.delete(file);
    else this.buffers.set(file, text.startsWith("\uFEFF") ? text.slice(1) : text);
    return this.reload(file);
  }

  /** Tells whether the file's text changed. */
  reload(file: FilePath): boolean {
    const before = this.entries.get(file);
    if (!before) return false;
    const content = this.read(file);
    if (content.text === before.text && content.reason === before.reason) return false;
    this.remember(file, content);
    return true;
  }

  private entryOf(file: FilePath): Entry {
    return this.entries.get(file) ?? this.remember(file, this.read(file));
  }

  private remember(file: FilePath, { text, reason }: Content): Entry {
    const entry = { text, reason, version: String(++this.lastVersion) };
    this.entries.set(file, entry);
    return entry;
  }

  private read(file: FilePath): Content {
    const buffer = this.buffers.get(file);
    const content: Content = buffer === undefined ? (readFromDisk(file) ?? {}) : { text: buffer };
    return (content.text !== undefined && whyNotCode(file, content.text)) || content;
  }
}

/** Remembers each file's answer until its text changes. */
export function memoisedByVersion<V>(texts: Texts, compute: (file: FilePath) => V): (file: FilePath) => V {
  const known = new Map<FilePath, { readonly version: string; readonly value: V }>();
  return (file) => {
    const version = texts.versionOf(file);
    const before = known.get(file);
    if (before?.version === version) return before.value;
    const value = compute(file);
    known.set(file, { version, value });
    return value;
  };
}

function whyNotCode(file: FilePath, text: string): Skip | undefined {
  if (text.length > MAX_FILE_BYTES) return tooLarge(text.length, MAX_FILE_BYTES);
  if (!isSourceFile(file)) return undefined;
  // Qt keeps its translations in XML files named `.ts`.
  return text.startsWith("<?xml") ? { reason: "XML, not source code" } : whyTooDense(text);
}
