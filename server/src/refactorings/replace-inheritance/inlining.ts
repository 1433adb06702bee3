import type { Compilation } from "../../analysis/compilation";
import { usesOfVariable } from "../../analysis/flow/data-flow";
import { exitsOf } from "../../analysis/flow/exits";
import { declarationsAt } from "../../analysis/symbols";
import { copy } from "../../edits/declarations/copy";
import type { Editor } from "../../edits/editor";
import { ts } from "../../syntax/compiler";
import { argumentsIn } from "../../syntax/signatures";
import { outermost } from "../../syntax/transparent";
import { findAll, isBinding, isLiteralValue, isScopeReference, isWithin, isWritten } from "../../syntax/tree";
import type { Pair, Rewrite } from "./pair";

/** Whether an argument has the same value wherever it is written, also after other code has run. */
export function isConstantValue({ code }: Pair, value: ts.Expression): boolean {
  if (!ts.isIdentifier(value)) return isLiteralValue(value);
  const [declaration] = declarationsAt(code, value);
  return declaration !== undefined && !usesOfVariable(code, declaration).some(isWritten);
}

/** A rewrite that replaces each use of a parameter with the text that is given for it. */
export function substituting({ code }: Pair, texts: ReadonlyMap<ts.Declaration, string>, rewrite: Rewrite): Rewrite {
  const uses = new Map<ts.Node, string>();
  for (const [parameter, text] of texts) {
    for (const use of usesOfVariable(code, parameter)) {
      uses.set(use, /^\d/.test(text) && ts.isPropertyAccessExpression(use.parent) ? `(${text})` : text);
    }
  }
  return (node) => uses.get(node) ?? rewrite(node);
}

/**
 * The body of a short method or accessor, to stand in place of a call of it. Undefined where that would take variables
 * of its own, or change what is evaluated.
 */
export function inlined(
  editor: Editor,
  pair: Pair,
  routine: ts.FunctionLikeDeclaration,
  { call, values }: { readonly call: ts.Expression; readonly values: readonly ts.Expression[] },
  rewrite: Rewrite,
): { readonly node: ts.Node; readonly text: string } | undefined {
  const { body, parameters } = routine;
  const takesItsValue = (it: ts.ParameterDeclaration, index: number): boolean => {
    const value = values[index];
    return ts.isIdentifier(it.name) && !it.initializer && !it.dotDotDotToken && !!value && canReplace(pair, it, value);
  };
  const isAsync = ts.getCombinedModifierFlags(routine) & ts.ModifierFlags.Async;
  if (!body || !ts.isBlock(body) || isAsync || routine.asteriskToken || routine.typeParameters) return undefined;
  if (parameters.length !== values.length || !parameters.every(takesItsValue)) return undefined;
  if (findAll(body, isBinding).length > 0 || argumentsIn(body) || nameHiddenAt(pair, routine, call)) return undefined;
  const texts = new Map(parameters.map((it, index) => [it, values[index]?.getText() ?? ""]));
  const options = { rewrite: substituting(pair, texts, rewrite) };
  const [only, second] = body.statements;
  if (only && !second && ts.isReturnStatement(only) && only.expression && !ts.isSetAccessor(routine)) {
    const text = copy(editor, only.expression, call, options);
    const standsAlone = ts.isReturnStatement(call.parent) || ts.isTemplateSpan(call.parent) || isBinding(call.parent);
    const isTight = ts.isLeftHandSideExpression(only.expression) && !ts.isObjectLiteralExpression(only.expression);
    return { node: call, text: standsAlone || isTight ? text : `(${text})` };
  }
  const statement = call.parent;
  const fits =
    ts.isExpressionStatement(statement) && ts.isBlock(statement.parent) && only && body.statements.length <= 2;
  if (!fits || exitsOf(body.statements).length > 0) return undefined;
  return { node: statement, text: copy(editor, body.statements, call, options) };
}

export function newTargetIn(node: ts.Node): ts.MetaProperty | undefined {
  return findAll(node, ts.isMetaProperty).find((it) => it.keywordToken === ts.SyntaxKind.NewKeyword);
}

/** A name that the function takes from its surroundings, and that a variable of the subclass hides at the call. */
export function nameHiddenAt(
  { code, subclass }: Pair,
  routine: ts.FunctionLikeDeclaration,
  call: ts.Node,
): ts.Identifier | undefined {
  const isOuter = (name: ts.Identifier): boolean =>
    isScopeReference(name) && !routine.parameters.some((it) => it.name.getText() === name.text);
  const isHidden = ({ text }: ts.Identifier): boolean => {
    const declarations = code.checker.resolveName(text, call, ts.SymbolFlags.Value, true)?.declarations ?? [];
    return declarations.some((it) => it !== subclass && isWithin(it, subclass));
  };
  return findAll(routine, ts.isIdentifier).filter(isOuter).find(isHidden);
}

/**
 * Whether the argument can be written in place of each use of the parameter. A literal cannot where the parameter is
 * tested, since the compiler rejects a test such as `"a" === "b"`.
 */
export function canReplace(pair: Pair, parameter: ts.ParameterDeclaration, value: ts.Expression): boolean {
  const uses = usesOfVariable(pair.code, parameter);
  const isFit = isLiteralValue(value) ? !uses.some(isTested) : !lacksMember(pair.code, value, uses);
  return isConstantValue(pair, value) && !uses.some(isWritten) && isFit;
}

/**
 * Whether the uses read a member that is optional in the parameter's type, and that the argument's type does not have.
 */
export function lacksMember({ checker }: Compilation, value: ts.Expression, uses: readonly ts.Node[]): boolean {
  const type = checker.getApparentType(checker.getTypeAtLocation(value).getNonNullableType());
  const isUnknown = ({ parent }: ts.Node): boolean =>
    ts.isPropertyAccessExpression(parent) && type.getProperty(parent.name.text) === undefined;
  return !(type.flags & ts.TypeFlags.Any) && uses.some(isUnknown);
}

/** Whether the use is compared with something. The compiler may reject that once the variable has a literal type. */
export function isCompared(use: ts.Node): boolean {
  const { parent } = outermost(use);
  return (
    ts.isSwitchStatement(parent) || (ts.isBinaryExpression(parent) && /^[!=]==?$/.test(parent.operatorToken.getText()))
  );
}

function isTested(use: ts.Node): boolean {
  const operand = outermost(use);
  const { parent } = operand;
  if (isCompared(use)) return true;
  if (ts.isBinaryExpression(parent)) {
    return /^(&&|\|\||\?\?)$/.test(parent.operatorToken.getText()) && parent.left === operand;
  }
  if (ts.isConditionalExpression(parent)) return parent.condition === operand;
  return ts.isIfStatement(parent) || ts.isPrefixUnaryExpression(parent);
}
