// Turns ts-morph structures into text. ts-morph prints the syntax of a declaration: its keywords, their order and its
// punctuation. It knows nothing of the file's style and would indent copied code anew, so it is given a placeholder for
// each piece of text, and the pieces are put back as they are when the result is laid out.
import { needsOwnLine } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { braced, bracketed, oneToALine, type Style } from "../text/style";
import { dedent } from "../text/text";
import { afterColon } from "../types/stacked-types";
import { isResultTypeInferred } from "./result-types";
import type * as morph from "./ts-morph";
import { Project, StructureKind } from "./ts-morph";

/** A parameter as a structure, or as text that was copied. */
export type Parameter = morph.OptionalKind<morph.ParameterDeclarationStructure> | string;

interface Commented {
  /** Goes on the lines above, with its own comment marks. */
  readonly comment?: string;
}

type Plain<S> = Omit<S, "docs" | "leadingTrivia" | "trailingTrivia"> & Commented;

type Callable<S> = Omit<Plain<S>, "parameters" | "statements" | "overloads"> & {
  readonly parameters?: readonly Parameter[];
  /** Each with its own semicolon. Without a list, only the signature is printed: it is abstract or an overload. */
  readonly statements?: readonly string[];
};

/** ts-morph would sort the members by kind, so they are given as one list and keep its order. */
type Container<S> = Omit<Plain<S>, "properties" | "methods" | "ctors" | "getAccessors" | "setAccessors"> & {
  readonly members: Members;
};

type ClassStructure = Container<morph.ClassDeclarationStructure>;
export type InterfaceStructure = Container<morph.InterfaceDeclarationStructure>;
export type FunctionStructure = Callable<morph.FunctionDeclarationStructure>;
type ConstructorStructure = Callable<morph.ConstructorDeclarationStructure>;
export type MethodStructure = Callable<morph.MethodDeclarationStructure>;
export type MethodSignatureStructure = Callable<morph.MethodSignatureStructure>;
export type PropertyStructure = Plain<morph.PropertyDeclarationStructure>;
type PropertySignatureStructure = Plain<morph.PropertySignatureStructure>;

export type StatementStructure =
  | ClassStructure
  | InterfaceStructure
  | FunctionStructure
  | Plain<morph.TypeAliasDeclarationStructure>
  | Plain<morph.VariableStatementStructure>;

export type MemberStructure =
  | ConstructorStructure
  | MethodStructure
  | PropertyStructure
  | Callable<morph.GetAccessorDeclarationStructure>
  | Callable<morph.SetAccessorDeclarationStructure>
  | MethodSignatureStructure
  | PropertySignatureStructure;

/** A member as a structure, or as text that was copied. Empty text is left out. */
export type Member = MemberStructure | string;
/** The members of an inner list are printed with no blank line between them, as the fields of a class are. */
type Members = readonly (Member | readonly Member[])[];

/** The text of a declaration or member in the style of its file, from column 0. */
export function print(style: Style, structure: StatementStructure | MemberStructure): string {
  const { comment, members, statements, ...declaration } = structure as typeof structure & Body;
  const isTyped = !style.omitsResultTypes || !isResultTypeInferred({ ...declaration, statements });
  const { node, textOf } = skeletonOf(style, isTyped ? declaration : { ...declaration, returnType: undefined });
  const head = headOf(style, { node, textOf });
  const body = members ? printMembers(style, members, node) : statements?.filter(Boolean).join("\n");
  const text = body === undefined ? head + terminatorOf(style, node) : braced(style, head, body);
  return comment ? `${comment}\n${text}` : text;
}

/** `{ … }` with a line for each member, as the `type` of a type alias. */
export function printTypeLiteral(style: Style, members: Members): string {
  return braced({ ...style, beforeBrace: "" }, "", printMembers(style, members, undefined)).trimStart();
}

interface Body {
  readonly members?: Members;
  readonly statements?: readonly string[];
}

/** A class has a blank line between its members. A type has one only around a member with a doc comment. */
function printMembers(style: Style, members: Members, owner: ts.Node | undefined): string {
  const textOf = (member: Members[number]): string => {
    if (typeof member === "string") return member;
    return "kind" in member ? print(style, member) : member.map(textOf).filter(Boolean).join("\n");
  };
  const texts = members.map(textOf).filter(Boolean);
  if (owner && ts.isClassDeclaration(owner)) return texts.join("\n\n");
  const isDocumented = (index: number): boolean => texts[index]?.startsWith("/**") ?? false;
  return texts.map((it, at) => (at > 0 && (isDocumented(at) || isDocumented(at - 1)) ? `\n${it}` : it)).join("\n");
}

