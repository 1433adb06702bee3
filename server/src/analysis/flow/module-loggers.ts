import { ts } from "../../syntax/compiler";
import { isLogging } from "../../syntax/stubs";
import { callOf, hasModifier, isConstant, isLiteralValue } from "../../syntax/tree";
import { MAKES_LOGGER } from "../../vocabulary/effects";
import type { Compilation } from "../compilation";
import { usesOfVariable } from "./data-flow";

/**
 * Whether the statement is like `const logger = getLogger("orders")`, and its file only writes to that logger. Making
 * one may fill a cache of loggers, but no program can tell whether it is made once, twice or never.
 */
export function declaresOwnLogger(code: Compilation, statement: ts.Statement): boolean {
  if (!ts.isVariableStatement(statement) || hasModifier(statement, ts.SyntaxKind.ExportKeyword)) return false;
  const [variable, another] = statement.declarationList.declarations;
  const value = variable && !another && isConstant(variable) ? variable.initializer : undefined;
  if (!variable || !value || !ts.isCallOrNewExpression(value)) return false;
  const writesLine = (use: ts.Identifier): boolean => {
    const call = callOf(use.parent);
    return call !== undefined && isLogging(call);
  };
  // Options may name a file to open, and a factory without arguments may set up the logging of the whole program.
  const [label, more] = value.arguments ?? [];
  const isLabelled = label ? isLiteralValue(label) && !more : ts.isNewExpression(value);
  return (
    isLabelled &&
    MAKES_LOGGER.test(value.expression.getText()) &&
    usesOfVariable(code, variable).every((use) => use === variable.name || writesLine(use))
  );
}
