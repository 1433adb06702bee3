import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { MAX_NESTING, type Skip } from "./limits";

const INVALID_CHARACTER = 1127;
const APPEARS_TO_BE_BINARY = 1490;

export const FOR_FACTS: ts.CreateSourceFileOptions = {
  languageVersion: ts.ScriptTarget.Latest,
  // Only in JavaScript does JSDoc hold types.
  jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
};

/** Parses and sets parent pointers. Gives `undefined` for a file that is nested past the limit. */
export function parse(file: FilePath, text: string, options: ts.CreateSourceFileOptions): ts.SourceFile | undefined {
  try {
    const source = ts.createSourceFile(file, text, options);
    linkParents(source, 0);
    return source;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    // The parser is one shared object, and only clears its state when it reaches the end of a file.
    ts.createSourceFile("empty.ts", "", options);
    return undefined;
  }
}

/** The parser met bytes that are not text outside of any string or comment, so its tree says nothing about the file. */
export function whyNotText(source: ts.SourceFile & { parseDiagnostics?: ts.Diagnostic[] }): Skip | undefined {
  const isNotText = source.parseDiagnostics?.some(
    ({ code, start = 0 }) =>
      code === APPEARS_TO_BE_BINARY || (code === INVALID_CHARACTER && source.text[start] === "\0"),
  );
  return isNotText
    ? { reason: "binary, or in an encoding that TypeScript cannot read; save code as UTF-8" }
    : undefined;
}

/** Sets parent pointers in place of the parser, so that the same walk can check the depth of the tree. */
function linkParents(parent: ts.Node & { readonly jsDoc?: readonly ts.Node[] }, depth: number): void {
  if (depth > MAX_NESTING) throw new RangeError("Nested too deeply");
  const link = (child: { parent: ts.Node } & ts.Node): void => {
    child.parent = parent;
    if (child.kind > ts.SyntaxKind.LastToken || child.kind === ts.SyntaxKind.EndOfFileToken) {
      linkParents(child, depth + 1);
    }
  };
  ts.forEachChild(parent, link);
  parent.jsDoc?.forEach(link);
}
