import { ts } from "../../syntax/compiler";
import { spanOf } from "../../syntax/place";
import { findAll, isClosure, isScopeReference } from "../../syntax/tree";
import { STATE_HOOK } from "../../vocabulary/react";
import type { State } from "../data/bodies";
import { lastNameOf } from "./names";

/** The state that `const [value, setValue] = useState()` declares in the body of a function. */
export function stateAt({ elements: [value, setter], parent }: ts.ArrayBindingPattern): State | undefined {
  const call = ts.isVariableDeclaration(parent) ? parent.initializer : undefined;
  if (!call || !ts.isCallExpression(call) || !STATE_HOOK.test(lastNameOf(call.expression) ?? "")) return undefined;
  const block = parent.parent.parent.parent;
  if (!value || !setter || !ts.isBindingElement(value) || !ts.isBindingElement(setter) || !ts.isBlock(block)) {
    return undefined;
  }
  const [name, setterName] = [value.name.getText(), setter.name.getText()];
  const writers = block.statements.flatMap((statement) => {
    const text = statement.getText();
    const isWriter = text.includes(setterName) && isEffectOrHandler(statement) && mentions(statement, setterName);
    return isWriter ? [{ start: statement.getStart(), lines: text.split("\n").length }] : [];
  });
  return { name, span: spanOf(value.name), writers };
}

/** A function, or the call of a hook that is passed one. */
function isEffectOrHandler(statement: ts.Statement): boolean {
  if (ts.isFunctionDeclaration(statement)) return true;
  const value = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations[0]?.initializer
    : ts.isExpressionStatement(statement) && statement.expression;
  return !!value && (isClosure(value) || (ts.isCallExpression(value) && value.arguments.some(isClosure)));
}

function mentions(statement: ts.Statement, name: string): boolean {
  return findAll(statement, ts.isIdentifier).some((it) => it.text === name && isScopeReference(it));
}
