import type { Compilation } from "../../analysis/compilation";
import { expressionOf, referencesTo } from "../../analysis/references";
import { firstFree, isTakenInScope } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { instantiated, typeArgumentsOf } from "../../edits/types/supertypes";
import { isStatic, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { callOf } from "../../syntax/tree";
import type { Inlining, MethodWithFewerParameters } from "./inlining";

export function methodsWithFewerParametersOf(
  code: Compilation,
  owner: ts.InterfaceDeclaration,
  implementer: ts.ClassDeclaration,
): MethodWithFewerParameters[] {
  return owner.members.filter(ts.isMethodSignature).flatMap((signature) => {
    const hasSameName = (it: ts.ClassElement | ts.TypeElement): boolean =>
      memberNameOf(it) === memberNameOf(signature) && !isStatic(it);
    const [method, overload] = implementer.members.filter(hasSameName);
    if (!method || overload || owner.members.filter(hasSameName).length > 1 || signature.typeParameters) return [];
    if (!ts.isMethodDeclaration(method) || method.parameters.some((it) => it.dotDotDotToken)) return [];
    const passed = Math.max(0, ...argumentCountsOf(code, signature));
    const missing = signature.parameters.slice(method.parameters.length, passed);
    return missing.length > 0 ? [{ method, missing }] : [];
  });
}

/**
 * Adds the parameters that callers of the interface pass. Each is optional if the interface says so, or if some caller
 * of the class leaves it out.
 */
export function declareMissingParameters(
  editor: Editor,
  { owner, clauses, methodsWithFewerParameters }: Inlining,
): void {
  const applied = { owner, typeArguments: typeArgumentsOf(clauses[0]) };
  for (const { method, missing } of methodsWithFewerParameters) {
    const fewest = Math.min(...argumentCountsOf(editor.code, method));
    const followsOptional = method.parameters.some((it) => it.questionToken ?? it.initializer);
    missing.forEach(({ name, type, questionToken, dotDotDotToken }, index) => {
      const wanted = `_${ts.isIdentifier(name) ? name.text.replace(/^_/, "") : `options${index || ""}`}`;
      const free = firstFree([wanted], (it) => isTakenInScope(editor, method, it));
      const isOptional = questionToken !== undefined || followsOptional || method.parameters.length + index >= fewest;
      const head = dotDotDotToken ? `...${free}` : free + (isOptional ? "?" : "");
      editor.insertAt(method, Infinity, type ? `${head}: ${instantiated(editor, type, applied, method)}` : head);
    });
  }
}

function argumentCountsOf(code: Compilation, method: ts.MethodSignature | ts.MethodDeclaration): number[] {
  return referencesTo(code, method)
    .map(expressionOf)
    .flatMap((use) => callOf(use) ?? [])
    .map((call) => (call.arguments.some(ts.isSpreadElement) ? Infinity : call.arguments.length));
}
