import { ts } from "../../syntax/compiler";

/** A statement that binds a class in an Inversify container. */
export interface Binding {
  readonly statement: ts.Statement;
  /** The `bind(…)` call that starts the statement. */
  readonly call: ts.CallExpression;
}

/** The first binding of a class in each container, from the references to that class. */
export function bindingsAmong(references: readonly ts.Node[]): Binding[] {
  const all = references.flatMap((value) => bindingAt(value) ?? []);
  const containerOf = ({ statement, call }: Binding): string =>
    `${statement.getSourceFile().fileName} ${statement.parent.pos} ${call.expression.getText()}`;
  return [...new Map(all.toReversed().map((it) => [containerOf(it), it])).values()];
}

/** `bind(Owner).toSelf()` or `bind(TOKEN).to(Owner)`. */
function bindingAt(reference: ts.Node): Binding | undefined {
  const { parent } = reference;
  const statement = ts.findAncestor(reference, ts.isStatement);
  if (!ts.isCallExpression(parent) || !statement || !ts.isExpressionStatement(statement)) return undefined;
  const callee = parent.expression;
  const isTarget = ts.isPropertyAccessExpression(callee) && callee.name.text === "to";
  const isSelf = ts.isPropertyAccessExpression(parent.parent) && parent.parent.name.text === "toSelf";
  const call = isTarget ? callee.expression : isSelf ? parent : undefined;
  return call && ts.isCallExpression(call) && /(^|\.)bind$/.test(call.expression.getText())
    ? { statement, call }
    : undefined;
}
