import { relativesOf } from "../../analysis/classes/hierarchy";
import { isInTest } from "../../analysis/compilation";
import { Refusal } from "../../analysis/refusal";
import { declarationsAt, hasBody } from "../../analysis/symbols";
import { copy } from "../../edits/declarations/copy";
import type { Editor } from "../../edits/editor";
import { ts } from "../../syntax/compiler";
import { describeHost } from "../../syntax/describe";
import { positionOf } from "../../syntax/signatures";
import { findAll } from "../../syntax/tree";
import { restrictParameter } from "../../transforms/types/parameter-types";
import { accepts, type Narrowing, parametersOf } from "./narrowings";

export function restrictBase(editor: Editor, { member, parameter, original, accepted }: Narrowing): void {
  const { code } = editor;
  const name = `\`${parameter.name.getText()}\``;
  const base = ts.findAncestor(original, (it) => ts.isClassElement(it) || ts.isTypeElement(it));
  if (!base || !parameter.type || hasBody(original.parent)) {
    throw new Refusal(
      `${describeHost(original)} has code that works for every ${name}, and its callers would lose that. Let the override accept those values too`,
      original,
    );
  }
  if (code.checker.getTypeAtLocation(original) !== accepted) {
    throw new Refusal(
      `${describeHost(original)} takes the type of ${name} from a type parameter, so it cannot be narrowed there. Give the base the narrower type as its type argument instead`,
      original,
    );
  }
  const own = code.checker.getTypeAtLocation(parameter);
  const parametersIn = (members: readonly ts.Node[]): ts.ParameterDeclaration[] =>
    members.filter((it) => !isInTest(code, it)).flatMap((it) => parametersOf(it)[positionOf(parameter)] ?? []);
  const takesNoMore = (it: ts.ParameterDeclaration): boolean =>
    accepts(code, parameter, code.checker.getTypeAtLocation(it));
  // A subclass may take more than its superclass, which is then the one that decides.
  const widensSuperclass = (it: ts.ParameterDeclaration): boolean => {
    const override = ts.findAncestor(it, ts.isClassElement);
    return override !== undefined && parametersIn(relativesOf(code, override).above).some(takesNoMore);
  };
  const different = parametersIn(relativesOf(code, base).below).find(
    (it) => !accepts(code, it, own) || !(takesNoMore(it) || widensSuperclass(it)),
  );
  if (different) {
    throw new Refusal(
      `Another implementer takes other values of ${name}, in ${describeHost(different)}, so no one type suits them all. Give the base a type parameter instead`,
      different,
    );
  }
  const ownClass = findAll(parameter.type, ts.isIdentifier).find((it) =>
    declarationsAt(code, it).some((declaration) => declaration === member.parent),
  );
  if (ownClass) {
    throw new Refusal(
      `${describeHost(original)} would have to name its own implementer \`${ownClass.text}\`, and so depend on it. Add the members that the method reads of ${name} to the base instead`,
      ownClass,
    );
  }
  const isOptional = parameter.questionToken !== undefined || parameter.initializer !== undefined;
  restrictParameter(editor, original, copy(editor, parameter.type, original), isOptional);
}
