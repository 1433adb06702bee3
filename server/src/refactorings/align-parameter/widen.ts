import { relativesOf } from "../../analysis/classes/hierarchy";
import { isUntyped } from "../../analysis/classes/subject";
import type { Compilation } from "../../analysis/compilation";
import { referencesTo } from "../../analysis/references";
import { Refusal } from "../../analysis/refusal";
import { copy } from "../../edits/declarations/copy";
import type { Editor } from "../../edits/editor";
import { typeText } from "../../edits/types/type-text";
import { ts } from "../../syntax/compiler";
import { describeHost } from "../../syntax/describe";
import { positionOf } from "../../syntax/signatures";
import { findAll } from "../../syntax/tree";
import { widenParameter } from "../../transforms/types/parameter-types";
import { accepts, type Narrowing, parametersOf } from "./narrowings";

/** Subclasses that repeat the narrow type change too, or the fault would only move down to them. */
export function widenOverride(editor: Editor, narrowing: Narrowing): void {
  const { code } = editor;
  const { member, parameter, original, accepted } = narrowing;
  const repeated = (ts.isClassElement(member) ? relativesOf(code, member).below : [])
    .flatMap((it) => parametersOf(it)[positionOf(parameter)] ?? [])
    .filter((it) => it.type && !accepts(code, it, accepted));
  for (const it of [parameter, ...repeated]) {
    checkUsesAreChecked(code, it);
    const isAsWritten = code.checker.getTypeAtLocation(original) === accepted && !namesTypeParameter(code, original);
    const type = original.type && isAsWritten ? copy(editor, original.type, it) : typeText(editor, accepted, it, it);
    widenParameter(editor, it, type, original.questionToken !== undefined || original.initializer !== undefined);
  }
}

function namesTypeParameter({ checker }: Compilation, parameter: ts.ParameterDeclaration): boolean {
  return findAll(parameter, ts.isTypeReferenceNode).some((it) => checker.getTypeAtLocation(it).isTypeParameter());
}

/** Only the compiler shows that the body copes with the wider type, so the value must not get past the compiler. */
function checkUsesAreChecked(code: Compilation, parameter: ts.ParameterDeclaration): void {
  const isUnchecked = (use: ts.Node): boolean => {
    const { parent } = use;
    if (ts.isAssertionExpression(parent) || ts.isNonNullExpression(parent)) return true;
    const isArgument = ts.isCallOrNewExpression(parent) && parent.expression !== use;
    return isArgument && isUntyped(code.checker.getTypeAtLocation(parent.expression));
  };
  const use = ts.isIdentifier(parameter.name) ? referencesTo(code, parameter).find(isUnchecked) : undefined;
  if (!use) return;
  throw new Refusal(
    `\`${use.getText()}\` is asserted or passed to untyped code in ${describeHost(use)}, so a wider type would hide the fault from the compiler. Handle the other values first`,
    use,
  );
}
