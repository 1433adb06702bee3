import type { Compilation } from "../../../analysis/compilation";
import { usesOfVariable } from "../../../analysis/flow/data-flow";
import { membersOfUnion, unnarrowedTypeOf } from "../../../analysis/flow/narrowing";
import { Refusal } from "../../../analysis/refusal";
import { declarationsAt } from "../../../analysis/symbols";
import type { Typed } from "../../../edits/types/spelling";
import { isPublic } from "../../../syntax/class-members";
import { ts } from "../../../syntax/compiler";
import { quoteCode } from "../../../syntax/describe";
import { innermost } from "../../../syntax/transparent";
import { findAll, isLiteralValue, isThis, isWritten } from "../../../syntax/tree";
import type { Dispatch } from "../dispatch";
import { typedAs } from "../operation/input-types";
import { subjectPropertyOf } from "../operation/narrowed";
import { laterWritesOf, type Risk } from "../stability";

/** One value of the subject. */
export interface TypeCode {
  /** The same for two labels of one value. */
  readonly id: string;
  /** Undefined for a member of a closed union that no label names. */
  readonly label: ts.Expression | undefined;
  readonly type: ts.Type;
}

/** The type of the subject, and its values if the compiler knows them all. */
export interface CodeType {
  readonly typed: Typed;
  /** Without `null` and `undefined`. */
  readonly key: Typed;
  readonly members: readonly ts.Type[] | undefined;
}

export function codeTypeOf(code: Compilation, { subject, branches }: Dispatch): CodeType {
  const { checker } = code;
  const here = checker.getTypeAtLocation(subject);
  const declared = unnarrowedTypeOf(code, subject);
  const membersOf = (type: ts.Type): readonly ts.Type[] | undefined => {
    const members = membersOfUnion(type.getNonNullableType());
    const ids = members.flatMap((it) => (it.isStringLiteral() || it.isNumberLiteral() ? String(it.value) : []));
    return new Set(ids).size === members.length ? members : undefined;
  };
  const type =
    [declared, here].find((it) => membersOf(it) && checker.isTypeAssignableTo(here, it)) ??
    checker.getBaseConstraintOfType(here) ??
    here;
  const members = membersOf(type);
  const ids = new Set(members?.map(idOfType));
  const isMember = (label: ts.Expression): boolean => ids.has(idOf(code, label));
  const isClosed = branches.every((branch) => branch.labels.every(isMember));
  const typed = withName(code, subject, typedAs(code, subject, type));
  const isNullable = type !== type.getNonNullableType();
  const key = isClosed && isNullable ? typedAs(code, subject, type.getNonNullableType()) : typed;
  return { typed, key, members: isClosed ? members : undefined };
}

/**
 * If the union is written inline in a property, names it as `Shape["kind"]`, so that the registry's type follows later
 * changes to it.
 */
function withName(code: Compilation, subject: ts.Expression, typed: Typed): Typed {
  const holder = subjectPropertyOf(code, subject);
  const isNamed =
    typed.type.aliasSymbol ?? typed.type.getSymbol() ?? (typed.written && ts.isTypeReferenceNode(typed.written));
  if (!holder || ts.isOptionalChain(subject) || isNamed || !typed.type.isUnion()) return typed;
  const type = isThis(holder.object) ? undefined : code.checker.getTypeAtLocation(holder.object).getNonNullableType();
  const hasPlainName = type && (type.aliasSymbol ?? type.isClassOrInterface()) && !type.aliasTypeArguments;
  const property = hasPlainName ? type.getProperty(holder.key) : undefined;
  if (!type || !property?.declarations?.every(isPublic) || code.checker.getTypeOfSymbol(property) !== typed.type) {
    return typed;
  }
  return { ...typed, propertyOf: { owner: typedAs(code, holder.object, type), key: holder.key } };
}

/** The codes that the conditionals name, in order, and then the rest of a closed union. */
export function codesOf(code: Compilation, dispatches: readonly Dispatch[], { members }: CodeType): TypeCode[] {
  const found = new Map<string, TypeCode>();
  const membersById = new Map(members?.map((it) => [idOfType(it), it]));
  for (const label of dispatches.flatMap((it) => [...it.branches, it.fallback]).flatMap((it) => it.labels)) {
    const id = idOf(code, label);
    const type = membersById.get(id) ?? code.checker.getTypeAtLocation(label);
    if (!found.has(id)) found.set(id, { id, label, type });
  }
  for (const type of members ?? []) {
    const id = idOfType(type) ?? "";
    if (!found.has(id)) found.set(id, { id, label: undefined, type });
  }
  return [...found.values()];
}

