import { ts } from "../syntax/compiler";
import type { FilePath } from "../syntax/place";
import { TOO_DEEP } from "./limits";
import { parse } from "./parsing";
import type { Texts } from "./texts";

/** A tree takes some twenty times the memory of its text, so only the latest few are kept. */
const KEPT_CHARACTERS = 1_000_000;

const OPTIONS: ts.CreateSourceFileOptions = {
  languageVersion: ts.ScriptTarget.Latest,
  // Only in JavaScript does JSDoc hold types.
  jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
};

/** Unbound syntax trees of the files' current text. */
export class SyntaxTrees {
  /** Least recently used first. */
  private readonly kept = new Map<FilePath, ts.SourceFile>();
  private readonly tooDeepVersions = new Map<FilePath, string>();
  private keptCharacters = 0;

  constructor(private readonly texts: Texts) {}

  syntaxOf(file: FilePath, { isAskedOnce = false } = {}): ts.SourceFile | undefined {
    const text = this.texts.textOf(file);
    const previous = this.take(file);
    if (text === undefined || this.whySkipped(file) !== undefined) return undefined;
    const source = previous?.text === text ? previous : parse(file, text, OPTIONS);
    if (!source) this.tooDeepVersions.set(file, this.texts.versionOf(file));
    else if (!isAskedOnce || this.texts.isOpen(file)) this.keep(file, source);
    return source;
  }

  /** Depth is only known once the file has been parsed. */
  whySkipped(file: FilePath): string | undefined {
    const isTooDeep = this.tooDeepVersions.get(file) === this.texts.versionOf(file);
    return isTooDeep ? TOO_DEEP.reason : this.texts.whyUnreadable(file);
  }

  private keep(file: FilePath, source: ts.SourceFile): void {
    for (const oldest of this.kept.keys()) {
      if (this.keptCharacters <= KEPT_CHARACTERS) break;
      this.take(oldest);
    }
    this.kept.set(file, source);
    this.keptCharacters += source.text.length;
  }

  private take(file: FilePath): ts.SourceFile | undefined {
    const source = this.kept.get(file);
    this.kept.delete(file);
    this.keptCharacters -= source?.text.length ?? 0;
    return source;
  }
}
