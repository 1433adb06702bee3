import {
  declarationOfType,
  declaredTypeOf,
  supertypeNodesOf,
  supertypesOf,
  type TypeDeclaration,
} from "../../analysis/classes/hierarchy";
import { type Compilation, isOwn } from "../../analysis/compilation";
import { propertyNamed, suitsUse } from "../../analysis/flow/stand-in";
import { propertyNameOf } from "../../analysis/flow/uses";
import { allOccurrencesOf } from "../../analysis/references";
import type { Editor } from "../../edits/editor";
import { nameOf } from "../../edits/imports/imports";
import { angled } from "../../edits/text/text";
import { argumentsOfSupertype, typeArgumentsOf } from "../../edits/types/supertypes";
import { isInOuterLayer } from "../../facts/queries/layers";
import { ts } from "../../syntax/compiler";
import { hasModifier } from "../../syntax/tree";
import type { Choices } from "../refactoring";
import { membersThatMustStay, type Supplier } from "./excess";
import type { Narrowing } from "./needs";

/** The type that takes the old one's place. */
export interface Replacement {
  readonly members: readonly string[];
  /** As it reads in the place of a mention of the old type, with that one's type arguments. */
  textFor(mention: ts.Node): string;
}

/** The abstraction with the fewest members that serves every use. A declared supertype wins a tie. */
export function existingAbstraction(
  editor: Editor,
  narrowing: Narrowing,
  suppliers: readonly Supplier[],
  choices: Choices,
): Replacement | undefined {
  const { code } = editor;
  const { owner, type } = narrowing;
  if (!owner || (choices.to && !choices.name)) return undefined;
  const supertypes = supertypesOf(code, owner).filter((it) => isOwn(code, it) && isAbstraction(it));
  const membersOf = (it: TypeDeclaration): string[] => declaredTypeOf(code, it).getProperties().map(propertyNameOf);
  const staying = membersThatMustStay(suppliers);
  const [best] = [...supertypes, ...lookalikeTypesOf(code, narrowing)]
    .filter((it) => (choices.name ?? it.name?.text) === it.name?.text && isWithinReach(code, it, narrowing))
    .filter((it) => ts.isClassLike(owner) || membersOf(it).length < type.getProperties().length)
    .filter((it) => staying.every((name) => membersOf(it).includes(name)) && servesEveryUse(code, narrowing, it))
    .sort((a, b) => membersOf(a).length - membersOf(b).length);
  if (!best) return undefined;
  return {
    members: membersOf(best),
    textFor: (mention) => {
      const typeArguments = argumentsOfSupertype(
        editor,
        { owner, typeArguments: typeArgumentsOf(mention) },
        best,
        mention,
      );
      return nameOf(editor, best, mention, "type") + angled(typeArguments ?? []);
    },
  };
}

function isAbstraction(declaration: TypeDeclaration): boolean {
  return !ts.isClassLike(declaration) || hasModifier(declaration, ts.SyntaxKind.AbstractKeyword);
}

/** Production code does not borrow a type from a test, nor an inner layer from an outer one. */
function isWithinReach({ workspace }: Compilation, declaration: TypeDeclaration, { target }: Narrowing): boolean {
  const [from, to] = [target.holder.getSourceFile().fileName, declaration.getSourceFile().fileName];
  const pointsOutward = isInOuterLayer(workspace, to, from);
  return from === to || (!pointsOutward && (workspace.roleOf(to) !== "test" || workspace.roleOf(from) === "test"));
}

/**
 * Interfaces that the type fits without saying so. Operations seldom match by chance, but fields such as `name` do, so
 * a data shape counts only if it is close by and has just what is needed.
 */
function lookalikeTypesOf(code: Compilation, { type, owner, needs, target }: Narrowing): TypeDeclaration[] {
  const { checker, workspace } = code;
  const files = [target.holder, ...(owner ? [owner] : [])].map((it) => it.getSourceFile());
  const declarers = [...needs.keys()]
    .flatMap((name) => allOccurrencesOf(code, name))
    .flatMap(({ parent }) => (ts.isMethodSignature(parent) || ts.isPropertySignature(parent) ? [parent.parent] : []))
    .map((it) => (ts.isTypeLiteralNode(it) ? it.parent : it))
    .filter((it) => ts.isInterfaceDeclaration(it) || ts.isTypeAliasDeclaration(it));
  return [...new Set(declarers)].filter((it) => {
    const source = it.getSourceFile();
    const isOffered =
      it.parent === source &&
      (files[0] === source || hasModifier(it, ts.SyntaxKind.ExportKeyword) || !ts.isExternalModule(source));
    const isNear = files.some((file) => workspace.packageOf(file.fileName) === workspace.packageOf(source.fileName));
    if (it === owner || it.typeParameters || !isOffered || !isNear) return false;
    const shape = declaredTypeOf(code, it);
    const properties = shape.getProperties();
    const hasOperations = properties.some((one) => checker.getTypeOfSymbol(one).getCallSignatures().length > 0);
    const isMeant = hasOperations || (files.includes(source) && properties.length === needs.size);
    return isMeant && !/(Props|State|Options)$/.test(it.name.text) && checker.isTypeAssignableTo(type, shape);
  });
}

function servesEveryUse(code: Compilation, { owner, type, needs }: Narrowing, candidate: TypeDeclaration): boolean {
  const direct =
    owner && !owner.typeParameters ? supertypeNodesOf(owner).map((it) => code.checker.getTypeAtLocation(it)) : [];
  const applied = candidate.typeParameters
    ? direct.find((it) => declarationOfType(it) === candidate)
    : declaredTypeOf(code, candidate);
  return [...needs].every(([name, uses]) => {
    const substitute = propertyNamed(code, applied ?? declaredTypeOf(code, candidate), name);
    const original = applied && propertyNamed(code, type, name);
    return substitute !== undefined && uses.every((use) => suitsUse(code, use, substitute, original));
  });
}
