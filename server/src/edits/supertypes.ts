import { declarationOfType, supertypeNodesOf, type TypeDeclaration } from "../analysis/hierarchy";
import { declarationsAt } from "../analysis/symbols";
import { ts } from "../syntax/compiler";
import { copy, copyText } from "./copy";
import type { Editor, Site } from "./editor";
import { inPlaceOf } from "./type-operands";

/** A generic declaration with the text of its type arguments. Those left out take their defaults. */
export interface Applied {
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

/** Whether a union or intersection needs parentheses in the place of this type. */
export function bindsTightly({ parent }: ts.Node): boolean {
  return ts.isArrayTypeNode(parent) || ts.isTypeOperatorNode(parent) || ts.isIndexedAccessTypeNode(parent);
}
