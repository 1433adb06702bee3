// Where every stub of a member does nothing, the language has the guard built in: the member becomes optional, and its
// callers write `client.prepare?.()`.
import { stubKindOfMember } from "../../analysis/classes/stub-kinds";
import { type Compilation, isInTest, projectAt } from "../../analysis/compilation";
import { isResultUnused } from "../../analysis/flow/substitution";
import type { Editor } from "../../edits/editor";
import { compilesWith } from "../../edits/imports/import-statements";
import { ts } from "../../syntax/compiler";
import { callOf } from "../../syntax/tree";
import type { GuardedMember } from "./guard-calls";
import { isInert } from "./placement";

/** An optional call skips its arguments and gives `undefined`, so neither may matter. */
export function mayBecomeOptional(code: Compilation, { declarations, stubs, uses }: GuardedMember): boolean {
  const isSkippable = (use: ts.Node): boolean => {
    const call = callOf(use.parent);
    if (!call) return isInTest(code, use);
    const hasSyntax = compilesWith(projectAt(code, call), [3, 7]) && !call.questionDotToken && !call.typeArguments;
    return hasSyntax && isResultUnused(call) && call.arguments.every((it) => isInert(code, it));
  };
  return (
    declarations.every((it) => ts.isMethodSignature(it) || ts.isPropertySignature(it)) &&
    stubs.every((it) => stubKindOfMember(code, [it]) === "empty") &&
    uses.every(isSkippable)
  );
}

export function makeOptional(editor: Editor, { declarations, uses }: GuardedMember): void {
  for (const name of declarations.flatMap((it) => ts.getNameOfDeclaration(it) ?? [])) editor.append(name, "?");
  for (const { parent } of uses) if (callOf(parent)) editor.append(parent, "?.");
}
