// Without `checkJs` the compiler says nothing of JavaScript. Its complaints about types would be noise there, but some
// of its errors are sure to throw at run time.
import { Refusal } from "../../analysis/refusal";
import { ts } from "../../syntax/compiler";
import { type FilePath, topOf } from "../../syntax/place";
import type { Overlay } from "../../workspace/view";
import type { FileChange } from "../change";

const FATAL = new Set([
  ...[2304, 2552], // no such name
  ...[1192, 2305, 2459, 2460, 2724], // no such export
  ...[2372, 2373, 2448, 2449], // used before it has a value
  ...[2588, 2632], // assigns a constant or an import
  ...[2377, 17009], // `this` without `super()`
]);

/** Refuses over such an error in one of the changed `files`, unless one of them had the same before. */
export function verifyJavaScript(
  files: readonly FilePath[],
  changes: readonly FileChange[],
  programWith: (texts: Overlay) => ts.Program,
): void {
  const errorsWith = (side: "before" | "after"): (readonly [message: string, file: FilePath])[] => {
    const texts = changes.flatMap(({ file, [side]: text }) =>
      text === undefined ? [] : [[file, files.includes(file) ? withChecking(text) : text] as const],
    );
    const program = programWith(new Map(texts));
    return files
      .flatMap((file) => program.getSourceFile(file) ?? [])
      .flatMap((source) =>
        program
          .getSemanticDiagnostics(source)
          .filter(({ code }) => FATAL.has(code))
          .map(({ messageText }) => [firstSentenceOf(messageText), source.fileName] as const),
      );
  };
  const errors = files.length > 0 ? errorsWith("after") : [];
  const known = new Map(errors.length > 0 ? errorsWith("before") : []);
  const [message, file] = errors.find(([it]) => !known.has(it)) ?? [];
  if (file) throw new Refusal(`The result would fail at run time: ${message}`, topOf(file), "verification");
}

function withChecking(text: string): string {
  return text.replace(/^(#!.*\n)?/, "$1// @ts-check\n");
}

/** What follows is a guess at the right name, which depends on the place. */
function firstSentenceOf(message: ts.Diagnostic["messageText"]): string {
  return ts.flattenDiagnosticMessageText(message, " ").replace(/\. Did you mean .*|\.$/, "");
}
