// Without `checkJs` the compiler says nothing of JavaScript. Its complaints about types would be noise there, but some
// of its errors mean that the code throws at run time, or reads a member that is gone.
import { Refusal } from "../../analysis/refusal";
import { ts } from "../../syntax/compiler";
import { type FilePath, topOf } from "../../syntax/place";
import { isWritten, nodeAt } from "../../syntax/tree";
import { basename } from "../../workspace/paths";
import type { Overlay } from "../../workspace/view";
import type { FileChange } from "../change";

const NO_SUCH_NAME = [2304, 2552, 2662, 2663, 18004];
const NO_SUCH_MEMBER = [2339, 2551, 2576];

const FATAL = new Set([
  ...NO_SUCH_NAME,
  ...NO_SUCH_MEMBER,
  ...[1192, 2305, 2459, 2460, 2613, 2614, 2724], // no such export
  ...[2372, 2373, 2448, 2449, 2729], // used before it has a value
  ...[2540, 2588, 2632], // assigns a constant, an import or a property that only has a getter
  ...[2335, 2337, 2660, 2377, 17009], // `super` without a base class, or `this` without `super()`
  ...[2348, 2351], // calls a class, or constructs what is no class
  ...[1308, 18013], // `await` outside an async function, or a `#` name outside its class
]);

interface Fault {
  /** Identifies the error even after its code has moved to another class or file. */
  readonly key: string;
  readonly message: string;
  readonly file: FilePath;
}

/** Refuses over such an error in one of the `files`, edited or not, unless one of them had the same before. */
export function verifyJavaScript(
  files: readonly FilePath[],
  changes: readonly FileChange[],
  textOf: (file: FilePath) => string | undefined,
  programWith: (texts: Overlay) => ts.Program,
): void {
  const faultsWith = (side: "before" | "after"): Fault[] => {
    const sides = new Map([
      ...files.map((file) => [file, textOf(file)] as const),
      ...changes.map((change) => [change.file, change[side]] as const),
    ]);
    const texts = [...sides].flatMap(([file, text]) =>
      text === undefined ? [] : [[file, files.includes(file) ? withChecking(text) : text] as const],
    );
    const program = programWith(new Map(texts));
    return files.flatMap((file) => program.getSourceFile(file) ?? []).flatMap((source) => faultsIn(program, source));
  };
  const faults = files.length > 0 ? faultsWith("after") : [];
  const known = new Set((faults.length > 0 ? faultsWith("before") : []).map((it) => it.key));
  const added = faults.find((it) => !known.has(it.key));
  if (added) {
    throw new Refusal(
      `The result would fail at run time: ${added.message.replace(/\.$/, "")}. Try another variant or other members, or change ${basename(added.file)} by hand`,
      topOf(added.file),
      "verification",
    );
  }
}

function faultsIn(program: ts.Program, source: ts.SourceFile): Fault[] {
  return program
    .getSemanticDiagnostics(source)
    .filter(({ code }) => FATAL.has(code))
    .flatMap(({ code, messageText, start = 0, length = 0 }) => {
      const message = firstSentenceOf(messageText);
      const name = source.text.slice(start, start + length);
      if (NO_SUCH_MEMBER.includes(code) && !isMissingForCertain(program, nodeAt(source, start))) return [];
      const key = NO_SUCH_MEMBER.includes(code) ? `.${name}` : NO_SUCH_NAME.includes(code) ? name : message;
      return [{ key, message, file: source.fileName }];
    });
}

/** An instance of a class or a module has the members that it declares. What is inferred of other values is a guess. */
function isMissingForCertain(program: ts.Program, name: ts.Node): boolean {
  const { parent } = name;
  const isAccess = ts.isPropertyAccessExpression(parent);
  if (isAccess ? isWritten(parent) : !ts.isBindingElement(parent)) return false;
  const type = program.getTypeChecker().getTypeAtLocation(isAccess ? parent.expression : parent.parent);
  const flags = type.getSymbol()?.flags ?? ts.SymbolFlags.None;
  return (flags & (ts.SymbolFlags.Class | ts.SymbolFlags.ValueModule)) !== 0;
}

function withChecking(text: string): string {
  return text.replace(/^(#!.*\n)?/, "$1// @ts-check\n");
}

/**
 * The first sentence of an error. The rest is the compiler's suggestion for a name, which differs from place to place.
 */
function firstSentenceOf(message: ts.Diagnostic["messageText"]): string {
  return ts.flattenDiagnosticMessageText(message, " ").replace(/\. Did you mean .*|\.$/, "");
}
