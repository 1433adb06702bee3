// Finds an interface or abstract class that the project already has, and that some clients could use in the place of a
// more specific type.
import {
  declarationOfType,
  declaredTypeOf,
  supertypeNodesOf,
  supertypesOf,
  type TypeDeclaration,
} from "../../analysis/classes/hierarchy";
import { isUntyped } from "../../analysis/classes/subject";
import { type Compilation, isOwn } from "../../analysis/compilation";
import { propertyNamed, suitsUse } from "../../analysis/flow/substitution";
import { propertyNameOf } from "../../analysis/flow/uses";
import { allOccurrencesOf, occurrencesOf } from "../../analysis/references";
import { type Editor, fileOf } from "../../edits/editor";
import { nameOf } from "../../edits/imports/imports";
import { angled } from "../../edits/text/text";
import { argumentsOfSupertype } from "../../edits/types/supertypes";
import { isBeyondBoundary } from "../../facts/queries/layers";
import { isAbstract } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { hasModifier } from "../../syntax/tree";
import { SINGLE_CLIENT_SUFFIX } from "../../vocabulary/type-names";
import type { Abstraction } from "./declare-abstraction";

/** A type, and what some clients do with it. */
interface Usage {
  readonly type: ts.Type;
  /** The places that use each member, or pass the value to where that member is required. */
  readonly uses: ReadonlyMap<string, readonly ts.Node[]>;
  /** A place that is going to name the abstraction. */
  readonly site: ts.Node;
}

interface Search extends Usage {
  /** The declaration of the type. */
  readonly owner: TypeDeclaration | undefined;
  /** How far to look for interfaces that the type fits without saying so. */
  readonly scope: "file" | "package";
  readonly accepts?: (candidate: Pick<Abstraction, "name" | "members">) => boolean;
}

/** The abstraction with the fewest members that serves every use. A declared supertype wins a tie. */
export function findAbstraction(
  editor: Editor,
  search: Search,
): (Abstraction & { readonly isGeneric: boolean }) | undefined {
  const { code } = editor;
  const { owner, accepts } = search;
  const supertypes = owner ? supertypesOf(code, owner) : [];
  // Only a type without type parameters passes concrete type arguments to its supertypes.
  const instantiations = (owner ? [owner, ...supertypes] : [])
    .filter((it) => !it.typeParameters)
    .flatMap(supertypeNodesOf)
    .map((it) => code.checker.getTypeAtLocation(it));
  const serves = (it: TypeDeclaration): boolean =>
    servesEveryUse(
      code,
      search,
      it,
      it.typeParameters ? instantiations.find((type) => declarationOfType(type) === it) : declaredTypeOf(code, it),
    );
  const [best] = [...supertypes, ...structuralMatchesOf(code, search)]
    .filter((it) => it !== owner && isOwn(code, it) && (!ts.isClassLike(it) || isAbstract(it)))
    .map((declaration) => ({
      declaration,
      name: declaration.name?.text ?? "",
      members: declaredTypeOf(code, declaration).getProperties().map(propertyNameOf),
    }))
    .filter((it) => it.name !== "" && (accepts?.(it) ?? true) && serves(it.declaration))
    .sort((a, b) => a.members.length - b.members.length);
  if (!best) return undefined;
  const { declaration, name, members } = best;
  const textAt: Abstraction["textAt"] = (site, typeArguments = []) =>
    nameOf(editor, declaration, site, "type") +
    angled((owner && argumentsOfSupertype(editor, { owner, typeArguments }, declaration, site)) ?? []);
  return { name, members, textAt, isGeneric: declaration.typeParameters !== undefined };
}

/**
 * Whether the site may name the candidate, and each use would still compile with it. `instantiation` is the candidate
 * with its type arguments. Where those are not known, only the names and arities of its members are compared.
 */
