import { ts } from "../../syntax/compiler";
import { positionOf } from "../../syntax/signatures";
import { innermost } from "../../syntax/transparent";
import { isBinding, isClosure, isThis } from "../../syntax/tree";
import { UNKNOWN, UNTYPED, type Space, type TermId, type VariableRole } from "../data/terms";
import { expectedTerm } from "./expected-terms";
import { expressionTerm, functionTerm } from "./expression-terms";
import { lastNameOf, textOfName } from "./names";
import { isRoutine } from "./routines";
import type { Tables } from "./tables";
import { annotationOf, entityTerm, typeTerm } from "./type-terms";

export function nameTerm(tables: Tables, name: ts.Identifier, space: Space): TermId {
  const declaration = tables.scopes.find(name, name.text, space);
  return declaration ? bindingTerm(tables, declaration, space) : tables.add("global", name.text, space);
}

/** The term of whatever a scope binds a name to. */
export function bindingTerm(tables: Tables, node: ts.Node, space: Space): TermId {
  if (isBinding(node)) return tables.once(node, variableTerm);
  const imported = importedBy(node);
  if (imported) {
    return imported.name === "*"
      ? tables.add("module", imported.from)
      : tables.add("import", imported.from, imported.name, space);
  }
  if (ts.isTypeParameterDeclaration(node)) return tables.once(node, typeParameterTerm);
  if (ts.isImportEqualsDeclaration(node)) {
    const reference = node.moduleReference;
    return ts.isExternalModuleReference(reference)
      ? UNKNOWN
      : tables.once(node, () => entityTerm(tables, reference, space));
  }
  const isFunction = ts.isFunctionDeclaration(node) || ts.isFunctionExpression(node);
  if (isFunction && !isRoutine(node)) return tables.once(node, functionTerm);
  return tables.add("declaration", tables.declare(node));
}

/** Where an import binding comes from; `*` is the whole module. */
export function importedBy(node: ts.Node): { from: string; name: string } | undefined {
  let found: [specifier: ts.Expression, name: string] | undefined;
  if (ts.isImportSpecifier(node)) {
    found = [node.parent.parent.parent.moduleSpecifier, (node.propertyName ?? node.name).text];
  } else if (ts.isImportClause(node)) found = [node.parent.moduleSpecifier, "default"];
  else if (ts.isNamespaceImport(node)) found = [node.parent.parent.moduleSpecifier, "*"];
  else if (ts.isImportEqualsDeclaration(node) && ts.isExternalModuleReference(node.moduleReference)) {
    found = [node.moduleReference.expression, "*"];
  }
  return found && ts.isStringLiteralLike(found[0]) ? { from: found[0].text, name: found[1] } : undefined;
}

type Variable = ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement;

function variableTerm(tables: Tables, node: Variable): TermId {
  if (isAliasOfThis(node)) return contentTerm(tables, node);
  return tables.add("variable", contentTerm(tables, node), textOfName(node.name), roleOf(node), node.pos);
}

/** After `const self = this` or `const { db } = this`, `self.db` and `db` must have the same term as `this.db`. */
function isAliasOfThis(node: ts.Node): boolean {
  return ts.isVariableDeclaration(node) && node.initializer?.kind === ts.SyntaxKind.ThisKeyword;
}

/** Whether the expression is `this`, or a variable that was set to the `this` of the class around it. */
export function standsForThis(tables: Tables, node: ts.Expression): boolean {
  if (!ts.isIdentifier(node)) return isThis(node);
  const variable = tables.scopes.find(node, node.text, "value");
  if (!variable || !isAliasOfThis(variable)) return false;
  return ts.findAncestor(variable, ts.isClassLike) === ts.findAncestor(node, ts.isClassLike);
}

function roleOf(node: Variable): VariableRole {
  if (ts.isBindingElement(node)) return roleOf(node.parent.parent);
  if (ts.isParameter(node)) return "parameter";
  return ts.isCatchClause(node.parent) ? "caught" : "local";
}

function contentTerm(tables: Tables, node: Variable): TermId {
  if (ts.isBindingElement(node)) return destructuredTerm(tables, node);
  const annotation = annotationOf(node);
  if (annotation) return typeTerm(tables, annotation);
  if (ts.isParameter(node)) return unannotatedParameterTerm(tables, node);
  if (node.initializer) return expressionTerm(tables, node.initializer);
  const loop = node.parent.parent;
  if (ts.isForOfStatement(loop)) return tables.add("element", expressionTerm(tables, loop.expression));
  return ts.isForInStatement(loop) ? UNKNOWN : UNTYPED;
}

function unannotatedParameterTerm(tables: Tables, node: ts.ParameterDeclaration): TermId {
  const expected = isClosure(node.parent) ? expectedTerm(tables, node.parent) : undefined;
  if (expected !== undefined) return tables.add("parameter", expected, positionOf(node));
  const given = node.initializer && innermost(node.initializer);
  // A default of `{}` or `"csv"` says little about what callers pass.
  const isTelling = given !== undefined && (ts.isNewExpression(given) || lastNameOf(given) !== "");
  return isTelling ? expressionTerm(tables, given) : UNTYPED;
}

function destructuredTerm(tables: Tables, node: ts.BindingElement): TermId {
  const source = node.parent.parent;
  const whole = tables.once(source, variableTerm);
  if (node.dotDotDotToken) return whole;
  if (ts.isObjectBindingPattern(node.parent)) {
    return tables.add("member", whole, textOfName(node.propertyName ?? node.name));
  }
  const call = source.initializer;
  if (call && ts.isCallExpression(call) && lastNameOf(call.expression) === "useState") {
    const state = call.typeArguments?.[0];
    if (node.parent.elements[0] !== node) return UNKNOWN;
    return state ? typeTerm(tables, state) : UNTYPED;
  }
  const loop = source.parent.parent;
  const isOfPair =
    ts.isVariableDeclaration(source) &&
    ts.isForOfStatement(loop) &&
    !annotationOf(source) &&
    node.parent.elements[1] === node;
  return isOfPair ? entryTerm(tables, loop.expression) : tables.add("element", whole);
}

/** The value of each pair in `map`, `map.entries()` or `list.entries()`. */
function entryTerm(tables: Tables, pairs: ts.Expression): TermId {
  const callee = ts.isCallExpression(pairs) && pairs.arguments.length === 0 ? pairs.expression : undefined;
  return callee && ts.isPropertyAccessExpression(callee) && callee.name.text === "entries"
    ? tables.add("indexed", expressionTerm(tables, callee.expression))
    : tables.add("entry", expressionTerm(tables, pairs));
}

function typeParameterTerm(tables: Tables, node: ts.TypeParameterDeclaration): TermId {
  const constraint = node.constraint ? typeTerm(tables, node.constraint) : UNKNOWN;
  const owner = node.parent;
  if (!ts.isClassLike(owner) && !ts.isInterfaceDeclaration(owner) && !ts.isTypeAliasDeclaration(owner)) {
    return constraint;
  }
  return tables.add("typeParameter", constraint, tables.declare(owner), owner.typeParameters?.indexOf(node) ?? 0);
}
