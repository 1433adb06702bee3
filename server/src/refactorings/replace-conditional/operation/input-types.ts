import type { Compilation } from "../../../analysis/compilation";
import { assignmentIn, usesOfVariable } from "../../../analysis/flow/data-flow";
import { reliesOnNarrowing, unnarrowedTypeOf, widestTypeOf } from "../../../analysis/flow/narrowing";
import { localSymbolAt } from "../../../analysis/symbols";
import type { Typed } from "../../../edits/types/spelling";
import { ts } from "../../../syntax/compiler";
import { isWritten } from "../../../syntax/tree";
import type { Variable } from "./input";

/** The type that an expression is declared with, as its author wrote it. */
export function declaredTypeAt(code: Compilation, node: ts.Expression): Typed {
  return typedAs(code, node, unnarrowedTypeOf(code, node));
}

/** The type, with the annotation of the variable or property where that says the same. */
export function typedAs(code: Compilation, node: ts.Expression, type: ts.Type): Typed {
  const declaration = localSymbolAt(code, node)?.valueDeclaration;
  const annotation = declaration && !ts.isFunctionLike(declaration) ? (declaration as ts.HasType).type : undefined;
  const parts = annotation && ts.isUnionTypeNode(annotation) ? annotation.types : [];
  const candidates = annotation ? [annotation, ...parts] : [];
  const written = candidates.find((it) => code.checker.getTypeFromTypeNode(it) === type);
  return { type, written, origin: declaration ?? node };
}

/** The plainest type that does for all the uses: `number` before `0.2`, and the declared type before a narrowed one. */
export function typeForUses(code: Compilation, node: ts.Expression, uses: readonly ts.Expression[]): Typed {
  const { checker } = code;
  const declared = declaredTypeAt(code, node);
  const seed = initialValueTypeOf(code, declared.origin);
  if (seed) return seed;
  const suffices = (type: ts.Type): boolean => !uses.some((use) => reliesOnNarrowing(code, use, type));
  const wide = checker.getBaseTypeOfLiteralType(declared.type);
  if (!declared.written && declared.type.isLiteral() && suffices(wide)) return { ...declared, type: wide };
  const isInferredLater = !declared.written && declared.type.flags & ts.TypeFlags.Any;
  const narrowed = isInferredLater || !suffices(declared.type) ? widestTypeOf(code, uses) : undefined;
  const isListFilledLater = !declared.written && checker.typeToString(declared.type) === "any[]";
  const filled =
    isListFilledLater && ts.isVariableDeclaration(declared.origin)
      ? usesOfVariable(code, declared.origin).at(-1)
      : undefined;
  if (filled) return { ...declared, type: checker.getTypeAtLocation(filled) };
  return narrowed ? typedAs(code, node, narrowed) : declared;
}

/** The first parameter of a callback of `reduce`. */
export function isAccumulator(node: ts.Node): node is ts.ParameterDeclaration {
  if (!ts.isParameter(node) || node.parent.parameters[0] !== node) return false;
  const call = node.parent.parent;
  return ts.isCallExpression(call) && /\.reduce(Right)?$/.test(call.expression.getText());
}

/** The type of an accumulator, taken from the initial value of its `reduce`, where the compiler infers only `any`. */
export function initialValueTypeOf({ checker }: Compilation, parameter: ts.Node | undefined): Typed | undefined {
  if (!parameter || !isAccumulator(parameter) || parameter.type) return undefined;
  const call = parameter.parent.parent;
  const seed = ts.isCallExpression(call) ? call.arguments[1] : undefined;
  const isLoose = checker.getTypeAtLocation(parameter).flags & ts.TypeFlags.Any;
  if (!seed || !ts.isLiteralExpression(seed) || !isLoose) return undefined;
  return { type: checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(seed)), origin: parameter };
}

/** The types that an assigned variable can hold. `let fee;` has those of whatever is assigned to it. */
export function typesHeldBy(code: Compilation, { references, declaration }: Variable, mayBeUnset: boolean): Typed[] {
  const { checker } = code;
  const declared = references.slice(0, 1).map((it) => declaredTypeAt(code, it));
  if (!declared.some((it) => !it.written && it.type.flags & ts.TypeFlags.Any)) return declared;
  const first = ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  const values = usesOfVariable(code, declaration)
    .filter(isWritten)
    .map((it) => assignmentIn(it.parent.parent) ?? it);
  const types = [...values, ...(first && mayBeUnset ? [first] : [])].map((it) =>
    checker.getWidenedType(checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(it))),
  );
  if (!first && mayBeUnset) types.push(checker.getUndefinedType());
  return [...new Set(types)].map((type) => ({ type, origin: declaration }));
}
