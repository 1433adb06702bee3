// Writes labels and tests for the members of a closed type, in the way that the code beside them does.
import { Refusal } from "../../analysis/refusal";
import { copyText } from "../../edits/declarations/copy";
import { isPropertyName } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { nameOf } from "../../edits/imports/imports";
import { quoted } from "../../edits/text/text";
import { ts } from "../../syntax/compiler";
import { innermost } from "../../syntax/transparent";
import { classOf, type Coverage, isSameValue } from "./coverage";

/** `Plan.Free` where the other labels are members of `Plan`, and otherwise the value. */
export function labelFor(editor: Editor, { conditional }: Coverage, member: ts.Type): string {
  const { checker } = editor.code;
  const labels = conditional.arms.flatMap((arm) => arm.labels.map(innermost));
  for (const { expression: holder } of labels.filter(ts.isPropertyAccessExpression)) {
    const properties = checker.getTypeAtLocation(holder).getProperties();
    const property = properties.find((it) => isSameValue(checker.getTypeOfSymbol(it), member));
    if (property) return accessOf(editor, copyText(holder), property.name, holder);
  }
  const site = conditional.subject;
  const declaration = member.getSymbol()?.valueDeclaration;
  if (declaration && ts.isEnumMember(declaration)) {
    return accessOf(editor, nameOf(editor, declaration.parent, site, "value"), member.symbol.name, site);
  }
  if (member.flags & ts.TypeFlags.UniqueESSymbol) {
    throw new Refusal(
      `A missing case of \`${site.getText()}\` is a symbol, whose name cannot be worked out. Add its \`case\` by hand first`,
      site,
    );
  }
  return member.isStringLiteral() ? quoted(member.value, editor.style(site).quote) : checker.typeToString(member);
}

function accessOf(editor: Editor, holder: string, name: string, site: ts.Node): string {
  return isPropertyName(name) ? `${holder}.${name}` : `${holder}[${quoted(name, editor.style(site).quote)}]`;
}

/** A condition that holds for any of the members or, if it `isNegated`, for none of them. */
export function testFor(
  editor: Editor,
  coverage: Coverage,
  members: readonly ts.Type[],
  { subject, isNegated = false }: { readonly subject: string; readonly isNegated?: boolean },
): string {
  const tests = members.map((member) => {
    const declaration = classOf(member);
    if (!declaration) return `${subject} ${isNegated ? "!==" : "==="} ${labelFor(editor, coverage, member)}`;
    const test = `${subject} instanceof ${nameOf(editor, declaration, coverage.conditional.subject, "value")}`;
    return isNegated ? `!(${test})` : test;
  });
  return tests.join(isNegated ? " && " : " || ");
}
