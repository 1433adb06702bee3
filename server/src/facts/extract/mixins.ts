// The bases that a mixin hides: what its parameter is bound to be, and what it is applied to.
import { ts } from "../../syntax/compiler";
import { positionOf } from "../../syntax/signatures";
import { innermost } from "../../syntax/transparent";
import type { Mixin } from "../data/declarations";
import type { TermId } from "../data/terms";
import { expressionTerm } from "./expression-terms";
import { nameNodeOf } from "./names";
import type { Tables } from "./tables";
import { instanceTerm, typeTerm } from "./type-terms";

/** How many references are followed to find a constructor type: a type parameter, and then an alias. */
const MAX_STEPS = 2;

/** The mixin that the class belongs to, if it extends a parameter of the function around it. */
export function mixinOf({ heritageClauses }: ts.ClassLikeDeclaration, tables: Tables): Mixin | undefined {
  const base = heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  const parameter = base && parameterNamedBy(base.expression, tables);
  if (!parameter) return undefined;
  return { name: nameNodeOf(parameter.parent)?.text ?? "", position: positionOf(parameter) };
}

/** The instance that a class extends. */
export function extendedTerm({ expression, typeArguments }: ts.ExpressionWithTypeArguments, tables: Tables): TermId {
  const annotation = parameterNamedBy(expression, tables)?.type;
  const built = annotation && builtBy(annotation, tables, MAX_STEPS);
  return built ? typeTerm(tables, built) : instanceTerm(tables, expressionTerm(tables, expression), typeArguments);
}

/** For `Outer(Inner(Base))`, the class of `Inner` and then `Base`. Each holds only if it is handed to a mixin. */
export function mixedTerms(applied: ts.Expression, result: TermId, tables: Tables): TermId[] {
  const call = innermost(applied);
  if (!ts.isCallExpression(call)) return [];
  return call.arguments.flatMap((argument, position) => {
    const node = innermost(argument);
    if (!ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node) && !ts.isCallExpression(node)) return [];
    const base = tables.add("mixed", instanceTerm(tables, expressionTerm(tables, node)), result, position);
    return [base, ...mixedTerms(node, base, tables)];
  });
}

function parameterNamedBy(expression: ts.Expression, tables: Tables): ts.ParameterDeclaration | undefined {
  const declaration = ts.isIdentifier(expression) ? tables.scopes.localOf(expression) : undefined;
  return declaration && ts.isParameter(declaration) ? declaration : undefined;
}

/** The instance type of a constructor type: `Doc` for `new () => Doc`, and by convention for `Constructor<Doc>`. */
function builtBy(type: ts.TypeNode, tables: Tables, steps: number): ts.TypeNode | undefined {
  if (ts.isConstructorTypeNode(type)) return type.type;
  if (!ts.isTypeReferenceNode(type)) return undefined;
  if (type.typeArguments) return type.typeArguments.length === 1 ? type.typeArguments[0] : undefined;
  const named = ts.isIdentifier(type.typeName) ? tables.scopes.find(type, type.typeName.text, "type") : undefined;
  if (!named || steps === 0) return undefined;
  const isPlainAlias = ts.isTypeAliasDeclaration(named) && !named.typeParameters;
  const meant = ts.isTypeParameterDeclaration(named) ? named.constraint : isPlainAlias ? named.type : undefined;
  return meant && builtBy(meant, tables, steps - 1);
}
