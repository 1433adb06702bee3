import { isOwn } from "../../../analysis/compilation";
import { declarationsAt } from "../../../analysis/symbols";
import { NewDeclaration } from "../../../edits/declarations/declarations";
import { firstFree } from "../../../edits/declarations/names";
import { StructureKind, VariableDeclarationKind } from "../../../edits/declarations/ts-morph";
import type { Editor, Site } from "../../../edits/editor";
import { nameOf } from "../../../edits/imports/imports";
import { neighboursOf } from "../../../edits/text/conventions";
import { quoted } from "../../../edits/text/text";
import { memberNameOf } from "../../../syntax/class-members";
import { ts } from "../../../syntax/compiler";
import { innermost } from "../../../syntax/transparent";
import { findAll } from "../../../syntax/tree";
import { declarationOf, nameOfCallee } from "../../../transforms/signatures/callee";
import { IMPORTS_CONTAINER, TAKES_TOKEN } from "../../../vocabulary/containers";
import { tokenNamesFor } from "../../../vocabulary/naming/values";
import type { InjectedParameter } from "../injection";
import type { ManagedClass } from "./wiring";

/** The token as a site must write it. */
export type Token = (site: Site) => string;

/** A token of the same kind as the project's others: a string, an entry of its table of tokens, or a constant. */
export function newToken(managed: ManagedClass, dependency: InjectedParameter): Token {
  const { editor } = managed.injection;
  const example = exampleToken(managed);
  // Strings and `Symbol.for` are global, so two of one text would be one token.
  const isInUse = (name: string): boolean =>
    [...editor.code.sources].some(({ text }) => text.includes(`"${name}"`) || text.includes(`'${name}'`));
  if (example && ts.isStringLiteralLike(example)) {
    const name = firstFree(tokenNames(managed, dependency, example.text), isInUse);
    return (site) => quoted(name, editor.style(site).quote);
  }
  const [model] = example ? declarationsAt(editor.code, example) : [];
  const table = model && ts.isPropertyAssignment(model) ? ts.findAncestor(model, ts.isVariableDeclaration) : undefined;
  if (model && table && ts.isPropertyAssignment(model)) {
    const keys = model.parent.properties.map(memberNameOf);
    const name = firstFree(
      tokenNames(managed, dependency, memberNameOf(model)),
      (it) => keys.includes(it) || isInUse(it),
    );
    editor.insertAt(model.parent, Infinity, `${name}: ${valueLike(editor, model.initializer, name, table)}`);
    return (site) => `${nameOf(editor, table, site, "value")}.${name}`;
  }
  const value = model && ts.isVariableDeclaration(model) ? model.initializer : undefined;
  const names = tokenNames(managed, dependency, example?.getText()).filter((name) => !isInUse(name));
  return constantToken(managed, names, (name, site) => valueLike(editor, value, name, site));
}

export function constantToken(
  managed: ManagedClass,
  suggestions: readonly string[],
  value: (name: string, site: Site) => string,
): Token {
  const { editor, owner, choices } = managed.injection;
  const token = new NewDeclaration(editor, {
    suggestions,
    origin: declarationOf(owner.node),
    to: choices.to,
    isAskedFor: true,
  });
  token.write({
    kind: StructureKind.VariableStatement,
    declarationKind: VariableDeclarationKind.Const,
    declarations: [{ name: token.name, initializer: value(token.name, token.site) }],
  });
  return (site) => nameOf(editor, token, site, "value");
}

export function tokenNames(
  { owner }: ManagedClass,
  { name, kind, uses }: InjectedParameter,
  example?: string,
): string[] {
  return tokenNamesFor(name, kind === "function" && ts.isNewExpression(uses[0]), nameOfCallee(owner) ?? "", example);
}

function valueLike(editor: Editor, example: ts.Expression | undefined, name: string, site: Site): string {
  const text = quoted(name, editor.style(site).quote);
  if (example && ts.isStringLiteralLike(innermost(example))) return text;
  return `${example?.getText().startsWith("Symbol.for") ? "Symbol.for" : "Symbol"}(${text})`;
}

/** The nearest token of the project's own that is not a class. */
function exampleToken({ injection: { editor }, owner }: ManagedClass): ts.Expression | undefined {
  const { code } = editor;
  const isToken = (node: ts.Expression): boolean => {
    const [declaration] = declarationsAt(code, node);
    const isConstant =
      declaration &&
      (ts.isVariableDeclaration(declaration) ||
        (ts.isPropertyAssignment(declaration) &&
          ts.isPropertyAccessExpression(node) &&
          ts.isIdentifier(node.expression)));
    return ts.isStringLiteralLike(node) || (isConstant === true && isOwn(code, declaration));
  };
  const tokenIn = (call: ts.CallExpression): ts.Expression[] =>
    TAKES_TOKEN.test(call.expression.getText()) ? call.arguments.slice(0, 1).filter(isToken) : [];
  const near = neighboursOf(code.workspace, owner.getSourceFile().fileName).flatMap(
    (file) => code.program.getSourceFile(file) ?? [],
  );
  for (const source of near.filter(({ text }) => IMPORTS_CONTAINER.test(text))) {
    const [token] = findAll(source, ts.isCallExpression).flatMap(tokenIn);
    if (token) return token;
  }
  return undefined;
}
