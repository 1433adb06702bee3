// What a statement at the top level of a file declares.
import { ts } from "./compiler";
import { innermost } from "./transparent";
import { isAssignment, isClosure, isJavaScript, pathOf } from "./tree";

/** In CommonJS, `exports.save = () => {}` counts as the declaration of `save`. */
export function namesDeclaredBy(statement: ts.Statement): string[] {
  if (ts.isVariableStatement(statement)) return variableNamesOf(statement).map(({ text }) => text);
  const assigned = assignedExportOf(statement);
  if (assigned) return ts.isIdentifier(assigned.value) ? [] : [assigned.name];
  if (statement.flags & ts.NodeFlags.GlobalAugmentation) return [];
  const { name } = statement as ts.DeclarationStatement;
  return name && ts.isIdentifier(name) ? [name.text] : [];
}

/** Where the statement spells the first name that it declares. */
export function nameNodeOf(statement: ts.Statement): ts.Node | undefined {
  if (ts.isVariableStatement(statement)) return statement.declarationList.declarations[0]?.name;
  const target = assignmentIn(statement)?.left;
  return target && ts.isPropertyAccessExpression(target) ? target.name : (statement as ts.DeclarationStatement).name;
}

/** The names of a variable statement, also those in its patterns. */
export function variableNamesOf({ declarationList }: ts.VariableStatement): ts.Identifier[] {
  return declarationList.declarations.flatMap(namesBoundBy);
}

function namesBoundBy(binding: ts.VariableDeclaration | ts.ArrayBindingElement): ts.Identifier[] {
  if (ts.isOmittedExpression(binding)) return [];
  return ts.isIdentifier(binding.name) ? [binding.name] : [...binding.name.elements].flatMap(namesBoundBy);
}

/** A function declaration, or a variable or CommonJS export that holds a function, be it wrapped as in `memo(() => …)`. */
export function declaresFunction(statement: ts.Statement): boolean {
  if (ts.isFunctionDeclaration(statement)) return statement.name !== undefined;
  const holdsFunction = (value: ts.Expression | undefined): boolean => {
    const inner = value && innermost(value);
    return (
      inner !== undefined && (isClosure(inner) || (ts.isCallExpression(inner) && inner.arguments.some(holdsFunction)))
    );
  };
  return ts.isVariableStatement(statement)
    ? statement.declarationList.declarations.some((it) => ts.isIdentifier(it.name) && holdsFunction(it.initializer))
    : holdsFunction(assignedExportOf(statement)?.value);
}

/** The parts of `exports.name = value` or `module.exports.name = value`. */
export function assignedExportOf(statement: ts.Statement): { name: string; value: ts.Expression } | undefined {
  const assignment = isJavaScript(statement) ? assignmentIn(statement) : undefined;
  const name = assignment && /^(?:module\.)?exports\.([\w$]+)$/.exec(assignment.left.getText())?.[1];
  return assignment && name ? { name, value: assignment.right } : undefined;
}

/** The `Button` of `Button.displayName = "Button"`, a statement that completes the declaration. */
export function propertyOwnerOf(statement: ts.Statement): string | undefined {
  const target = assignmentIn(statement)?.left;
  return target && ts.isPropertyAccessExpression(target) ? pathOf(target)?.[0]?.text : undefined;
}

function assignmentIn(statement: ts.Statement): ts.BinaryExpression | undefined {
  return ts.isExpressionStatement(statement) && isAssignment(statement.expression) ? statement.expression : undefined;
}
