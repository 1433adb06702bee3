/** Both start at 1, and columns count UTF-16 units. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** Lines end where editors end them: at LF, CRLF or CR, and not at U+2028 as for the compiler. */
export class LineMap {
  private readonly starts = [0];

  constructor(readonly text: string) {
    const lineBreak = /\r\n?|\n/g;
    while (lineBreak.test(text)) this.starts.push(lineBreak.lastIndex);
  }

  get lineCount(): number {
    return this.starts.length;
  }

  positionAt(offset: number): Position {
    let [low, high] = [1, this.lineCount];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.startOf(middle) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low, column: offset - this.startOf(low) + 1 };
  }

  /** A position past the end of its line, or of the text, means that end. */
  offsetAt({ line, column }: Position): number {
    return this.startOf(line) + Math.min(column - 1, this.lineText(line).length);
  }

  startOf(line: number): number {
    return this.starts[line - 1] ?? this.text.length;
  }

  /** Without the line break. */
  lineText(line: number): string {
    return this.text.slice(this.startOf(line), this.startOf(line + 1)).replace(/\r?\n$|\r$/, "");
  }
}
