import { ts } from "../syntax/compiler";
import { type Span, spanOf } from "../syntax/place";

/** A declaration that a script can name, as `Invoice.total`. */
export interface NamedDeclaration {
  /** Its name, after those of the declarations around it. */
  readonly path: readonly string[];
  readonly name: Span;
  readonly whole: Span;
}

/** The declarations with this dotted name. Those whose whole path it is come before those whose path only ends in it. */
export function declarationsNamed(source: ts.SourceFile, dotted: string): NamedDeclaration[] {
  const matching = declarationsIn(source).filter(({ path }) => `.${path.join(".")}`.endsWith(`.${dotted}`));
  const exact = matching.filter(({ path }) => path.join(".") === dotted);
  return exact.length > 0 ? exact : matching;
}

export function declarationsIn(source: ts.SourceFile): NamedDeclaration[] {
  const found: NamedDeclaration[] = [];
  const visit = (node: ts.Node, outer: readonly string[]): void => {
    const name = nameNodeOf(node);
    const isField = ts.isParameter(node) && ts.isParameterPropertyDeclaration(node, node.parent);
    const path = name ? [...(isField ? outer.slice(0, -1) : outer), textOf(name)] : outer;
    if (name && !isRepeated(node)) found.push({ path, name: spanOf(name), whole: spanOf(node) });
    ts.forEachChild(node, (child) => visit(child, path));
  };
  visit(source, []);
  return found;
}

function nameNodeOf(node: ts.Node): ts.Node | undefined {
  if (ts.isConstructorDeclaration(node)) return node.getChildren().find((it) => it.getText() === "constructor");
  const isDeclaration =
    ts.isClassLike(node) ||
    ts.isClassElement(node) ||
    ts.isTypeElement(node) ||
    ts.isFunctionDeclaration(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isEnumDeclaration(node) ||
    ts.isModuleDeclaration(node) ||
    ts.isVariableDeclaration(node) ||
    ts.isParameter(node) ||
    ts.isImportClause(node) ||
    ts.isImportSpecifier(node) ||
    ts.isNamespaceImport(node) ||
    (ts.isPropertyAssignment(node) && ts.isFunctionLike(node.initializer));
  if (!isDeclaration) return undefined;
  const name = node.name ?? defaultKeywordOf(node);
  return name && (ts.isMemberName(name) || ts.isStringLiteral(name) || ts.isModifier(name)) ? name : undefined;
}

function defaultKeywordOf(node: ts.Node): ts.Node | undefined {
  const modifiers = ts.canHaveModifiers(node) ? ts.getModifiers(node) : undefined;
  return modifiers?.find((it) => it.kind === ts.SyntaxKind.DefaultKeyword);
}

function textOf(name: ts.Node): string {
  return ts.isStringLiteral(name) ? name.text : name.getText();
}

/** An overload is named by its implementation, or else by its last signature, and a setter by its getter. */
function isRepeated(node: ts.Node): boolean {
  if (!ts.isFunctionLike(node)) return false;
  const name = nameNodeOf(node)?.getText();
  const isTwin = (other: ts.Node): boolean =>
    ts.isSetAccessor(node)
      ? ts.isGetAccessor(other)
      : !("body" in node && node.body) && other.kind === node.kind && other.pos > node.pos;
  return ts.forEachChild(node.parent, (other) => isTwin(other) && nameNodeOf(other)?.getText() === name) === true;
}
