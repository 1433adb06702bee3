import { ts } from "../../syntax/compiler";
import { isClosure, isJavaScript } from "../../syntax/tree";
import type { DeclarationFact } from "../data/declarations";
import type { FileFacts } from "../data/file";
import type { ImportFact } from "../data/modules";
import { BodyDraft, recordInBody } from "./body";
import { describeDeclaration } from "./declarations";
import { moduleFactsOf } from "./exports";
import { importAt, importsInCommentsOf } from "./imports";
import {} from "./names";
import { patchesIn } from "./patches";
import { hasOwnBody, isNotableObject, isRoutine } from "./routines";
import { Tables } from "./tables";
import { TopLevelNames } from "./top-level-names";

const { SyntaxKind: Kind } = ts;

const DECLARATIONS: ReadonlySet<ts.SyntaxKind> = new Set([
  Kind.ClassDeclaration,
  Kind.ClassExpression,
  Kind.InterfaceDeclaration,
  Kind.TypeAliasDeclaration,
  Kind.EnumDeclaration,
  Kind.ModuleDeclaration,
]);

/** Reads the facts of a file in one walk over its syntax. The nodes need parent pointers, and no binding. */
export function extractFacts(source: ts.SourceFile): FileFacts {
  const tables = new Tables();
  const bodies = new Map<ts.Node, BodyDraft>();
  const imports: ImportFact[] = [];
  const topLevel = new BodyDraft();
  const mayImportInComments = isJavaScript(source) && /@import\b|\bimport\(/.test(source.text);
  const names = new TopLevelNames(source);
  let body = topLevel;

  const visitType = (node: ts.Node): void => {
    const imported = node.kind === Kind.ImportType ? importAt(node) : undefined;
    if (imported) imports.push(imported);
    ts.forEachChild(node, visitType);
  };
  const visit = (node: ts.Node): void => {
    if (node.kind >= Kind.FirstTypeNode && node.kind <= Kind.LastTypeNode) return visitType(node);
    if (mayImportInComments && "jsDoc" in node && node.jsDoc) imports.push(...importsInCommentsOf(node));
    recordInBody(node, body, tables);
    if (node.kind === Kind.Identifier) names.record(node as ts.Identifier);
    if (node.kind <= Kind.LastToken) return;
    const imported = importAt(node);
    if (imported) imports.push(imported);
    if (node.kind === Kind.ImportDeclaration || node.kind === Kind.ExportDeclaration) return;
    const isFunction =
      (ts.isFunctionDeclaration(node) || isClosure(node)) && node.body !== undefined && isRoutine(node);
    if (isFunction || DECLARATIONS.has(node.kind) || (ts.isObjectLiteralExpression(node) && isNotableObject(node))) {
      tables.declare(node);
    }
    const outer = body;
    if (isFunction || hasOwnBody(node)) bodies.set(node, (body = new BodyDraft()));
    ts.forEachChild(node, visit);
    body = outer;
  };
  for (const statement of source.statements) {
    names.enter(statement);
    visit(statement);
  }
  visit(source.endOfFileToken);

  const usesRequire = imports.some((fact) => !fact.isTypeOnly && !fact.isDynamic);
  const moduleFacts = moduleFactsOf(source, usesRequire, tables);
  const patches = patchesIn(source, tables);
  const declarations: DeclarationFact[] = [];
  // Describing one declaration can declare more, such as the object type of a parameter; the loop takes them in.
  for (const node of tables.declared) declarations.push(describeDeclaration(node, { tables, bodies }));
  return {
    imports,
    ...moduleFacts,
    declarations,
    topLevel: topLevel.finish(),
    topLevelNames: names.finish(),
    patches,
    terms: tables.terms,
  };
}
