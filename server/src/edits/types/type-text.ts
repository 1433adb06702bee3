import { isTypeDeclaration } from "../../analysis/classes/hierarchy";
import { Refusal } from "../../analysis/refusal";
import { ts } from "../../syntax/compiler";
import { describeHost, quoteCode } from "../../syntax/describe";
import { findAll, isClosure } from "../../syntax/tree";
import { lazy } from "../../workspace/memo";
import { type Editor, fileOf, type Site } from "../editor";
import { nameOfSymbol } from "../imports/imports";
import { applyEdits } from "../text/text";
import { olderSpellingOf } from "./older-types";
import { parseType } from "./type-operands";
import { unresolvedImportNamed } from "./unresolved-types";

const LONGEST_TYPE = 2000;
const printer = lazy(() => ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed }));

/** With these flags, the checker writes each type by its plain name, and leaves importing that name to us. */
export const TYPE_FLAGS =
  ts.NodeBuilderFlags.NoTruncation |
  ts.NodeBuilderFlags.UseAliasDefinedOutsideCurrentScope |
  ts.NodeBuilderFlags.IgnoreErrors;

/** A type as it must be written at a site, with its names imported. `origin` is the code that has this type. */
export function typeText(editor: Editor, type: ts.Type, site: Site, origin: ts.Node): string {
  return printType(editor, editor.code.checker.typeToTypeNode(type, undefined, TYPE_FLAGS), site, origin);
}

/** The same for a node that the checker made. `renames` gives type parameters other names. */
export function printType(
  editor: Editor,
  node: ts.TypeNode | undefined,
  site: Site,
  origin: ts.Node,
  renames?: ReadonlyMap<ts.Node, string>,
): string {
  if (!node) {
    throw new Refusal(
      `The new code needs the type of ${quoteCode(origin)}, which the compiler cannot write down. Give it a type annotation first`,
      origin,
    );
  }
  const { quote } = editor.style(site);
  const named = (it: ts.Node): ts.Identifier | undefined => {
    const symbol = symbolBehind(it);
    const renamed = symbol?.declarations?.[0] && renames?.get(symbol.declarations[0]);
    if (renamed) return ts.factory.createIdentifier(renamed);
    if (symbol && symbol.flags & ts.SymbolFlags.TypeParameter && !boundIn(node).includes(symbol.name)) {
      checkWrittenOut(editor, symbol, origin);
    }
    if (
      !symbol?.declarations?.length ||
      symbol.flags & (ts.SymbolFlags.TypeParameter | ts.SymbolFlags.Property | ts.SymbolFlags.Method)
    ) {
      return undefined;
    }
    const isParameter = symbol.declarations.some(ts.isParameter);
    return isParameter ? undefined : ts.factory.createIdentifier(nameOfSymbol(editor, symbol, site, "type"));
  };
  const imported = (it: ts.EntityName): ts.EntityName => {
    if (ts.isQualifiedName(it)) return ts.factory.createQualifiedName(imported(it.left), it.right);
    const symbol = unresolvedImportNamed(editor.code, it.text, origin);
    return symbol ? ts.factory.createIdentifier(nameOfSymbol(editor, symbol, site, "type")) : it;
  };
  const visit = (it: ts.Node): ts.Node => {
    const mapped = ts.visitEachChild(it, visit, undefined);
    if (ts.isStringLiteral(it)) {
      return ts.setEmitFlags(ts.factory.createStringLiteral(it.text, quote === "'"), ts.EmitFlags.NoAsciiEscaping);
    }
    const isImplied = !editor.code.project.options.exactOptionalPropertyTypes || ts.isParameter(it);
    if ((ts.isPropertySignature(mapped) || ts.isParameter(mapped)) && mapped.questionToken && isImplied) {
      return withoutImpliedUndefined(mapped);
    }
    if (ts.isTypeReferenceNode(mapped) && ts.isTypeReferenceNode(it)) {
      const older = olderSpellingOf(editor, symbolBehind(it.typeName), mapped.typeArguments, site);
      if (older) return older;
      return ts.factory.createTypeReferenceNode(
        named(it.typeName) ?? (symbolBehind(it.typeName) ? it.typeName : imported(it.typeName)),
        withoutDefaults(it, mapped.typeArguments),
      );
    }
    if (ts.isImportTypeNode(mapped) && ts.isImportTypeNode(it)) {
      const name = it.qualifier && named(it.qualifier);
      if (!name) {
        throw new Refusal(
          `${quoteCode(origin)} has the type of a whole module, which the new code cannot name. Give it a type annotation first`,
          origin,
        );
      }
      return it.isTypeOf
        ? ts.factory.createTypeQueryNode(name)
        : ts.factory.createTypeReferenceNode(name, mapped.typeArguments);
    }
    return ts.isTypeQueryNode(it) ? ts.factory.createTypeQueryNode(named(it.exprName) ?? it.exprName) : mapped;
  };
  const source = editor.code.program.getSourceFile(fileOf(site)) ?? origin.getSourceFile();
  const text = printer().printNode(ts.EmitHint.Unspecified, visit(node), source);
  if (text.length > LONGEST_TYPE || /\.\.\.[,;>)\s]|\(Anonymous|__type|__object/.test(text)) {
    throw new Refusal(
      `The inferred type of ${quoteCode(origin)} is too large to write out, or has no name. Give it a type annotation first`,
      origin,
    );
  }
  return withSeparators(text.replace(/\s*\n\s*/g, " "), editor.style(site).memberEnd === ";" ? ";" : ",");
}

