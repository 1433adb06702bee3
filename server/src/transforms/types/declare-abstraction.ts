// Declares a type with some of the members of another. Signatures, overloads, accessors, docs and the imports that they
// need are carried over. The new type takes only the type parameters that its members mention.
import { declarationOfType, declaredTypeOf } from "../../analysis/classes/hierarchy";
import { isUntyped } from "../../analysis/classes/subject";
import { type Compilation, isOwn } from "../../analysis/compilation";
import { isResultUnused } from "../../analysis/flow/substitution";
import { copy } from "../../edits/declarations/copy";
import type { NewDeclaration } from "../../edits/declarations/declarations";
import { addImplements, removeImplements } from "../../edits/declarations/heritage";
import type { SignatureRequest } from "../../edits/declarations/member-writer";
import { printTypeLiteral } from "../../edits/declarations/print";
import {
  interfaceBody,
  typeParametersAround,
  typeParametersIn,
  typeParameterTexts,
} from "../../edits/declarations/signatures";
import { callsAmong } from "../../edits/declarations/subscriptions";
import { StructureKind } from "../../edits/declarations/ts-morph";
import { type Editor, fileOf, type Site } from "../../edits/editor";
import { nameOf } from "../../edits/imports/imports";
import { angled, quoted } from "../../edits/text/text";
import { mentionsAny } from "../../edits/types/without-any";
import { isBeyondBoundary } from "../../facts/queries/layers";
import { type Member, memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { findAll } from "../../syntax/tree";
import { moveMembers } from "../classes/move-members";

/** A type that code can depend on in the place of another, the original. */
export interface Abstraction {
  readonly name: string;
  readonly members: readonly string[];
  /** How to write it at a site where the original would have these type arguments. */
  readonly textAt: (site: Site, typeArguments?: readonly string[]) => string;
}

interface Generics {
  /** Those of the original, if `type` is given in terms of them. Each reference passes its own arguments for them. */
  readonly typeParameters?: readonly ts.TypeParameterDeclaration[];
  /** Those of the functions and classes around the places of use, which each reference passes on by name. */
  readonly outerTypeParameters?: readonly ts.TypeParameterDeclaration[];
  /** A default of `any` stays, because some reference relies on it. Otherwise it becomes `unknown`. */
  readonly keepsDefaults?: boolean;
}

interface InterfaceRequest extends Omit<SignatureRequest, "site">, Generics {
  readonly members: readonly string[];
  /** Declarations of some of the members, which move out of the original instead of being copied. */
  readonly moved?: readonly Member[];
  /** The types that it extends, as the original writes them. */
  readonly bases?: readonly ts.Node[];
  /** Writes `type Name = { … }`. */
  readonly isAlias?: boolean;
}

export function declareInterface(editor: Editor, declared: NewDeclaration, request: InterfaceRequest): Abstraction {
  const { site } = declared;
  const { members, moved = [] } = request;
  const copied = members.filter((name) => !moved.some((it) => memberNameOf(it) === name));
  const body = [moveMembers(editor, moved, site), interfaceBody(editor, { ...request, site }, copied)];
  return write(editor, declared, request, { body: body.filter(Boolean).join("\n") });
}

interface ClassInterfaceRequest extends Pick<InterfaceRequest, "members" | "isConsumed" | "isReadOnly"> {
  /** Interfaces that the class implements. The new one extends them, and takes their place in the `implements` clause. */
  readonly bases?: readonly ts.ExpressionWithTypeArguments[];
  /** A member whose type cannot be written down may take it from the class, as in `Mailer["send"]`. */
  readonly mayNameClass?: boolean;
}

/** Declares an interface of some members of a class, and has the class implement it. */
export function declareInterfaceOfClass(
  editor: Editor,
  declared: NewDeclaration,
  owner: ts.ClassLikeDeclaration,
  request: ClassInterfaceRequest,
): Abstraction {
  const typeArguments = owner.typeParameters?.map((it) => it.name.text) ?? [];
  const className = request.mayNameClass && ts.isClassDeclaration(owner) ? owner.name?.text : undefined;
  const abstraction = declareInterface(editor, declared, {
    ...request,
    type: declaredTypeOf(editor.code, owner),
    typeParameters: owner.typeParameters,
    outerTypeParameters: typeParametersMissingAt(declared.site, owner),
    lookUpIn: className && className + angled(typeArguments),
  });
  const [replaced, ...others] = request.bases ?? [];
  if (replaced) editor.replace(replaced, abstraction.textAt(owner, typeArguments));
  else addImplements(editor, owner, abstraction.textAt(owner, typeArguments));
  removeImplements(editor, ...others);
  return abstraction;
}

/** The type parameters of the functions around a class that are not in scope at the site. */
export function typeParametersMissingAt(site: Site, owner: ts.ClassLikeDeclaration): ts.TypeParameterDeclaration[] {
  const inScope = typeof site === "string" ? [] : typeParametersAround(site);
  const visible = new Map(typeParametersAround(owner).map((it) => [it.name.text, it]));
  return [...visible.values()].filter((it) => it.parent !== owner && !inScope.includes(it));
}

interface RoleRequest extends Generics {
  readonly type: ts.Type;
  readonly members: readonly string[];
  /** The places that use each member. Overloads that none of them calls are left out. */
  readonly uses: ReadonlyMap<string, readonly ts.Node[]>;
  /** How to write the original. */
  readonly originalAt: (site: Site) => string;
  /** Writes a `Pick` even where the members could be spelled out. */
  readonly isPicked?: boolean;
  /** Where a member's signature names the original, as that of a fluent builder does, it names the role instead. */
  readonly refersToItself?: boolean;
}

/** Beyond this many characters, a package's signatures are harder to read than a `Pick` of them. */
const LONGEST_COPIED_BODY = 600;

/** Declares what some clients need of a type: an interface where that reads well, and otherwise a `Pick`. */
export function declareRole(editor: Editor, declared: NewDeclaration, request: RoleRequest): Abstraction {
  const { code } = editor;
  const { site } = declared;
  const { type, members, uses, originalAt } = request;
  const usage = {
    overloads: calledOverloadsOf(code, uses),
    unreadResults: unreadResultsOf(uses),
    calls: callsAmong(uses),
  };
  const body =
    request.isPicked || !maySpellOut(editor, type)
      ? undefined
      : interfaceBody(editor, { type, site, isConsumed: true, ...usage }, members);
  const original = declarationOfType(type);
  // A `Pick` names the original, which an inner layer must not do. Otherwise it leaves an `any` where its author wrote it.
  const isOuter = original && isBeyondBoundary(code.workspace, fileOf(original), declared.file);
  const isForeign = !original || !isOwn(code, original);
  if (body === undefined || (!isOuter && (mentionsAny(body) || (isForeign && body.length > LONGEST_COPIED_BODY)))) {
    return write(editor, declared, request, { pick: pickOf(editor, originalAt(site), members, site) });
  }
  return write(editor, declared, request, {
    body: request.refersToItself ? renameType(body, originalAt(site), declared.name) : body,
  });
}

/** False on a second attempt, after a signature turned out to name a type that cannot be imported. */
export function maySpellOut(editor: Editor, type: ts.Type): boolean {
  return !isUntyped(type) && editor.tries(`spell out the members of \`${editor.code.checker.typeToString(type)}\``);
}

export function pickOf(editor: Editor, type: string, members: readonly string[], site: Site): string {
  const { quote } = editor.style(site);
  const keys = members.map((name) => (name.startsWith("[") ? `typeof ${name.slice(1, -1)}` : quoted(name, quote)));
  return `Pick<${type}, ${keys.join(" | ")}>`;
}

function write(
  editor: Editor,
  declared: NewDeclaration,
  request: Generics & Pick<InterfaceRequest, "members" | "bases" | "isAlias">,
  { body = "", pick }: { readonly body?: string; readonly pick?: string },
): Abstraction {
  const { site, name } = declared;
  const { members, typeParameters: own = [], outerTypeParameters: outer = [], bases = [] } = request;
  const used = typeParametersIn(pick === undefined ? body : `picked: ${pick}`, [...outer, ...own]);
  const typeParameters = request.keepsDefaults
    ? used.map((it) => copy(editor, it, site))
    : typeParameterTexts(editor, used, site);
  const type = pick ?? (request.isAlias ? printTypeLiteral(editor.style(site), [body]) : undefined);
  declared.write(
    type === undefined
      ? {
          kind: StructureKind.Interface,
          name,
          typeParameters,
          extends: bases.map((it) => copy(editor, it, site)),
          members: [body],
        }
      : { kind: StructureKind.TypeAlias, name, typeParameters, type },
  );
  const textAt: Abstraction["textAt"] = (place, typeArguments = []) =>
    nameOf(editor, declared, place, "type") +
    angled(used.flatMap((it) => (own.includes(it) ? (typeArguments[own.indexOf(it)] ?? []) : it.name.text)));
  return { name, members, textAt };
}

function renameType(body: string, from: string, to: string): string {
  const head = "interface Body {";
  const source = ts.createSourceFile("body.ts", `${head}${body}}`, ts.ScriptTarget.Latest, true);
  return findAll(source, ts.isTypeReferenceNode)
    .filter((it) => it.getText() === from)
    .reduceRight(
      (text, it) => text.slice(0, it.getStart() - head.length) + to + text.slice(it.end - head.length),
      body,
    );
}

/** The members that are only ever called for their effect. */
function unreadResultsOf(uses: RoleRequest["uses"]): Set<string> {
  return new Set([...callsAmong(uses)].flatMap(([name, calls]) => (calls.every(isResultUnused) ? [name] : [])));
}

/** The overloads that the calls resolve to, for each member that is only ever called. */
function calledOverloadsOf({ checker }: Compilation, uses: RoleRequest["uses"]): Set<ts.Declaration> {
  const resolved = [...callsAmong(uses).values()].map((calls) =>
    calls.map((it) => checker.getResolvedSignature(it)?.declaration),
  );
  return new Set(resolved.flatMap((all) => (all.every((it) => it !== undefined) ? all : [])));
}
