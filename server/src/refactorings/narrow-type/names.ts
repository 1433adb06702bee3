import type { TypeDeclaration } from "../../analysis/classes/hierarchy";
import type { Compilation } from "../../analysis/compilation";
import { propertyNamed } from "../../analysis/flow/substitution";
import { propertyNameOf } from "../../analysis/flow/uses";
import { referencesTo } from "../../analysis/references";
import { namingContextOf } from "../../edits/declarations/names";
import { isPublic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { narrowedTypeNamesFor } from "../../vocabulary/naming/types";
import type { Narrowing } from "./needs";

export function namesFor(
  code: Compilation,
  { type }: Narrowing,
  members: readonly string[],
  home: ts.Node,
  original: TypeDeclaration | undefined,
): string[] {
  return narrowedTypeNamesFor(namingContextOf(code, home.getSourceFile().fileName), {
    typeName: original?.name?.text ?? "Options",
    user: userOf(code, home),
    members,
    operations: members.filter((name) => isOperation(code, propertyNamed(code, type, name))),
    hasAllMembers: type
      .getProperties()
      .every((it) => members.includes(propertyNameOf(it)) || !it.declarations?.every(isPublic)),
  });
}

/** An event can be called too, but its name is no verb. */
export function isOperation({ checker }: Compilation, member: ts.Symbol | undefined): boolean {
  const type = member && checker.getTypeOfSymbol(member);
  return type !== undefined && type.getCallSignatures().length > 0 && !/Event$/.test(type.getSymbol()?.name ?? "");
}

/** The class, function or component that the holder belongs to. */
function userOf(code: Compilation, holder: ts.Node): string {
  const isNamed = (it: ts.Node): boolean =>
    ts.isClassLike(it) ||
    ts.isFunctionDeclaration(it) ||
    ts.isVariableDeclaration(it) ||
    ts.isInterfaceDeclaration(it) ||
    ts.isTypeAliasDeclaration(it);
  const named = ts.findAncestor(holder.parent, isNamed) as ts.NamedDeclaration | undefined;
  const name = named?.name && ts.isIdentifier(named.name) ? named.name.text : "Client";
  const [reference] = named && name === "Props" ? referencesTo(code, named) : [];
  const component =
    reference &&
    ts.findAncestor(
      reference,
      (it) => ts.isFunctionDeclaration(it) || ts.isVariableDeclaration(it) || ts.isClassLike(it),
    );
  return component ? userOf(code, reference) : name.replace(/(?<=.)Props$/, "");
}
