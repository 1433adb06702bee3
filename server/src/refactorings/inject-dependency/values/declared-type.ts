import { type DeclarationRequest, NewDeclaration } from "../../../edits/declarations/declarations";
import { chooseName, isGlobalName, isTakenInFile } from "../../../edits/declarations/names";
import { StructureKind } from "../../../edits/declarations/ts-morph";
import { type Editor, fileOf, type Site } from "../../../edits/editor";
import { nameOf } from "../../../edits/imports/imports";
import { dedent, docComment } from "../../../edits/text/text";
import { parseType } from "../../../edits/types/type-operands";
import { ts } from "../../../syntax/compiler";
import { isJavaScript, moduleLevelOf } from "../../../syntax/tree";
import type { TypeText } from "../../../transforms/signatures/new-parameter";
import { usesJsDocTypes } from "../jsdoc";

export function writesTypes(node: ts.Node): boolean {
  return !isJavaScript(node) || usesJsDocTypes(node.getSourceFile());
}

/** Gives a type a name: as an interface where it lists members, as an alias otherwise, and in JavaScript as a `@typedef`. */
export function declareType(editor: Editor, request: DeclarationRequest, textAt: (site: Site) => string): TypeText {
  const { origin, chosenName, suggestions } = request;
  if (isJavaScript(origin)) {
    const file = fileOf(origin);
    const name = chooseName(
      chosenName,
      suggestions,
      (it) => isTakenInFile(editor, file, it) || isGlobalName(editor, it),
    );
    const comment = docComment(`@typedef {${textAt(origin.getSourceFile())}} ${name}`.split("\n"));
    editor.insertBefore(request.beside ?? moduleLevelOf(origin) ?? origin, comment, "spaced");
    return () => name;
  }
  const declared = new NewDeclaration(editor, request);
  const text = textAt(declared.site);
  const node = parseType(text);
  const style = editor.style(declared.site);
  const memberText = (it: ts.Node): string => dedent(it.getText(), style.indent).replace(/[;,]?$/, style.memberEnd);
  declared.write(
    ts.isTypeLiteralNode(node)
      ? { kind: StructureKind.Interface, name: declared.name, members: [node.members.map(memberText).join("\n")] }
      : { kind: StructureKind.TypeAlias, name: declared.name, type: text },
  );
  return (site) => nameOf(editor, declared, site, "type");
}
