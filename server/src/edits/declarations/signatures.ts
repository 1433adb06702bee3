import { isTypeDeclaration } from "../../analysis/classes/hierarchy";
import { propertyNameOf } from "../../analysis/flow/uses";
import { Refusal } from "../../analysis/refusal";
import { ts } from "../../syntax/compiler";
import { findAll } from "../../syntax/tree";
import type { Editor, Site } from "../editor";
import { angled } from "../text/text";
import { copy } from "./copy";
import { MemberWriter, type SignatureRequest } from "./member-writer";

/** The body of an interface with these members of a type, in the order given, with their docs. */
export function interfaceBody(editor: Editor, request: SignatureRequest, names: readonly string[]): string {
  const properties = editor.code.checker.getPropertiesOfType(request.type);
  const members = names.map((name) => {
    const property = properties.find((it) => propertyNameOf(it) === name);
    if (!property) {
      throw new Refusal(
        `\`${editor.code.checker.typeToString(request.type)}\` has no member \`${name}\`. Choose among the members that it has`,
      );
    }
    return memberText(editor, request, property);
  });
  const standsApart = (index: number): boolean => members[index]?.startsWith("/**") ?? false;
  return members
    .map((member, index) => (index > 0 && (standsApart(index) || standsApart(index - 1)) ? "\n" : "") + member)
    .join("\n");
}

function memberText(editor: Editor, request: SignatureRequest, property: ts.Symbol): string {
  const writer = new MemberWriter(editor, request, property);
  const importCount = editor.newImports.length;
  try {
    return writer.text();
  } catch (error) {
    if (!(error instanceof Refusal) || request.lookUpIn === undefined) throw error;
    editor.newImports.length = importCount;
    editor.notes.push(
      `The type of \`${property.name}\` is looked up in the class instead of being written out. ${error.reason}`,
    );
    return writer.lookedUpIn(request.lookUpIn);
  }
}

/** The type parameters that are in scope inside a node, outermost first. */
export function typeParametersAround(node: ts.Node): ts.TypeParameterDeclaration[] {
  if (ts.isSourceFile(node)) return [];
  const own = ts.isFunctionLike(node) || isTypeDeclaration(node) ? (node.typeParameters ?? []) : [];
  return [...typeParametersAround(node.parent), ...own];
}

/** Those of a declaration's type parameters that a text mentions, or that the mentioned ones do. */
export function typeParametersIn(
  text: string,
  declared: readonly ts.TypeParameterDeclaration[],
  bodyOf: "interface" | "class" = "interface",
): ts.TypeParameterDeclaration[] {
  const source = ts.createSourceFile("body.ts", `${bodyOf} Body {${text}}`, ts.ScriptTarget.Latest, true);
  const isShadowed = (node: ts.TypeReferenceNode): boolean =>
    ts.findAncestor(
      node,
      (it) =>
        ts.isFunctionLike(it) && (it.typeParameters?.some((own) => own.name.text === node.typeName.getText()) ?? false),
    ) !== undefined;
  const namesIn = (node: ts.Node): string[] =>
    findAll(node, ts.isTypeReferenceNode)
      .filter((it) => !isShadowed(it))
      .map((it) => it.typeName.getText());
  const mentioned = new Set(namesIn(source));
  for (const name of mentioned) {
    for (const parameter of declared) {
      if (parameter.name.text === name) namesIn(parameter).forEach((it) => mentioned.add(it));
    }
  }
  return declared.filter((parameter) => mentioned.has(parameter.name.text));
}

/** `<T extends Base, K = string>`, or nothing. Modifiers such as `const` belong to the original alone. */
export function typeParameterList(
  editor: Editor,
  parameters: readonly ts.TypeParameterDeclaration[],
  site: Site,
): string {
  return angled(typeParameterTexts(editor, parameters, site));
}

export function typeParameterTexts(
  editor: Editor,
  parameters: readonly ts.TypeParameterDeclaration[],
  site: Site,
): string[] {
  const part = (prefix: string, node: ts.TypeNode | undefined): string =>
    node ? prefix + copy(editor, node, site) : "";
  const fallback = (node: ts.TypeNode | undefined, isBound: boolean): string =>
    node?.kind === ts.SyntaxKind.AnyKeyword && !isBound ? " = unknown" : part(" = ", node);
  return parameters.map(
    (it) => it.name.text + part(" extends ", it.constraint) + fallback(it.default, it.constraint !== undefined),
  );
}
