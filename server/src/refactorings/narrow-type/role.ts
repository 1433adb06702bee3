import { declaredTypeOf, ownMembersOf } from "../../analysis/classes/hierarchy";
import { type Compilation, isOwn } from "../../analysis/compilation";
import { describeSlot } from "../../analysis/flow/slots";
import { propertyNamed } from "../../analysis/flow/substitution";
import { isHolder, propertyNameOf } from "../../analysis/flow/uses";
import { Refusal } from "../../analysis/refusal";
import { declarationsAt } from "../../analysis/symbols";
import { copy, copyText } from "../../edits/declarations/copy";
import { NewDeclaration } from "../../edits/declarations/declarations";
import { typeParametersAround } from "../../edits/declarations/signatures";
import { type Editor, fileOf } from "../../edits/editor";
import { typeText } from "../../edits/types/type-text";
import { isBeyondBoundary } from "../../facts/queries/layers";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { findAll } from "../../syntax/tree";
import { declareRole, maySpellOut, pickOf } from "../../transforms/types/declare-abstraction";
import type { NewType } from "../../transforms/types/retype";
import type { Choices } from "../refactoring";
import { membersThatMustStay, type PassedLiteral } from "./excess";
import { isOperation, namesFor } from "./names";
import type { Narrowing } from "./needs";

const MOST_PICKED_IN_PLACE = 3;
const MOST_COPIED_FIELDS = 6;

export function newRole(
  editor: Editor,
  narrowing: Narrowing,
  passedLiterals: readonly PassedLiteral[],
  choices: Choices,
): { readonly members: readonly string[]; readonly textAt: NewType } {
  const { code } = editor;
  const { owner, target } = narrowing;
  const members = membersFor(narrowing, membersThatMustStay(passedLiterals), passedLiterals);
  const origin = homeOf(code, narrowing);
  const isPicked =
    isDerived(code, narrowing, members) ||
    isCostlyData(code, narrowing, members, choices.to ?? fileOf(origin)) ||
    !maySpellOut(editor, narrowing.type);
  const isSmall = narrowing.slots.length === 1 && members.length <= MOST_PICKED_IN_PLACE;
  if (isPicked && isSmall && !choices.name && !choices.to) {
    const originalAt = (it: ts.Node): string =>
      ts.isTypeNode(it) ? copyText(it) : typeText(editor, narrowing.type, it, it);
    return { members, textAt: (mention) => pickOf(editor, originalAt(mention), members, mention) };
  }
  const alias = forgottenAliasOf(code, narrowing);
  const declared = new NewDeclaration(editor, {
    chosenName: choices.name,
    suggestions: namesFor(code, narrowing, members, origin, alias ?? owner),
    origin,
    to: choices.to,
  });
  const isGeneric = owner !== undefined && !alias && staysGeneric(code, narrowing);
  const type = isGeneric ? declaredTypeOf(code, owner) : narrowing.type;
  return declareRole(editor, declared, {
    type,
    members,
    isPicked,
    uses: narrowing.needs,
    originalAt: (site) => (alias ? copy(editor, target.written, site) : typeText(editor, type, site, target.written)),
    ...(type === narrowing.type
      ? { outerTypeParameters: typeParametersAround(target.written) }
      : { typeParameters: owner?.typeParameters }),
  });
}

/** The compiler knows `type Options = Readonly<Settings>` only as `Readonly<…>`, and would spell out all of its argument. */
function forgottenAliasOf(
  code: Compilation,
  { target: { written }, owner }: Narrowing,
): ts.TypeAliasDeclaration | undefined {
  const isPlain = ts.isTypeReferenceNode(written) && !written.typeArguments;
  const alias = isPlain ? declarationsAt(code, written.typeName).find(ts.isTypeAliasDeclaration) : undefined;
  return owner && ts.isTypeAliasDeclaration(owner) && owner.typeParameters && alias !== owner ? alias : undefined;
}

/**
 * The role goes where imports already point: with the helper or base class that the value is handed to, if that is in another
 * file. Files in a cycle all depend on one another, so the one that most of the others import directly comes first.
 */
