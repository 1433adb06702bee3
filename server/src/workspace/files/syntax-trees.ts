import type { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { type Skip, TOO_DEEP } from "./limits";
import { FOR_FACTS, parse, whyNotText } from "./parsing";
import type { Texts } from "./texts";

/** How many characters of open files keep their trees. A tree takes some twenty times the memory of its text. */
const KEPT_WHILE_OPEN = 1_000_000;
/** The same limit for closed files. Most are parsed only once, and short-lived trees are cheap to collect. */
const KEPT_OTHERWISE = 30_000;

/** Unbound syntax trees of the files' current text. */
export class SyntaxTrees {
  private readonly ofOpenFiles = new LatestTrees(KEPT_WHILE_OPEN);
  private readonly ofOtherFiles = new LatestTrees(KEPT_OTHERWISE);
  private readonly rejected = new Map<FilePath, Skip & { readonly version: string }>();

  constructor(private readonly texts: Texts) {}

  syntaxOf(file: FilePath): ts.SourceFile | undefined {
    const text = this.texts.textOf(file);
    const previous = this.ofOpenFiles.take(file) ?? this.ofOtherFiles.take(file);
    if (text === undefined || this.whySkipped(file) !== undefined) return undefined;
    const source = previous?.text === text ? previous : parse(file, text, FOR_FACTS);
    const skip = source ? whyNotText(source) : TOO_DEEP;
    if (skip) this.rejected.set(file, { ...skip, version: this.texts.versionOf(file) });
    else if (source) (this.texts.isOpen(file) ? this.ofOpenFiles : this.ofOtherFiles).keep(file, source);
    return skip ? undefined : source;
  }

  /** What the parser rejects is only known once the file has been parsed. */
  whySkipped(file: FilePath): string | undefined {
    const skip = this.rejected.get(file);
    return skip?.version === this.texts.versionOf(file) ? skip.reason : this.texts.whyUnreadable(file);
  }
}

/** A cache of the most recently used trees, limited by the total length of their texts. */
class LatestTrees {
  /** Least recently used first. */
  private readonly kept = new Map<FilePath, ts.SourceFile>();
  private keptCharacters = 0;

  constructor(private readonly limit: number) {}

  keep(file: FilePath, source: ts.SourceFile): void {
    for (const oldest of this.kept.keys()) {
      if (this.keptCharacters <= this.limit) break;
      this.take(oldest);
    }
    this.kept.set(file, source);
    this.keptCharacters += source.text.length;
  }

  take(file: FilePath): ts.SourceFile | undefined {
    const source = this.kept.get(file);
    this.kept.delete(file);
    this.keptCharacters -= source?.text.length ?? 0;
    return source;
  }
}
