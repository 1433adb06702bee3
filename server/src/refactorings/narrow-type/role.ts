import { type Compilation, isOwn } from "../../analysis/compilation";
import { declaredTypeOf, ownMembersOf, supertypeNodesOf } from "../../analysis/hierarchy";
import { isPublished } from "../../analysis/published";
import { isImportOrExport, referencesTo } from "../../analysis/references";
import { Refusal } from "../../analysis/refusal";
import { describeSlot, whySlotIsFixed } from "../../analysis/slots";
import { propertyNamed } from "../../analysis/stand-in";
import { declarationsAt } from "../../analysis/symbols";
import { propertyNameOf } from "../../analysis/uses";
import { NewDeclaration } from "../../edits/declarations";
import type { Editor, Site } from "../../edits/editor";
import { nameOf } from "../../edits/imports";
import { interfaceNamesFor, interfacePrefixIn, withoutTechnology } from "../../edits/interface-names";
import { angled, interfaceBody, typeParameterList, typeParametersIn } from "../../edits/signatures";
import { braced } from "../../edits/style";
import { typeArgumentsOf } from "../../edits/supertypes";
import { quoted } from "../../edits/text";
import { typeText } from "../../edits/type-text";
import { roleNamesFor } from "../../facts/role-names";
import { isPublic, memberNameOf } from "../../syntax/class-members";
import { commentsIn, spanWithComments } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { findAll } from "../../syntax/tree";
import { capitalised } from "../../syntax/words";
import type { Choices } from "../refactoring";
import type { Replacement } from "./abstractions";
import { membersThatMustStay, type Supplier, trimSuppliers } from "./excess";
import type { Narrowing } from "./needs";

export function newRole(
  editor: Editor,
  narrowing: Narrowing,
  suppliers: readonly Supplier[],
  choices: Choices,
): Replacement {
  const { code } = editor;
  const { owner, target } = narrowing;
  const members = membersFor(narrowing, membersThatMustStay(suppliers), suppliers);
  const declared = new NewDeclaration(editor, {
    chosenName: choices.name,
    suggestions: namesFor(code, narrowing, members),
    origin: target.holder,
    to: choices.to,
  });
  const { site, name } = declared;
  const type = owner && staysGeneric(code, narrowing) ? declaredTypeOf(code, owner) : narrowing.type;
  const body = isDerived(code, narrowing, members)
    ? undefined
    : interfaceBody(editor, { type, site, isConsumed: true, overloads: overloadsUsed(code, narrowing) }, members);
  const picked = body ?? pickOf(editor, type, members, site, target.written);
  const generic = type === narrowing.type ? typeParametersAround(target.written) : [...(owner?.typeParameters ?? [])];
  const parameters = typeParametersIn(body ?? `it: ${picked}`, generic);
  const head = name + typeParameterList(editor, parameters, site);
  const style = editor.style(site);
  declared.write(
    body === undefined ? `type ${head} = ${picked}${style.semicolon}` : braced(style, `interface ${head}`, body),
  );
  const argumentsAt = (mention: ts.Node): string[] =>
    type === narrowing.type
      ? parameters.map((it) => it.name.text)
      : typeArgumentsOf(mention).filter((_, index) => parameters.some((it) => generic[index] === it));
  return { members, textFor: (mention) => nameOf(editor, declared, mention, "type") + angled(argumentsAt(mention)) };
}

/** A type that exists for this one place needs no second, narrower one beside it. */
export function canTrimInPlace(code: Compilation, { owner, target, slots, needs }: Narrowing): boolean {
  const { written } = target;
  const members = ts.isTypeLiteralNode(written)
    ? written.members
    : owner && !ts.isClassLike(owner)
      ? ownMembersOf(owner)
      : [];
  const spare = members.filter((it) => !needs.has(memberNameOf(it)));
  const hasComments = spare.some((it) => commentsIn(it.getSourceFile(), spanWithComments(it)).length > 0);
  if (spare.length === 0 || slots.length > 1 || (hasComments && owner)) return false;
  if (!owner) return true;
  const isOwnToIt =
    /(Props|Options|Params|Args|Deps|Dependencies)$/.test(owner.name?.text ?? "") &&
    supertypeNodesOf(owner).length === 0;
  const isItsAlone = referencesTo(code, owner).every((it) => it.parent === written || isImportOrExport(it));
  return (
    isOwnToIt && isItsAlone && isOwn(code, owner) && !isPublished(code, owner) && !whySlotIsFixed(code, target.holder)
  );
}

export function trimInPlace(editor: Editor, narrowing: Narrowing, suppliers: readonly Supplier[]): void {
  const { owner, target } = narrowing;
  const members = membersFor(narrowing, membersThatMustStay(suppliers, false), suppliers);
  const declared = ts.isTypeLiteralNode(target.written) ? target.written.members : owner ? ownMembersOf(owner) : [];
  for (const member of declared) if (member.name && !members.includes(memberNameOf(member))) editor.remove(member);
  trimSuppliers(editor, narrowing, suppliers, members);
}

