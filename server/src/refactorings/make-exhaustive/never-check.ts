// The statement that only compiles while no value of the type can reach it.
import { type Compilation, projectAt } from "../../analysis/compilation";
import { membersOfUnion, unnarrowedTypeOf } from "../../analysis/flow/narrowing";
import { claimLocalName } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { compilesWith } from "../../edits/imports/import-statements";
import { nameOf } from "../../edits/imports/imports";
import { derived } from "../../facts/store/memo";
import { ts } from "../../syntax/compiler";
import { findAll, hasModifier } from "../../syntax/tree";

/** Once all cases of `shape.kind` are ruled out, `shape` itself is `never`, and has no `kind` to check. */
export function narrowedBy(code: Compilation, subject: ts.Expression): ts.Expression {
  if (!ts.isPropertyAccessExpression(subject) && !ts.isElementAccessExpression(subject)) return subject;
  const owner = unnarrowedTypeOf(code, subject.expression);
  const alternatives = membersOfUnion(code.checker.getBaseConstraintOfType(owner) ?? owner);
  const key = ts.isPropertyAccessExpression(subject)
    ? subject.name.text
    : subject.argumentExpression.getText().replace(/["'`]/g, "");
  const properties = alternatives.map((it) => it.getProperty(key));
  // A property that has the same type in every alternative tells none of them apart. With an optional chain, `null` and
  // `undefined` are among the alternatives, and are ruled out along with the others.
  return new Set(properties.map((it) => it && code.checker.getTypeOfSymbol(it))).size > 1
    ? subject.expression
    : subject;
}

export function hasSatisfies(editor: Editor, site: ts.Node): boolean {
  return compilesWith(projectAt(editor.code, site), [4, 9]);
}

export function satisfiesStatement(editor: Editor, value: string, type: string, site: ts.Node): string {
  // `type satisfies never` would be read as the start of a declaration.
  const startsDeclaration = /^(type|interface|namespace|module|using|let)$/.test(value);
  return `${startsDeclaration ? `(${value})` : value} satisfies ${type}${editor.style(site).semicolon}`;
}

/** Statements that do nothing at run time. */
export function neverCheck(editor: Editor, value: string, site: ts.Node): string[] {
  const { semicolon } = editor.style(site);
  const helper = helpersFor(editor, site).find(({ body }) => body?.statements.length === 0);
  if (helper) return [`${nameOf(editor, helper, site, "value")}(${value})${semicolon}`];
  if (hasSatisfies(editor, site)) return [satisfiesStatement(editor, value, "never", site)];
  const name = claimLocalName(editor, ts.findAncestor(site, ts.isFunctionLike) ?? site.getSourceFile(), ["unhandled"]);
  return [`const ${name}: never = ${value}${semicolon}`, `void ${name}${semicolon}`];
}

/** A call of the project's own helper, if that throws just what `statement` throws. */
export function helperCallLike(editor: Editor, statement: ts.Node, value: string): string | undefined {
  const tokensOf = (node: ts.Node, parameter?: string): string =>
    findAll(
      node,
      (it): it is ts.Node =>
        ts.isIdentifier(it) || ts.isLiteralExpression(it) || ts.isTemplateLiteralToken(it) || ts.isToken(it),
    )
      .map((it) => (it.getText() === parameter ? value : ts.isStringLiteral(it) ? it.text : it.getText()))
      .join(" ");
  const usesOnlyGlobals = (node: ts.Node, parameter: string): boolean =>
    findAll(node, ts.isNewExpression).every(({ expression }) => expression.getText() === "Error") &&
    findAll(node, ts.isIdentifier).every(({ text }) => text === parameter || text === "Error");
  const helper = helpersFor(editor, statement).find(({ body, parameters: [parameter] }) => {
    const [only, another] = body?.statements ?? [];
    const name = parameter?.name.getText() ?? "";
    if (!only || another || !ts.isThrowStatement(only) || !ts.isThrowStatement(statement)) return false;
    return usesOnlyGlobals(only, name) && tokensOf(only, name) === tokensOf(statement);
  });
  // Without `return`, the compiler would not know in every project that the call never comes back.
  const keyword = ts.findAncestor(statement, ts.isFunctionLike) ? "return " : "";
  return (
    helper && `${keyword}${nameOf(editor, helper, statement, "value")}(${value})${editor.style(statement).semicolon}`
  );
}

function helpersFor({ code }: Editor, site: ts.Node): ts.FunctionDeclaration[] {
  const home = site.getSourceFile();
  const packageOf = ({ fileName }: ts.SourceFile): string | undefined => code.workspace.packageOf(fileName)?.directory;
  return neverFunctionsIn(code).filter(
    (it) =>
      it.parent === home ||
      (hasModifier(it, ts.SyntaxKind.ExportKeyword) && packageOf(it.getSourceFile()) === packageOf(home)),
  );
}

const neverFunctionsIn = derived((code: Compilation) =>
  [...code.sources]
    .filter((source) => code.workspace.roleOf(source.fileName) === "source")
    .flatMap((source) => source.statements.filter(ts.isFunctionDeclaration))
    .filter(({ parameters }) => parameters.length === 1 && parameters[0]?.type?.kind === ts.SyntaxKind.NeverKeyword),
);