function homeOf({ model }: Compilation, { target, slots }: Narrowing): ts.Declaration {
  const holders = slots.filter(isHolder);
  const files = [...new Set(holders.map(fileOf))];
  const isImportedByAll = (home: ts.Node): boolean => {
    const dependents = model.imports.dependentsOf([fileOf(home)]);
    return files.every((it) => dependents.has(it));
  };
  const importers = (home: ts.Node): number =>
    model.imports.importersOf(fileOf(home)).filter((it) => files.includes(it)).length;
  return holders.filter(isImportedByAll).sort((a, b) => importers(b) - importers(a))[0] ?? target.holder;
}

/** A copy of plain data has to follow its original by hand, which a long one, or one that needs imports, is not worth. */
function isCostlyData(
  code: Compilation,
  { type, owner }: Narrowing,
  members: readonly string[],
  home: FilePath,
): boolean {
  const properties = members.flatMap((name) => propertyNamed(code, type, name) ?? []);
  if (!owner || isBeyondBoundary(code.workspace, fileOf(owner), home)) return false;
  if (properties.some((it) => isOperation(code, it)) || members.some((it) => it.startsWith("["))) return false;
  const needsImport = properties
    .flatMap((it) => (it.valueDeclaration ? findAll(it.valueDeclaration, ts.isTypeReferenceNode) : []))
    .flatMap((it) => declarationsAt(code, it.typeName))
    .some((it) => isOwn(code, it) && fileOf(it) !== home && !ts.isTypeParameterDeclaration(it));
  return needsImport || members.length > MOST_COPIED_FIELDS;
}

export function membersFor(
  { type, needs, owner, target }: Narrowing,
  staying: readonly string[],
  passedLiterals: readonly PassedLiteral[],
): string[] {
  const all = type.getProperties().map(propertyNameOf);
  const members = all.filter((name) => needs.has(name) || staying.includes(name));
  if (members.length < all.length || (owner && ts.isClassLike(owner))) return members;
  const unremovable = passedLiterals.flatMap((it) => it.unused).find((it) => !it.isRemovable);
  throw new Refusal(
    `\`${unremovable?.name}\` is not used through ${describeSlot(target.holder)}, but removing it from the object that a caller passes could change behaviour. Remove it there by hand first`,
    unremovable?.node,
  );
}

/**
 * Whether the role needs type parameters. It does not if every retyped place gives the same concrete type arguments.
 */
function staysGeneric(code: Compilation, { owner, flow, slots, type, target }: Narrowing): boolean {
  const mentions = slots.flatMap((it) => flow.mentions.get(it) ?? []);
  const isVariable = (it: ts.TypeReferenceNode): boolean =>
    declarationsAt(code, it.typeName).some(ts.isTypeParameterDeclaration);
  const varies =
    mentions.some((it) => code.checker.getTypeAtLocation(it) !== type) ||
    findAll(target.written, ts.isTypeReferenceNode).some(isVariable) ||
    findAll(target.written, ts.isThisTypeNode).length > 0;
  return owner?.typeParameters !== undefined && varies;
}

/**
 * Whether a `Pick` reads better than copied members: for a mapped or inferred type, and for a library's data type or
 * generic class.
 */
export function isDerived(code: Compilation, { type, owner }: Narrowing, members: readonly string[]): boolean {
  const isSpelledOut = (name: string): boolean => {
    const [declaration] = propertyNamed(code, type, name)?.declarations ?? [];
    return declaration !== undefined && isOwn(code, declaration) && !ts.isObjectLiteralExpression(declaration.parent);
  };
  const isSpellable = owner !== undefined && ts.isClassLike(owner) && (isOwn(code, owner) || !owner.typeParameters);
  const isMapped = owner !== undefined && ts.isTypeAliasDeclaration(owner) && ownMembersOf(owner).length === 0;
  return !isSpellable && !members.some((it) => it.startsWith("[")) && (isMapped || !members.every(isSpelledOut));
}