function membersFor(
  { type, needs, owner, target }: Narrowing,
  staying: readonly string[],
  suppliers: readonly Supplier[],
): string[] {
  const all = type.getProperties().map(propertyNameOf);
  const members = all.filter((name) => needs.has(name) || staying.includes(name));
  if (members.length < all.length || (owner && ts.isClassLike(owner))) return members;
  const culprit = suppliers.flatMap((it) => it.spare).find((it) => !it.isRemovable);
  throw new Refusal(
    `\`${culprit?.name}\` is not used through ${describeSlot(target.holder)}, but leaving it out here could be noticed`,
    culprit?.node,
  );
}

/** With plain type arguments, and the same ones everywhere, the role can spell them out. */
function staysGeneric(code: Compilation, { owner, flow, slots, type, target }: Narrowing): boolean {
  const mentions = slots.flatMap((it) => flow.mentions.get(it) ?? []);
  const isVariable = (it: ts.TypeReferenceNode): boolean =>
    declarationsAt(code, it.typeName).some(ts.isTypeParameterDeclaration);
  const varies =
    mentions.some((it) => code.checker.getTypeAtLocation(it) !== type) ||
    findAll(target.written, ts.isTypeReferenceNode).some(isVariable);
  return owner?.typeParameters !== undefined && varies;
}

function typeParametersAround(node: ts.Node): ts.TypeParameterDeclaration[] {
  if (ts.isSourceFile(node)) return [];
  const own =
    ts.isFunctionLike(node) || ts.isClassLike(node) || ts.isInterfaceDeclaration(node)
      ? (node.typeParameters ?? [])
      : [];
  return [...typeParametersAround(node.parent), ...own];
}

/** The members of a computed type, or of a library's data, are better picked than spelled out again. */
function isDerived(code: Compilation, { type, owner }: Narrowing, members: readonly string[]): boolean {
  const isSpelledOut = (name: string): boolean => {
    const [declaration] = propertyNamed(code, type, name)?.declarations ?? [];
    return declaration !== undefined && isOwn(code, declaration) && !ts.isObjectLiteralExpression(declaration.parent);
  };
  const isMapped = owner !== undefined && ts.isTypeAliasDeclaration(owner) && ownMembersOf(owner).length === 0;
  return (
    !(owner && ts.isClassLike(owner)) &&
    !members.some((it) => it.startsWith("[")) &&
    (isMapped || !members.every(isSpelledOut))
  );
}

function pickOf(editor: Editor, type: ts.Type, members: readonly string[], site: Site, origin: ts.Node): string {
  const keys = members.map((it) => quoted(it, editor.style(site).quote));
  return `Pick<${typeText(editor, type, site, origin)}, ${keys.join(" | ")}>`;
}

/** Of a member that is only ever called, the overloads that the calls resolve to. */
function overloadsUsed({ checker }: Compilation, { needs }: Narrowing): Set<ts.Declaration> {
  const resolved = (use: ts.Node): ts.Declaration | undefined =>
    ts.isCallExpression(use.parent) && use.parent.expression === use
      ? checker.getResolvedSignature(use.parent)?.declaration
      : undefined;
  return new Set(
    [...needs.values()]
      .map((uses) => uses.map(resolved))
      .flatMap((all) => (all.every((it) => it !== undefined) ? all : [])),
  );
}

/** A collaborator is named for what it does, and data for who uses it. */
function namesFor(code: Compilation, { type, owner, target }: Narrowing, members: readonly string[]): string[] {
  const { checker, workspace } = code;
  const file = target.holder.getSourceFile().fileName;
  const user = userOf(target.holder);
  const typeName = owner?.name?.text ?? "Options";
  const prefix = interfacePrefixIn(workspace, file);
  const stem = withoutTechnology(typeName.replace(/^I(?=\p{Lu}\p{Ll})/u, ""));
  const operations = members.filter((name) => {
    const property = propertyNamed(code, type, name);
    return property && checker.getTypeOfSymbol(property).getCallSignatures().length > 0;
  });
  const forUser = /^\p{Lu}/u.test(user) && !user.includes(stem) ? user + stem : `${stem}For${capitalised(user)}`;
  if (/Props$/.test(typeName)) return [`${capitalised(user)}Props`, `${capitalised(user)}OwnProps`];
  if (operations.length === 0) return [prefix + forUser];
  const isAll = type
    .getProperties()
    .every((it) => members.includes(propertyNameOf(it)) || !it.declarations?.every(isPublic));
  const general = isAll ? interfaceNamesFor(workspace, file, typeName) : [];
  return [...general, ...[...roleNamesFor(stem, operations, undefined), forUser].map((it) => prefix + it)];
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
