import { ts } from "../../syntax/compiler";
import { leavesAtEnd, readConditional, type Arm, type Conditional } from "../../syntax/conditional";
import { innermost } from "../../syntax/transparent";
import { isAssignment, isClosure, isJavaScript } from "../../syntax/tree";
import type { Dispatch, FallbackCall } from "../data/dispatches";
import { expectedTerm } from "./expected-terms";
import { expressionTerm } from "./expression-terms";
import {} from "./names";
import type { Tables } from "./tables";

const { SyntaxKind: Kind } = ts;

/** How the compiler would notice a case that the conditional lacks. A `default` that merely throws hides it. */
export function checkOf(conditional: Conditional, fallback: Arm | undefined, tables: Tables): Dispatch["check"] {
  if (fallback) {
    if (findIn(fallback, (node) => demandsNever(node) || undefined)) return "never";
    const last = "length" in fallback.body ? fallback.body.at(-1) : undefined;
    const rest = last && readConditional(last);
    // The remaining cases may be left to a second switch, which is then checked for both.
    return rest?.subject.getText() === conditional.subject.getText() ? checkOf(rest, rest.fallback, tables) : undefined;
  }
  const [head] = conditional.nodes;
  if (isJavaScript(head) || !ts.isSwitchStatement(head)) return undefined;
  if (assignsDefinitely(conditional, tables)) return "result";
  const routine = ts.findAncestor(head, ts.isFunctionLike);
  if (!routine || !conditional.arms.every(({ body }) => "length" in body && returnsValue(body))) return undefined;
  if (routine.type) return allowsNothing(routine.type) ? undefined : "result";
  const value = isClosure(routine) ? routine : ts.isObjectLiteralExpression(routine.parent) && routine.parent;
  return value && expectedTerm(tables, value) !== undefined ? "result" : "inferred-result";
}

/** The calls in the fallback that are passed the subject, or an object that the subject is read from. */
export function fallbackCallsOf(fallback: Arm, subject: ts.Expression, tables: Tables): Dispatch["fallbackCalls"] {
  const narrowed = narrowedWith(subject, tables);
  const calls: FallbackCall[] = [];
  findIn(fallback, (node) => {
    if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return;
    node.arguments?.forEach((argument, position) => {
      if (!narrowed.has(innermost(argument).getText())) return;
      calls.push({ callee: expressionTerm(tables, node.expression), position });
    });
  });
  return calls.length > 0 ? calls : undefined;
}

/** The text of what a test of the subject narrows: `kind`, and after `const { kind } = shape` also `shape`. */
function narrowedWith(subject: ts.Expression, tables: Tables): Set<string> {
  const local = ts.isIdentifier(subject) ? tables.scopes.localOf(subject) : undefined;
  const variable = local && ts.isBindingElement(local) ? local.parent.parent : local;
  const source = variable && ts.isVariableDeclaration(variable) ? variable.initializer : undefined;
  const references = (source ? [subject, innermost(source)] : [subject]).flatMap((it) =>
    ts.isPropertyAccessExpression(it) || ts.isElementAccessExpression(it) ? [it, innermost(it.expression)] : [it],
  );
  return new Set(references.map((it) => it.getText()));
}

function findIn<Found>({ body }: Arm, pick: (node: ts.Node) => Found | undefined): Found | undefined {
  const visit = (node: ts.Node): Found | undefined => pick(node) ?? ts.forEachChild(node, visit);
  for (const node of "length" in body ? body : [body]) {
    const found = visit(node);
    if (found !== undefined) return found;
  }
  return undefined;
}

function demandsNever(node: ts.Node): boolean {
  // `kind satisfies "a" | "b"` lists what is left, and fails on a new case just as `never` does.
  if (ts.isSatisfiesExpression(node)) {
    return ts.isExpressionStatement(node.parent) || node.type.kind === Kind.NeverKeyword;
  }
  return node.kind === Kind.NeverKeyword && !ts.isAssertionExpression(node.parent);
}

function returnsValue(body: readonly ts.Statement[]): boolean {
  const last = body.at(-1);
  if (last && ts.isSwitchStatement(last)) return true;
  return leavesAtEnd(body) && !(last && ts.isReturnStatement(last) && !last.expression);
}

function allowsNothing(type: ts.TypeNode): boolean {
  if (ts.isUnionTypeNode(type)) return type.types.some(allowsNothing);
  const promised = ts.isTypeReferenceNode(type) && type.typeName.getText() === "Promise" && type.typeArguments?.[0];
  if (promised) return allowsNothing(promised);
  return [Kind.VoidKeyword, Kind.UndefinedKeyword, Kind.AnyKeyword, Kind.UnknownKeyword].includes(type.kind);
}

/** `let price: number;` that each arm sets: with a case missing, it would be used before it is assigned. */
function assignsDefinitely({ arms }: Conditional, tables: Tables): boolean {
  const assigned = arms.map(({ body }) =>
    ("length" in body ? body : []).flatMap((statement) => {
      const target =
        ts.isExpressionStatement(statement) && isAssignment(statement.expression) && statement.expression.left;
      return (target && ts.isIdentifier(target) && tables.scopes.find(target, target.text, "value")) || [];
    }),
  );
  return (assigned[0] ?? []).some(
    (variable) =>
      ts.isVariableDeclaration(variable) &&
      variable.type !== undefined &&
      !variable.initializer &&
      !variable.exclamationToken &&
      !allowsNothing(variable.type) &&
      assigned.every((variables) => variables.includes(variable)),
  );
}
