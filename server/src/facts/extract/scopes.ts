import { ts } from "../../syntax/compiler";
import { isBinding, isJavaScript } from "../../syntax/tree";
import type { Space } from "../data/terms";

type Scope = ReadonlyMap<string, readonly ts.Node[]>;

/** Finds the declaration of a name in one file, without the binder. A scope is read when it is first asked. */
export class Scopes {
  private readonly read = new Map<ts.Node, Scope>();

  find(from: ts.Node, name: string, space: Space): ts.Node | undefined {
    for (let node: ts.Node | undefined = from; node; node = node.parent) {
      if (!SCOPE_KINDS.has(node.kind)) continue;
      const found = this.declaredIn(node).get(name);
      const declaration = found && pickDeclaration(found, space);
      if (declaration) return declaration;
    }
    return undefined;
  }

  /** The parameter, or the variable inside a function, that a name refers to. */
  localOf(name: ts.Identifier): ts.Node | undefined {
    const variable = this.find(name, name.text, "value");
    return variable && isBinding(variable) && ts.findAncestor(variable, ts.isFunctionLike) ? variable : undefined;
  }

  declaredIn(node: ts.Node): Scope {
    let scope = this.read.get(node);
    if (!scope) this.read.set(node, (scope = readScope(node)));
    return scope;
  }
}

const { SyntaxKind: Kind } = ts;

const SCOPE_KINDS: ReadonlySet<ts.SyntaxKind> = new Set([
  Kind.SourceFile,
  Kind.ModuleBlock,
  Kind.Block,
  Kind.CaseBlock,
  Kind.CatchClause,
  Kind.ForStatement,
  Kind.ForInStatement,
  Kind.ForOfStatement,
  Kind.FunctionDeclaration,
  Kind.FunctionExpression,
  Kind.ArrowFunction,
  Kind.MethodDeclaration,
  Kind.MethodSignature,
  Kind.FunctionType,
  Kind.Constructor,
  Kind.GetAccessor,
  Kind.SetAccessor,
  Kind.ClassDeclaration,
  Kind.ClassExpression,
  Kind.InterfaceDeclaration,
  Kind.TypeAliasDeclaration,
]);

/** Picks the most informative of merged declarations: a class over an interface or namespace, a body over an overload. */
export function pickDeclaration(declarations: readonly ts.Node[], space: Space): ts.Node | undefined {
  let best: ts.Node | undefined;
  for (const node of declarations) {
    if (!declaresIn(node, space)) continue;
    const saysMore = ts.isClassLike(node) || (ts.isFunctionDeclaration(node) && node.body !== undefined);
    if (!best || saysMore || (ts.isModuleDeclaration(best) && !ts.isModuleDeclaration(node))) best = node;
  }
  return best;
}

function declaresIn(node: ts.Node, space: Space): boolean {
  switch (node.kind) {
    case Kind.InterfaceDeclaration:
    case Kind.TypeAliasDeclaration:
    case Kind.TypeParameter:
    case Kind.JSDocTypedefTag:
      return space === "type";
    case Kind.ClassDeclaration:
    case Kind.ClassExpression:
      return space !== "namespace";
    case Kind.ModuleDeclaration:
      return space !== "type";
    case Kind.VariableDeclaration:
    case Kind.BindingElement:
      // In JavaScript a required class is a type too.
      return space === "value" || isJavaScript(node);
    case Kind.Parameter:
    case Kind.FunctionDeclaration:
    case Kind.FunctionExpression:
      return space === "value";
    default:
      return true;
  }
}

function readScope(node: ts.Node): Scope {
  const scope = new Map<string, ts.Node[]>();
  const declare = (name: ts.Node | undefined, declaration: ts.Node): void => {
    if (!name) return;
    if (ts.isIdentifier(name)) {
      const known = scope.get(name.text);
      if (known) known.push(declaration);
      else scope.set(name.text, [declaration]);
    } else if (ts.isObjectBindingPattern(name) || ts.isArrayBindingPattern(name)) {
      for (const element of name.elements) if (ts.isBindingElement(element)) declare(element.name, element);
    }
  };
  for (const declaration of declarationsIn(node)) declare(declaration.name, declaration);
  return scope;
}

type Named = ts.Node & { readonly name?: ts.Node };

function declarationsIn(node: ts.Node): readonly Named[] {
  if (ts.isBlock(node) || ts.isModuleBlock(node)) return node.statements.flatMap(declaredBy);
  if (ts.isFunctionLike(node)) {
    return [...node.parameters, ...(node.typeParameters ?? []), ...(ts.isFunctionExpression(node) ? [node] : [])];
  }
  if (ts.isSourceFile(node)) return [...node.statements.flatMap(declaredBy), ...typedefsOf(node)];
  if (ts.isCaseBlock(node)) return node.clauses.flatMap((clause) => clause.statements.flatMap(declaredBy));
  if (ts.isCatchClause(node)) return node.variableDeclaration ? [node.variableDeclaration] : [];
  if (ts.isForStatement(node) || ts.isForInStatement(node) || ts.isForOfStatement(node)) {
    return node.initializer && ts.isVariableDeclarationList(node.initializer) ? node.initializer.declarations : [];
  }
  if (ts.isClassExpression(node)) return [node, ...(node.typeParameters ?? [])];
  const isGeneric = ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
  return isGeneric ? (node.typeParameters ?? []) : [];
}

function declaredBy(statement: ts.Statement): readonly Named[] {
  if (ts.isVariableStatement(statement)) return statement.declarationList.declarations;
  if (!ts.isImportDeclaration(statement)) return ts.isDeclarationStatement(statement) ? [statement] : [];
  const clause = statement.importClause;
  if (!clause?.namedBindings) return clause ? [clause] : [];
  return [
    clause,
    ...(ts.isNamedImports(clause.namedBindings) ? clause.namedBindings.elements : [clause.namedBindings]),
  ];
}

function typedefsOf(source: ts.SourceFile): ts.JSDocTypedefTag[] {
  if (!isJavaScript(source)) return [];
  // The public accessors give only a node's last comment, and a typedef usually stands in one of its own.
  const commented: readonly (ts.Node & { jsDoc?: readonly ts.JSDoc[] })[] = [
    ...source.statements,
    source.endOfFileToken,
  ];
  return commented.flatMap(({ jsDoc = [] }) => jsDoc.flatMap(({ tags }) => tags?.filter(ts.isJSDocTypedefTag) ?? []));
}