/** All that stands before the body. */
function headOf(style: Style, { node, textOf }: Skeleton): string {
  const [start, end] = [node.getStart(), endOfHead(node)];
  if (!ts.isFunctionLike(node)) return textOf(start, end);
  const parameters = node.parameters.map((it) => textOf(it.getStart(), it.end));
  const layOut = parameters.some(needsOwnLine) ? oneToALine : bracketed;
  return layOut(style, textOf(start, node.parameters.pos), parameters, textOf(node.parameters.end, end));
}

/** Where the body or the closing semicolon starts. The skeleton's bodies are empty. */
function endOfHead(node: ts.Node): number {
  const { text } = node.getSourceFile();
  return text[node.end - 1] === ";" ? node.end - 1 : text.lastIndexOf(" {", node.end);
}

function terminatorOf(style: Style, node: ts.Node): string {
  // An accessor that has no body and is not abstract belongs to an interface.
  const isTypeMember = ts.isAccessor(node)
    ? !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Abstract)
    : ts.isInterfaceDeclaration(node.parent);
  return isTypeMember ? style.memberEnd : style.semicolon;
}

/** What ts-morph printed for a declaration with placeholders, and a way to read parts of it with the real text. */
interface Skeleton {
  readonly node: ts.Node;
  readonly textOf: (start: number, end: number) => string;
}

let scratch: morph.Project | undefined;

function skeletonOf(
  style: Style,
  declaration: { readonly kind: morph.StructureKind; readonly returnType?: unknown },
): Skeleton {
  const pieces: { readonly text: string; readonly isType: boolean }[] = [];
  const withPlaceholders = (value: unknown, key = ""): unknown => {
    if (Array.isArray(value)) {
      return value.map((it: unknown) =>
        withPlaceholders(key === "parameters" && typeof it === "string" ? { name: it } : it),
      );
    }
    if (typeof value === "object" && value !== null) {
      return Object.fromEntries(Object.entries(value).map(([name, it]) => [name, withPlaceholders(it, name)]));
    }
    if (typeof value !== "string" || value === "" || key === "scope" || key === "declarationKind") return value;
    return `$${pieces.push({ text: value, isType: key === "type" || key === "returnType" }) - 1}$`;
  };
  const structure = withPlaceholders(declaration);
  const owner = ownerOf(declaration.kind);
  const statement = owner ? { kind: owner.kind, name: "Owner", [owner.list]: [structure] } : structure;
  scratch ??= new Project({ useInMemoryFileSystem: true, skipLoadingLibFiles: true });
  const file = scratch.createSourceFile("/scratch.ts", { statements: [statement as morph.StatementStructures] });
  const source = file.compilerNode;
  file.forget();
  const [first] = source.statements;
  const node = owner ? (first as ts.ClassDeclaration | ts.InterfaceDeclaration).members[0] : first;
  if (!node) throw new Error(`ts-morph printed nothing for a ${StructureKind[declaration.kind]}`);
  const textOf = (start: number, end: number): string =>
    dedent(source.text.slice(start, end), "    ").replace(/( ?)\$(\d+)\$/g, (_, space: string, index: string) => {
      const { text = "", isType = false } = pieces[Number(index)] ?? {};
      return isType ? afterColon(style, text) : space + text;
    });
  return { node, textOf };
}

/** ts-morph prints a member only inside a class or interface, from the list for its kind. */
function ownerOf(kind: morph.StructureKind): { kind: morph.StructureKind; list: string } | undefined {
  const { Class, Interface } = StructureKind;
  return new Map([
    [StructureKind.Constructor, { kind: Class, list: "ctors" }],
    [StructureKind.Method, { kind: Class, list: "methods" }],
    [StructureKind.Property, { kind: Class, list: "properties" }],
    [StructureKind.GetAccessor, { kind: Class, list: "getAccessors" }],
    [StructureKind.SetAccessor, { kind: Class, list: "setAccessors" }],
    [StructureKind.MethodSignature, { kind: Interface, list: "methods" }],
    [StructureKind.PropertySignature, { kind: Interface, list: "properties" }],
  ]).get(kind);
}
