import type { Compilation } from "../../analysis/compilation";
import { propertyNamed } from "../../analysis/stand-in";
import { propertyNameOf } from "../../analysis/uses";
import { abstractionNamesFor, interfacePrefixIn, withoutTechnology } from "../../edits/interface-names";
import { freeActivityNamesFor, kindNamesFor } from "../../facts/role-names";
import { isPublic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { capitalised, wordsOf } from "../../syntax/words";
import type { Narrowing } from "./needs";

const LONGEST_NAME = 32;

/** A collaborator is named for what it does, and data for who uses it. */
export function namesFor(
  code: Compilation,
  { type, owner }: Narrowing,
  members: readonly string[],
  home: ts.Node,
): string[] {
  const { checker, workspace } = code;
  const file = home.getSourceFile().fileName;
  const user = userOf(home);
  const typeName = owner?.name?.text ?? "Options";
  if (/Props$/.test(typeName)) return [`${capitalised(user)}Props`, `${capitalised(user)}OwnProps`];
  const prefix = /^I\p{Lu}\p{Ll}/u.test(typeName) ? "I" : interfacePrefixIn(workspace, file);
  const stem = withoutTechnology(typeName.replace(/^I(?=\p{Lu}\p{Ll})/u, ""));
  const operations = members.filter((name) => {
    const property = propertyNamed(code, type, name);
    return property && checker.getTypeOfSymbol(property).getCallSignatures().length > 0;
  });
  const repeatsItself = wordsOf(user).some((word) => wordsOf(stem).includes(word));
  const forUser = /^\p{Lu}/u.test(user) ? user + stem : `${stem}For${capitalised(user)}`;
  const byUser = repeatsItself || forUser.length > LONGEST_NAME ? [`${stem}View`, forUser] : [forUser];
  const isActive = operations.length * 2 >= members.length;
  const byAbility = isActive ? kindNamesFor(stem, operations) : [];
  const isAll = type
    .getProperties()
    .every((it) => members.includes(propertyNameOf(it)) || !it.declarations?.every(isPublic));
  return [
    ...(isAll ? abstractionNamesFor(code, file, typeName, isActive ? operations : []) : []),
    ...(isActive ? freeActivityNamesFor(code.model.hierarchy, stem, operations, prefix) : []),
    ...[...byAbility, ...byUser].map((it) => prefix + it),
  ];
}

/** The class, function or component that the holder belongs to. */
function userOf(holder: ts.Node): string {
  const isNamed = (it: ts.Node): boolean =>
    ts.isClassLike(it) ||
    ts.isFunctionDeclaration(it) ||
    ts.isVariableDeclaration(it) ||
    ts.isInterfaceDeclaration(it) ||
    ts.isTypeAliasDeclaration(it);
  const named = ts.findAncestor(holder.parent, isNamed) as ts.NamedDeclaration | undefined;
  return named?.name && ts.isIdentifier(named.name) ? named.name.text.replace(/(?<=.)Props$/, "") : "Client";
}
