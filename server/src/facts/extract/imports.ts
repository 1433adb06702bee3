import { ts } from "../../syntax/compiler";
import { spanOf } from "../../syntax/place";
import { findAll } from "../../syntax/tree";
import type { ImportFact } from "../data/modules";
import { flag } from "./names";

type Mention = Omit<ImportFact, "span" | "names">;

/** The module that a node names, in any of the forms of importing. */
export function importAt(node: ts.Node): ImportFact | undefined {
  const mentioned = mentionedModule(node);
  return (
    mentioned && { names: namesTakenBy(node), span: spanOf(node), isForEffect: flag(takesNothing(node)), ...mentioned }
  );
}

/** The imports in the JSDoc of a node: `@import`, and `import("...")` in a type. */
export function importsInCommentsOf(node: ts.Node): ImportFact[] {
  // The public accessors give only a node's last comment.
  const { jsDoc = [] } = node as ts.Node & { jsDoc?: readonly ts.JSDoc[] };
  const isMention = (it: ts.Node): it is ts.Node => ts.isImportTypeNode(it) || ts.isJSDocImportTag(it);
  return jsDoc.flatMap((comment) => findAll(comment, isMention)).flatMap((it) => importAt(it) ?? []);
}

function takesNothing(node: ts.Node): boolean {
  if (ts.isImportDeclaration(node)) return !node.importClause;
  return ts.isExpressionStatement(ts.isAwaitExpression(node.parent) ? node.parent.parent : node.parent);
}

function namesTakenBy(node: ts.Node): string[] {
  if (ts.isImportTypeNode(node)) return node.qualifier && ts.isIdentifier(node.qualifier) ? [node.qualifier.text] : [];
  const clause = ts.isImportDeclaration(node) || ts.isJSDocImportTag(node) ? node.importClause : undefined;
  const list = ts.isExportDeclaration(node) ? node.exportClause : clause?.namedBindings;
  if (list && !("elements" in list)) return [];
  const named = list?.elements.map(({ name, propertyName = name }) => propertyName.text) ?? [];
  return clause?.name ? ["default", ...named] : named;
}

function mentionedModule(node: ts.Node): Mention | undefined {
  if (ts.isImportDeclaration(node)) return mention(node.moduleSpecifier, importsTypesOnly(node.importClause));
  if (ts.isJSDocImportTag(node)) return mention(node.moduleSpecifier, true);
  if (ts.isExportDeclaration(node)) {
    const clause = node.exportClause;
    const typesOnly = node.isTypeOnly || (clause !== undefined && ts.isNamedExports(clause) && allTypes(clause));
    return mention(node.moduleSpecifier, typesOnly);
  }
  if (ts.isImportEqualsDeclaration(node) && ts.isExternalModuleReference(node.moduleReference)) {
    return mention(node.moduleReference.expression, node.isTypeOnly);
  }
  if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) return mention(node.argument.literal, true);
  if (!ts.isCallExpression(node)) return undefined;
  if (node.expression.kind === ts.SyntaxKind.ImportKeyword) return mention(node.arguments[0], false, true);
  if (!ts.isIdentifier(node.expression) || node.expression.text !== "require") return undefined;
  return mention(node.arguments[0], false, ts.findAncestor(node, ts.isFunctionLike) !== undefined);
}

function mention(specifier: ts.Node | undefined, isTypeOnly: boolean, isDynamic = false): Mention | undefined {
  return specifier && ts.isStringLiteralLike(specifier)
    ? { specifier: specifier.text, isTypeOnly, isDynamic }
    : undefined;
}

function importsTypesOnly(clause: ts.ImportClause | undefined): boolean {
  if (!clause) return false;
  if (clause.phaseModifier === ts.SyntaxKind.TypeKeyword) return true;
  const bindings = clause.namedBindings;
  return !clause.name && bindings !== undefined && ts.isNamedImports(bindings) && allTypes(bindings);
}

function allTypes({ elements }: ts.NamedImports | ts.NamedExports): boolean {
  return elements.length > 0 && elements.every((element) => element.isTypeOnly);
}
