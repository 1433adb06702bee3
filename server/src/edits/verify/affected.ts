import type { Compilation } from "../../analysis/compilation";
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { findAll, hasModifier, nodeAt } from "../../syntax/tree";
import { wordSearchOver } from "../../syntax/word-search";
import type { FileChange, TextEdit } from "../change";
import { wholeName } from "../text/text";

/** Checking this much text costs less than making the program, so up to here every dependent is checked. */
const CHEAP_TO_CHECK = 100_000;

/**
 * The files in which a change can cause an error: those that it edits, and those of their dependents that name
 * something whose outward shape it touches, or a type that is derived from such a thing.
 */
export function filesAffectedBy(code: Compilation, changes: readonly FileChange[]): FilePath[] {
  const changed = changes.map((change) => change.file);
  const isChanged = new Set(changed);
  const importers = code.model.imports.dependentsOf(changed);
  // A file that declares globals, as for auto-imports, passes the change on to files that import nothing.
  const isGlobal = [...importers].some((file) => {
    const source = code.program.getSourceFile(file);
    if (!source) return false;
    if (!ts.isExternalModule(source)) return isChanged.has(file) || source.isDeclarationFile;
    return source.statements.some((it) => it.flags & ts.NodeFlags.GlobalAugmentation);
  });
  const dependents = isGlobal ? new Set([...importers, ...code.roots]) : importers;
  const others = [...dependents]
    .filter((file) => !isChanged.has(file))
    .flatMap((file) => code.program.getSourceFile(file) ?? []);
  if (others.reduce((sum, source) => sum + source.text.length, 0) <= CHEAP_TO_CHECK) return [...dependents];

  const names = new Set<string>();
  const affected = new Set(changed);
  for (const { file, edits } of changes) {
    const source = code.program.getSourceFile(file);
    const touched = source ? edits.flatMap((edit) => namesTouchedBy(source, edit)) : [];
    touched.forEach((name) => names.add(name));
    if (touched.includes("default")) code.model.imports.importersOf(file).forEach((it) => affected.add(it));
  }
  names.delete("default");
  const sourcesWith = wordSearchOver([...others, ...changed.flatMap((file) => code.program.getSourceFile(file) ?? [])]);
  for (const name of names) {
    const mention = wholeName(name);
    for (const source of sourcesWith(name)) {
      if (!mention.test(source.text)) continue;
      affected.add(source.fileName);
      for (const derived of namesDerivedFrom(source, mention)) names.add(derived);
    }
  }
  return [...affected];
}

/** The declarations and members whose type, as other files see it, an edit may change. */
function namesTouchedBy(source: ts.SourceFile, edit: TextEdit): string[] {
  const holds = (node: ts.Node): boolean => node.getStart() < edit.start && edit.end < node.end;
  const inner = ts.findAncestor(nodeAt(source, edit.start), holds);
  const isSealed = (node: ts.Node): boolean =>
    ts.isImportDeclaration(node) ||
    (ts.isBlock(node) &&
      ts.isFunctionLike(node.parent) &&
      (node.parent.type !== undefined || ts.isConstructorDeclaration(node.parent)));
  if (
    ts.findAncestor(inner, isSealed) ||
    (/^(,| implements) [\w$.<>, ]+$/.test(edit.text) &&
      inner &&
      ts.isClassLike(inner) &&
      edit.start < inner.members.pos)
  ) {
    return [];
  }

  const overlaps = (node: ts.Node): boolean =>
    !ts.isSourceFile(node) && (holds(node) || (edit.start < node.end && node.getStart() < edit.end));
  const isDeclaration = (node: ts.Node): node is ts.NamedDeclaration =>
    overlaps(node) &&
    (ts.isDeclarationStatement(node) ||
      ts.isVariableDeclaration(node) ||
      ts.isClassElement(node) ||
      ts.isTypeElement(node) ||
      ts.isExportSpecifier(node));
  const entered = (node: ts.Node): boolean => overlaps(node) && !ts.isBlock(node);
  return findAll(source, isDeclaration, entered).flatMap((declaration) => {
    if (ts.isImportDeclaration(declaration) || hasModifier(declaration, ts.SyntaxKind.PrivateKeyword)) return [];
    const isDefault = hasModifier(declaration, ts.SyntaxKind.DefaultKeyword) || ts.isExportAssignment(declaration);
    return [
      ...(declaration.name && ts.isIdentifier(declaration.name) ? [declaration.name.text] : []),
      ...(isDefault ? ["default"] : []),
    ];
  });
}

function namesDerivedFrom(source: ts.SourceFile, mention: RegExp): string[] {
  return source.statements.flatMap((statement) => {
    if (ts.isExportDeclaration(statement)) {
      return findAll(statement, ts.isExportSpecifier)
        .filter((it) => mention.test(it.propertyName?.text ?? ""))
        .map((it) => it.name.text);
    }
    const inherits = ts.isClassDeclaration(statement) || ts.isInterfaceDeclaration(statement);
    const bases = inherits
      ? (statement.heritageClauses ?? []).flatMap((clause) => clause.types.map((it) => it.expression))
      : [];
    return inherits && statement.name && bases.some((base) => mention.test(base.getText()))
      ? [statement.name.text]
      : [];
  });
}
