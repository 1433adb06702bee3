// Changes which values a method's parameter takes. The compiler then checks the body and the callers.
import { isTypeDeclaration } from "../../analysis/classes/hierarchy";
import { describeSlot } from "../../analysis/flow/slots";
import { isPublished } from "../../analysis/hazards/published";
import { Refusal } from "../../analysis/refusal";
import type { Editor } from "../../edits/editor";
import { ts } from "../../syntax/compiler";
import { placeOf } from "../../syntax/place";
import { whyTypeMustStay } from "./annotations";

export function widenParameter(
  editor: Editor,
  parameter: ts.ParameterDeclaration,
  type: string,
  isOptional: boolean,
): void {
  replaceType(editor, parameter, type);
  if (isOptional && !parameter.questionToken && !parameter.initializer) editor.append(parameter.name, "?");
}

export function restrictParameter(
  editor: Editor,
  parameter: ts.ParameterDeclaration,
  type: string,
  isOptional: boolean,
): void {
  replaceType(editor, parameter, type);
  if (!isOptional && parameter.questionToken) editor.replace(placeOf(parameter.questionToken), "");
  const owner = ts.findAncestor(parameter, isTypeDeclaration);
  if (!owner || !isPublished(editor.code, owner)) return;
  editor.risk(
    {
      problem: `Other packages can call \`${owner.name?.text}\` with values that ${describeSlot(parameter)} would no longer take`,
      effect: "such calls will stop compiling",
      advice: "Go on only if the next release may break them",
    },
    parameter,
  );
}

function replaceType(editor: Editor, parameter: ts.ParameterDeclaration, type: string): void {
  const reason = whyTypeMustStay(editor.code, parameter, ["redeclared", "signature"]);
  if (reason) {
    throw new Refusal(
      `The type of ${describeSlot(parameter)} has to stay, because ${reason}. Change the parameter of the other method, in the base or the override, instead`,
      parameter,
    );
  }
  if (parameter.type) editor.replace(parameter.type, type);
  else editor.append(parameter.questionToken ?? parameter.name, `: ${type}`);
}