export function servesEveryUse(
  code: Compilation,
  { type, uses, site }: Usage,
  candidate: TypeDeclaration,
  instantiation: ts.Type | undefined,
): boolean {
  const { checker, workspace } = code;
  const [from, to] = [fileOf(site), fileOf(candidate)];
  if (isBeyondBoundary(workspace, to, from) || (workspace.roleOf(to) === "test" && workspace.roleOf(from) !== "test")) {
    return false;
  }
  const offered = instantiation ?? declaredTypeOf(code, candidate);
  const isPassedAsIt = (use: ts.Node): boolean => {
    const expected = typePassedAs(code, use, type);
    return (
      expected !== undefined &&
      (declarationOfType(expected) === candidate || checker.isTypeAssignableTo(offered, expected))
    );
  };
  return [...uses].every(([name, places]) => {
    const substitute = propertyNamed(code, offered, name);
    const original = instantiation && propertyNamed(code, type, name);
    if (!substitute) return name in Object.prototype || (places.length > 0 && places.every(isPassedAsIt));
    return places.every((use) => isPassedAsIt(use) || suitsUse(code, use, substitute, original));
  });
}

/** The type that is expected of the value, if the use passes the value on instead of reading one of its members. */
function typePassedAs({ checker }: Compilation, use: ts.Node, type: ts.Type): ts.Type | undefined {
  const isValue =
    ts.isExpression(use) && checker.getTypeAtLocation(use).getNonNullableType().getSymbol() === type.getSymbol();
  return isValue ? checker.getContextualType(use)?.getNonNullableType() : undefined;
}

/**
 * The interfaces that the type fits without saying so: those that its values are passed as, and those in the scope that
 * declare a used member. Methods seldom match by chance, but fields such as `name` do. So an interface of plain data
 * counts only if it is in the file of the site or of the type, and has just the members that are used.
 */
function structuralMatchesOf(code: Compilation, { type, owner, uses, site, scope }: Search): TypeDeclaration[] {
  const { checker, workspace } = code;
  const home = site.getSourceFile();
  const files = [home, ...(owner ? [owner.getSourceFile()] : [])];
  const isCandidate = (it: ts.InterfaceDeclaration | ts.TypeAliasDeclaration): boolean => {
    const source = it.getSourceFile();
    const isVisible = source === home || hasModifier(it, ts.SyntaxKind.ExportKeyword) || !ts.isExternalModule(source);
    const isInSamePackage = files.some(
      (file) => workspace.packageOf(file.fileName) === workspace.packageOf(source.fileName),
    );
    if (it.parent !== source || !isVisible || !isInSamePackage || SINGLE_CLIENT_SUFFIX.test(it.name.text)) return false;
    const properties = declaredTypeOf(code, it).getProperties();
    const hasMethods = properties.some((one) => checker.getTypeOfSymbol(one).getCallSignatures().length > 0);
    return hasMethods || (files.includes(source) && properties.length === uses.size);
  };
  const declaring = [...uses.keys()]
    .flatMap((name) => (scope === "file" ? occurrencesOf(name, home) : allOccurrencesOf(code, name)))
    .flatMap(({ parent }) => (ts.isMethodSignature(parent) || ts.isPropertySignature(parent) ? [parent.parent] : []))
    .map((it) => (ts.isTypeLiteralNode(it) ? it.parent : it))
    .filter((it) => ts.isInterfaceDeclaration(it) || ts.isTypeAliasDeclaration(it));
  const passedAs = [...uses.values()]
    .flat()
    .flatMap((use) => typePassedAs(code, use, type) ?? [])
    .flatMap((it) => declarationOfType(it) ?? [])
    .filter(ts.isInterfaceDeclaration);
  return [...new Set([...passedAs, ...[...new Set(declaring)].filter(isCandidate)])].filter(
    (it) => !it.typeParameters && !isUntyped(type) && checker.isTypeAssignableTo(type, declaredTypeOf(code, it)),
  );
}
