// The check for an edit that puts a class in the place of an interface which it implements.
import { declaredTypeOf } from "../../analysis/classes/hierarchy";
import { unseenSupplierOf } from "../../analysis/hazards/unseen-suppliers";
import type { Editor } from "../../edits/editor";
import { memberNameOf } from "../../syntax/class-members";
import type { ts } from "../../syntax/compiler";
import { oneOf } from "../../vocabulary/words";

/** Code that is not analysed may pass an object that fits the interface, but lacks what only the class has. */
export function checkTypeMayNarrow(
  editor: Editor,
  mention: ts.Node,
  owner: ts.InterfaceDeclaration,
  implementer: ts.ClassDeclaration,
): void {
  const { code } = editor;
  const [wide, narrow] = [declaredTypeOf(code, owner), declaredTypeOf(code, implementer)];
  const isSame = owner.typeParameters
    ? narrow.getProperties().every((it) => wide.getProperty(it.name))
    : code.checker.isTypeAssignableTo(wide, narrow);
  const unseen = isSame ? undefined : unseenSupplierOf(code, mention);
  if (!unseen) return;
  editor.risk(
    {
      problem: `\`${memberNameOf(unseen.taker) || "default"}\` would take only ${oneOf(implementer.name?.text ?? "")}, and may be given another \`${owner.name.text}\`: ${unseen.reason}`,
      effect: "code that passes another one will stop compiling",
      advice: "Check those uses first",
    },
    unseen.where,
  );
}