export function idOf(code: Compilation, label: ts.Expression): string {
  const node = innermost(label);
  const value = initializerOf(code, node);
  return idOfType(code.checker.getTypeAtLocation(node)) ?? (value ? idOf(code, value) : node.getText());
}

function idOfType(type: ts.Type): string | undefined {
  return type.isStringLiteral() || type.isNumberLiteral() ? JSON.stringify(type.value) : undefined;
}

function initializerOf(code: Compilation, label: ts.Expression): ts.Expression | undefined {
  const [declaration] = declarationsAt(code, label);
  const isHolder =
    declaration &&
    (ts.isPropertyAssignment(declaration) ||
      ts.isPropertyDeclaration(declaration) ||
      ts.isVariableDeclaration(declaration));
  return isHolder && declaration.initializer && ts.isLiteralExpression(innermost(declaration.initializer))
    ? declaration.initializer
    : undefined;
}

/** The registry reads each label once, as its module loads, and compares strictly. */
export function checkLabels(code: Compilation, dispatch: Dispatch, risk: Risk): void {
  for (const label of dispatch.branches.flatMap((branch) => branch.labels)) {
    if (!isConstant(code, innermost(label))) {
      throw new Refusal(
        `The case \`${label.getText()}\` is not a constant that the top level of the file can name, so it cannot be a key. Make it a literal or a top-level constant first`,
        label,
      );
    }
  }
  if (comparisonOf(code, dispatch) === "loose") {
    risk(
      {
        problem: `${quoteCode(dispatch.subject)} is compared with \`==\`, which also matches values of another type`,
        effect: 'such values, as "1" for 1, may no longer find their arm',
        advice: "Compare with `===` first",
      },
      dispatch.subject,
    );
  }
}

/** How the tests compare, in effect. `as-text` matches whatever turns into the label's string. */
export function comparisonOf(
  code: Compilation,
  { conditional, subject, branches, nodes }: Dispatch,
): "strict" | "as-text" | "loose" {
  if (!conditional.isLoose) return "strict";
  const { checker } = code;
  const labels = branches.flatMap((branch) => branch.labels);
  const types = [
    checker.getTypeAtLocation(subject).getNonNullableType(),
    ...labels.map((it) => checker.getTypeAtLocation(it)),
  ];
  const areAll = (flags: ts.TypeFlags): boolean => types.flatMap(membersOfUnion).every((it) => it.flags & flags);
  if (areAll(ts.TypeFlags.StringLike) || areAll(ts.TypeFlags.NumberLike)) return "strict";
  const isWord = (label: ts.Expression): boolean =>
    /^"(?!(null|undefined|true|false|NaN|Infinity)")\p{L}/u.test(idOf(code, label));
  const tests = nodes.flatMap((node) => findAll(node, ts.isBinaryExpression));
  const isLoose = (label: ts.Expression): boolean =>
    tests.some((it) => it === label.parent && it.operatorToken.getText() === "==");
  return labels.every((label) => isWord(label) && isLoose(label)) ? "as-text" : "loose";
}

function isConstant(code: Compilation, node: ts.Expression): boolean {
  if (ts.isPrefixUnaryExpression(node)) return ts.isLiteralExpression(node.operand);
  if (isLiteralValue(node)) return true;
  const declarations = declarationsAt(code, node);
  if (ts.isPropertyAccessExpression(node)) {
    const neverChanges = (it: ts.Declaration): boolean =>
      !ts.isAccessor(it) &&
      (ts.isVariableDeclaration(it) || it.getSourceFile().isDeclarationFile || laterWritesOf(code, it).length === 0);
    // What is found by an index signature, as in `process.env`, may be set at any time.
    const isEntry = code.checker.getTypeAtLocation(node.expression).getStringIndexType() !== undefined;
    const isListed = code.checker.getTypeAtLocation(node.expression).getProperty(node.name.text) !== undefined;
    return isConstant(code, node.expression) && declarations.every(neverChanges) && (isListed || !isEntry);
  }
  const isLet = (it: ts.Node): boolean => ts.isVariableDeclaration(it) && usesOfVariable(code, it).some(isWritten);
  return (
    ts.isIdentifier(node) && !declarations.some((it) => isLet(it) || ts.findAncestor(it.parent, ts.isFunctionLike))
  );
}
