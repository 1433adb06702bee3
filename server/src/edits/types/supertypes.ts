import {
  declarationOfType,
  declaredTypeOf,
  isTypeDeclaration,
  supertypeNodesOf,
  type TypeDeclaration,
} from "../../analysis/classes/hierarchy";
import { declarationsAt } from "../../analysis/symbols";
import { ts } from "../../syntax/compiler";
import { copy, copyText } from "../declarations/copy";
import type { Editor, Site } from "../editor";
import { inPlaceOf } from "./type-operands";

/** A generic declaration with the text of its type arguments. Those left out take their defaults. */
interface Applied {
  readonly owner: TypeDeclaration;
  readonly typeArguments: readonly string[];
}

export function typeArgumentsOf(node: ts.Node): string[] {
  return ((node as ts.NodeWithTypeArguments).typeArguments ?? []).map(copyText);
}

/** A type that is written inside a generic declaration, as it reads once the type arguments are put in. */
export function instantiated(editor: Editor, type: ts.Node, { owner, typeArguments }: Applied, site: Site): string {
  const parameters: readonly ts.Node[] = owner.typeParameters ?? [];
  const rewrite = (node: ts.Node): string | undefined => {
    const parameter = ts.isTypeReferenceNode(node)
      ? declarationsAt(editor.code, node.typeName).find(ts.isTypeParameterDeclaration)
      : undefined;
    if (!parameter || !parameters.includes(parameter)) return undefined;
    const fallback = (): string => (parameter.default ? copy(editor, parameter.default, site, { rewrite }) : "unknown");
    return inPlaceOf(node, typeArguments[parameters.indexOf(parameter)] ?? fallback());
  };
  return copy(editor, type, site, { rewrite });
}

/** The type arguments that a type gives one of its supertypes, however many others lie between. */
export function argumentsOfSupertype(
  editor: Editor,
  applied: Applied,
  supertype: TypeDeclaration,
  site: Site,
  path: readonly ts.Node[] = [],
): readonly string[] | undefined {
  if (applied.owner === supertype) return applied.typeArguments;
  for (const node of supertypeNodesOf(applied.owner)) {
    const owner = declarationOfType(editor.code.checker.getTypeAtLocation(node));
    if (!owner || path.includes(owner)) continue;
    const typeArguments = ((node as ts.NodeWithTypeArguments).typeArguments ?? []).map((it) =>
      instantiated(editor, it, applied, site),
    );
    const found = argumentsOfSupertype(editor, { owner, typeArguments }, supertype, site, [...path, owner]);
    if (found) return found;
  }
  return undefined;
}

/** For code that is copied down from a supertype: puts in what `subtype` passes for its type parameters. */
export function typeArgumentRewrite(
  editor: Editor,
  subtype: TypeDeclaration,
  site: Site = subtype,
): (node: ts.Node) => string | undefined {
  const { code } = editor;
  const applied = { owner: subtype, typeArguments: subtype.typeParameters?.map((it) => it.name.text) ?? [] };
  return (node) => {
    const owner =
      ts.isTypeReferenceNode(node) && declarationsAt(code, node.typeName).find(ts.isTypeParameterDeclaration)?.parent;
    if (!owner || !isTypeDeclaration(owner) || owner === subtype) return undefined;
    const supertype = declarationOfType(declaredTypeOf(code, owner));
    const typeArguments = supertype && argumentsOfSupertype(editor, applied, supertype, site);
    return typeArguments && instantiated(editor, node, { owner, typeArguments }, site);
  };
}