/** The compiler ends every member with a semicolon. On one line, people write a separator only between members. */
function withSeparators(type: string, separator: string): string {
  const whole = parseType(type);
  const { text } = whole.getSourceFile();
  const ends = [
    ...findAll(whole, ts.isTypeElement).map((it) => it.end),
    ...findAll(whole, ts.isMappedTypeNode).map((it) => (it.type ?? it).end + 1),
  ];
  const edits = ends
    .filter((end) => text[end - 1] === ";")
    .sort((a, b) => a - b)
    .map((end) => ({ start: end - 1, end, text: text.startsWith(" }", end) ? "" : separator }));
  return applyEdits(text, edits).slice(text.length - type.length);
}

function boundIn(node: ts.Node): string[] {
  return findAll(node, ts.isTypeParameterDeclaration).map(({ name }) => name.text);
}

/** A callback can take its type parameters from the type that its place demands, and no code can then name them. */
function checkWrittenOut({ code: { checker } }: Editor, parameter: ts.Symbol, origin: ts.Node): void {
  const borrower = ts.findAncestor(origin, (it) => {
    const isBare = isClosure(it) && !it.typeParameters;
    const borrowed = isBare ? checker.getSignatureFromDeclaration(it)?.typeParameters : undefined;
    return borrowed?.some(({ symbol }) => symbol === parameter) ?? false;
  });
  if (borrower) {
    throw new Refusal(
      `The new code needs a type that depends on \`${parameter.name}\`, which ${describeHost(borrower)} gets only from its context. Declare that type parameter on the function itself first`,
      borrower,
    );
  }
}

/** The checker leaves the symbol on each name that it makes, but does not say so in its typings. */
function symbolBehind(name: ts.Node): ts.Symbol | undefined {
  return ((ts.isQualifiedName(name) ? name.right : name) as { symbol?: ts.Symbol }).symbol;
}

/** The checker spells out `Generator<T, any, any>`, where people write `Generator<T>`. */
function withoutDefaults(
  reference: ts.TypeReferenceNode,
  written: readonly ts.TypeNode[] | undefined,
): ts.TypeNode[] | undefined {
  const declaration = symbolBehind(reference.typeName)?.declarations?.find(isTypeDeclaration);
  const parameters = declaration?.typeParameters ?? [];
  const kept = [...(written ?? [])];
  const isDefault = (argument: ts.TypeNode | undefined, fallback: ts.TypeNode | undefined): boolean =>
    argument !== undefined &&
    fallback !== undefined &&
    printer().printNode(ts.EmitHint.Unspecified, argument, fallback.getSourceFile()) === fallback.getText();
  while (isDefault(kept.at(-1), parameters[kept.length - 1]?.default)) kept.pop();
  return kept.length > 0 ? kept : undefined;
}

/** Drops `| undefined` from the type of an optional property or parameter, whose question mark already says it. */
function withoutImpliedUndefined(optional: ts.PropertySignature | ts.ParameterDeclaration): ts.Node {
  const { type } = optional;
  if (!type || !ts.isUnionTypeNode(type)) return optional;
  const rest = type.types.filter((it) => it.kind !== ts.SyntaxKind.UndefinedKeyword);
  const [only] = rest;
  const bare = only && ts.isParenthesizedTypeNode(only) ? only.type : only;
  const narrowed = bare && rest.length === 1 ? bare : ts.factory.createUnionTypeNode(rest);
  return ts.visitEachChild(optional, (child) => (child === type ? narrowed : child), undefined);
}
