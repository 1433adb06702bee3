import type { Compilation } from "../../analysis/compilation";
import { referencesTo } from "../../analysis/references";
import { propertyNamed } from "../../analysis/flow/stand-in";
import { propertyNameOf } from "../../analysis/flow/uses";
import { abstractionNamesFor, interfacePrefixIn, withoutTechnology } from "../../edits/declarations/interface-names";
import { objectDoerNameFor } from "../../vocabulary/activity-names";
import { freeActivityNamesFor, haveOneTheme, kindNamesFor, LONGEST_NAME } from "../../facts/queries/role-names";
import { isPublic } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { capitalised, withoutInterfacePrefix, wordsOf } from "../../vocabulary/words";
import type { Narrowing } from "./needs";

/** A collaborator is named for what it does, if that is one thing. All else is named for who uses it. */
export function namesFor(
  code: Compilation,
  { type, owner }: Narrowing,
  members: readonly string[],
  home: ts.Node,
): string[] {
  const file = home.getSourceFile().fileName;
  const user = userOf(code, home);
  const typeName = owner?.name?.text ?? "Options";
  if (/Props$/.test(typeName)) return [`${capitalised(user)}Props`, `${capitalised(user)}OwnProps`];
  const bareName = withoutInterfacePrefix(typeName);
  const prefix = bareName === typeName ? interfacePrefixIn(code.workspace, file) : "I";
  const stem = withoutTechnology(bareName);
  const operations = members.filter((name) => isOperation(code, propertyNamed(code, type, name)));
  const isMostlyOperations = operations.length * 2 > members.length;
  const hasAllMembers = type
    .getProperties()
    .every((it) => members.includes(propertyNameOf(it)) || !it.declarations?.every(isPublic));
  return [
    ...(hasAllMembers ? abstractionNamesFor(code, file, typeName, operations.length > 0 ? operations : "data") : []),
    ...(isMostlyOperations ? namesByActivity(code, stem, operations, prefix) : []),
    ...namesByUser(stem, user).map((it) => prefix + it),
  ];
}

/** An event can be called too, but its name is no verb. */
function isOperation({ checker }: Compilation, member: ts.Symbol | undefined): boolean {
  const type = member && checker.getTypeOfSymbol(member);
  return type !== undefined && type.getCallSignatures().length > 0 && !/Event$/.test(type.getSymbol()?.name ?? "");
}

function namesByActivity({ model }: Compilation, stem: string, operations: string[], prefix: string): string[] {
  const doer = objectDoerNameFor(operations);
  return [
    ...freeActivityNamesFor(model.hierarchy, stem, operations, prefix),
    ...(doer && !model.hierarchy.hasTypeNamed(prefix + doer) ? [prefix + doer] : []),
    ...(haveOneTheme(stem, operations) ? kindNamesFor(stem, operations).map((it) => prefix + it) : []),
  ];
}

function namesByUser(stem: string, user: string): string[] {
  const name = /^\p{Lu}/u.test(user) ? user + stem : `${stem}For${capitalised(user)}`;
  const repeatsItself = wordsOf(user).some((word) => wordsOf(stem).includes(word));
  return repeatsItself || name.length > LONGEST_NAME ? [`${stem}View`, name] : [name];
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
