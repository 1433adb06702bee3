import type { Engine } from "../../src/engine";
import { heritageOf } from "../../src/syntax/class-members";
import { ts } from "../../src/syntax/compiler";
import { findAll, hasModifier } from "../../src/syntax/tree";
import { sourcesOf } from "../open";

/** An interface or class, and the exported classes that directly implement or extend it. */
export interface Family {
  readonly base: ts.InterfaceDeclaration | ts.ClassDeclaration;
  readonly variants: readonly ts.ClassDeclaration[];
}

/** Found by name alone, among names that are declared once, so that the places to plant in owe nothing to our facts. */
export function familiesIn(engine: Engine): { families: Family[]; classes: ts.ClassDeclaration[] } {
  const isType = (node: ts.Node): node is Family["base"] =>
    ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node);
  const types = sourcesOf(engine).flatMap((file) => {
    const source = engine.workspace.syntaxOf(file);
    return source ? findAll(source, isType, () => false) : [];
  });
  const unique = types.filter(
    (type) => type.name && types.filter((it) => it.name?.text === type.name?.text).length === 1,
  );
  const classes = unique.filter(ts.isClassDeclaration);
  const isVariant = (it: ts.ClassDeclaration): boolean =>
    hasModifier(it, ts.SyntaxKind.ExportKeyword) &&
    !hasModifier(it, ts.SyntaxKind.DefaultKeyword) &&
    !hasModifier(it, ts.SyntaxKind.AbstractKeyword);
  const basesOf = (it: ts.ClassDeclaration): string[] =>
    [...heritageOf(it, ts.SyntaxKind.ExtendsKeyword), ...heritageOf(it, ts.SyntaxKind.ImplementsKeyword)].map((base) =>
      base.expression.getText(),
    );
  const families = unique.map((base) => ({
    base,
    variants: classes.filter((it) => isVariant(it) && basesOf(it).includes(base.name?.text ?? "")),
  }));
  return {
    families: families.filter(
      ({ base, variants }) => variants.length > 0 && !/Error|Exception/.test(base.name?.text ?? ""),
    ),
    classes,
  };
}

/** The required instance methods that the base declares. */
export function operationsOf(base: Family["base"]): string[] {
  const members: readonly (ts.ClassElement | ts.TypeElement)[] = base.members;
  const methods = members.filter((it) => ts.isMethodDeclaration(it) || ts.isMethodSignature(it));
  return [
    ...new Set(
      methods
        .filter((it) => !it.questionToken && !hasModifier(it, ts.SyntaxKind.StaticKeyword) && ts.isIdentifier(it.name))
        .map((it) => it.name.getText()),
    ),
  ];
}

export type WorkingMethod = ts.MethodDeclaration & { readonly body: ts.Block };

/** The class's own method of that name, if it does something other than throw. */
export function workingMethod(owner: ts.ClassDeclaration, name: string): WorkingMethod | undefined {
  return owner.members.find((it): it is WorkingMethod => {
    const [first] = ts.isMethodDeclaration(it) && it.name.getText() === name ? (it.body?.statements ?? []) : [];
    return first !== undefined && !ts.isThrowStatement(first) && !hasModifier(it, ts.SyntaxKind.StaticKeyword);
  });
}
