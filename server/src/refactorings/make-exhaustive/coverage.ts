// Which members of a closed type a conditional names, and which it leaves to its fallback.
import type { Compilation } from "../../analysis/compilation";
import { canComplete } from "../../analysis/flow/exits";
import { membersOfUnion, unnarrowedTypeOf } from "../../analysis/flow/narrowing";
import { ts } from "../../syntax/compiler";
import type { Arm, Conditional } from "../../syntax/conditional";
import { innermost } from "../../syntax/transparent";
import { findAll } from "../../syntax/tree";

export interface Coverage {
  readonly conditional: Conditional;
  /** The subject's type without `null` and `undefined`, where no earlier test has narrowed it. */
  readonly declared: ts.Type;
  /** What the subject can be as the conditional starts. */
  readonly members: readonly ts.Type[];
  /** The members that reach the fallback without a label of their own. */
  readonly left: readonly ts.Type[];
  /** The text that any conditional on the type is likely to hold, for a quick search. */
  readonly spellings: readonly string[];
}

/** Undefined if the compiler does not know all values of the subject. */
export function coverageOf(code: Compilation, conditional: Conditional): Coverage | undefined {
  const { checker } = code;
  const { subject, by, arms, fallback, nodes } = conditional;
  const asserted = ts.isSwitchStatement(nodes[0]) && conditional.form === "switch" ? nodes[0].expression : subject;
  const here = checker.getTypeAtLocation(asserted);
  const members = membersOfUnion(checker.getBaseConstraintOfType(here) ?? here);
  const isKnown = (it: ts.Type): boolean => isUnit(it) || (by === "class" && classOf(it) !== undefined);
  if (members.length < 2 || !members.every(isKnown)) return undefined;
  const labels = [...arms, ...(fallback ? [fallback] : [])].flatMap((it) => (it.guards.length > 0 ? [] : it.labels));
  // Most labels are literals, and comparing each with every member would take long for a large union.
  const values = new Set(
    labels.map((it) => checker.getTypeAtLocation(innermost(it))).flatMap((it) => (it.isLiteral() ? [it.value] : [])),
  );
  const isNamed = (member: ts.Type): boolean =>
    by === "value" && member.isLiteral()
      ? values.has(member.value)
      : labels.some((label) => matches(code, label, member, by));
  const declared = (asserted === subject ? discriminantOf(code, subject) : here).getNonNullableType();
  return {
    conditional,
    declared,
    members,
    left: members.filter((member) => !isNamed(member)),
    spellings: membersOfUnion(declared).map((it) => it.getSymbol()?.name ?? valueOf(it)),
  };
}

/** The type of `shape.kind` is looked up in the whole union, whatever an earlier test has told about `shape`. */
function discriminantOf(code: Compilation, subject: ts.Expression): ts.Type {
  const owner = ts.isPropertyAccessExpression(subject) && unnarrowedTypeOf(code, subject.expression);
  const property = owner && owner.getNonNullableType().getProperty(subject.name.text);
  return property ? code.checker.getTypeOfSymbol(property) : unnarrowedTypeOf(code, subject);
}

function isUnit({ flags }: ts.Type): boolean {
  return (flags & ts.TypeFlags.Unit) !== 0;
}

export function classOf(type: ts.Type): ts.ClassDeclaration | undefined {
  return type.getSymbol()?.declarations?.find(ts.isClassDeclaration);
}

export function matches(
  { checker }: Compilation,
  label: ts.Expression,
  member: ts.Type,
  by: Conditional["by"],
): boolean {
  const type = checker.getTypeAtLocation(innermost(label));
  if (by === "value") return isSameValue(type, member);
  const prototype = type.getProperty("prototype");
  return (
    prototype !== undefined && !isUnit(member) && checker.isTypeAssignableTo(member, checker.getTypeOfSymbol(prototype))
  );
}

/** The compiler has two objects for each literal type, one that widens and one that does not. */
export function isSameValue(a: ts.Type, b: ts.Type): boolean {
  if (a.isLiteral() && b.isLiteral()) return a.value === b.value;
  const { Null, Undefined, BooleanLiteral } = ts.TypeFlags;
  const regularOf = (it: ts.Type): ts.Type => (it as ts.FreshableType).regularType;
  return (
    (a.flags & b.flags & (Null | Undefined)) !== 0 || (a.flags & BooleanLiteral ? regularOf(a) === regularOf(b) : false)
  );
}

/** What runs for a value that no arm takes: the fallback or, where every arm leaves, the rest of the block. */
export function unmatchedCodeOf({ checker }: Compilation, conditional: Conditional): readonly ts.Node[] {
  const { arms, fallback, following, form } = conditional;
  const leaves = ({ body }: Arm): boolean => !("kind" in body) && !canComplete(checker, body);
  if (fallback) return [fallback.body].flat();
  return form.startsWith("if") && arms.every(leaves) ? following : [];
}

/** Whether a further member of the type would already be a compiler error here. */
export function isChecked(code: Compilation, { conditional, left }: Coverage): boolean {
  const { checker } = code;
  const isNever = (type: ts.Type | undefined): boolean => ((type?.flags ?? 0) & ts.TypeFlags.Never) !== 0;
  const demandsNever = (node: ts.Node): node is ts.Node =>
    ts.isSatisfiesExpression(node)
      ? ts.isExpressionStatement(node.parent) || isNever(checker.getTypeFromTypeNode(node.type))
      : (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) &&
        !ts.isAssertionExpression(node.parent) &&
        isNever(checker.getContextualType(node));
  const after = conditional.fallback ? [] : conditional.following.slice(0, 1);
  const nodes = [...unmatchedCodeOf(code, conditional), ...after];
  if (nodes.some((node) => findAll(node, demandsNever).length > 0)) return true;
  const [head] = conditional.nodes;
  const mustReturn = conditional.following.length === 0 && ts.findAncestor(head, ts.isFunctionLike)?.type !== undefined;
  return (
    ts.isSwitchStatement(head) &&
    !conditional.fallback &&
    left.length === 0 &&
    mustReturn &&
    !canComplete(checker, [head])
  );
}

/** The value of a literal type as a property name spells it, or nothing for another type. */
export function valueOf(type: ts.Type): string {
  return type.isStringLiteral() || type.isNumberLiteral() ? String(type.value) : "";
}
