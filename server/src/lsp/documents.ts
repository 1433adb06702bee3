import type { Location, Position, Range } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";
import { type FilePath, type LineMap, type Place, type Span, toFilePath } from "../engine";
import type { Engines } from "./engines";

const EXTENSIONS: Readonly<Record<string, string>> = {
  typescript: ".ts",
  typescriptreact: ".tsx",
  javascript: ".js",
  javascriptreact: ".jsx",
};

/** The path behind a `file:` URI, however the client encoded it. */
export function pathOfUri(uri: string): FilePath | undefined {
  const { scheme, authority, path } = URI.parse(uri);
  if (scheme !== "file") return undefined;
  return toFilePath(authority && authority !== "localhost" ? `//${authority}${path}` : path);
}

/** The documents that the client has open, and the translation between its URIs and ranges and our places. */
export class Documents {
  private readonly byFile = new Map<FilePath, TextDocument>();
  private readonly byUri = new Map<string, { readonly file: FilePath; readonly document: TextDocument }>();

  constructor(private readonly engines: Engines) {}

  /**
   * Passes the document's text to its engine. Returns its file, or undefined if it is not a document that we analyse.
   */
  update(document: TextDocument): FilePath | undefined {
    const file = this.fileOf(document.uri) ?? this.addUntitled(document);
    if (file === undefined) return undefined;
    this.byUri.set(document.uri, { file, document });
    this.byFile.set(file, document);
    this.engines.of(file).workspace.setBuffer(file, document.getText());
    return file;
  }

  close(uri: string): void {
    const file = this.byUri.get(uri)?.file;
    if (file === undefined) return;
    this.byUri.delete(uri);
    // Through a link, the file may still be open under another name, with text that is not saved.
    const alias = [...this.byUri.values()].find((open) => open.file === file);
    if (alias) return void this.update(alias.document);
    this.byFile.delete(file);
    this.engines.closeBuffer(file);
  }

  openFiles(): FilePath[] {
    return [...this.byFile.keys()];
  }

  isOpen(file: FilePath): boolean {
    return this.byFile.has(file);
  }

  /** Null for a file that is not open, as the protocol has it. */
  versionOf(file: FilePath): number | null {
    return this.byFile.get(file)?.version ?? null;
  }

  fileOf(uri: string): FilePath | undefined {
    const open = this.byUri.get(uri)?.file;
    if (open !== undefined) return open;
    const path = pathOfUri(uri);
    return path && this.engines.main.workspace.canonical(path);
  }

  /** Clients compare URIs as strings, so an open file keeps the spelling that it came with. */
  uriOf(file: FilePath): string {
    return this.byFile.get(file)?.uri ?? URI.file(file).toString();
  }

  placeOf(file: FilePath, { start, end }: Range): Place {
    const lines = this.linesOf(file);
    const offsetOf = ({ line, character }: Position): number =>
      lines.offsetAt({ line: line + 1, column: character + 1 });
    return { file, start: offsetOf(start), end: offsetOf(end) };
  }

  locationOf(place: Place): Location {
    return { uri: this.uriOf(place.file), range: rangeOf(place, this.linesOf(place.file)) };
  }

  /** The line number, counted from 1. */
  lineOf({ file, start }: Place): number {
    return this.linesOf(file).positionAt(start).line;
  }

  linesOf(file: FilePath): LineMap {
    return this.engines.of(file).linesOf(file);
  }

  /** Other schemes, such as `git:`, show old copies of files, and are not analysed. */
  private addUntitled({ uri, languageId }: TextDocument): FilePath | undefined {
    const { scheme, path } = URI.parse(uri);
    const extension = EXTENSIONS[languageId];
    if (scheme !== "untitled" || extension === undefined) return undefined;
    const name = path.replace(/^Untitled-/, "").replace(/[\\/:.]/g, "-");
    return this.engines.addUntitled(`untitled-${name}${extension}`);
  }
}

export function rangeOf({ start, end }: Span, lines: LineMap): Range {
  const positionOf = (offset: number): Position => {
    const { line, column } = lines.positionAt(offset);
    return { line: line - 1, character: column - 1 };
  };
  return { start: positionOf(start), end: positionOf(end) };
}
