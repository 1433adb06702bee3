// Whether new functions spell out their result type. They do, unless their file never does and the compiler would infer
// the same type.
import { ts } from "../../syntax/compiler";
import type { FilePath } from "../../syntax/place";
import { findAll } from "../../syntax/tree";
import type { WorkspaceView } from "../../workspace/view";
import { wholeName } from "../text/text";

interface NewFunction {
  readonly name?: unknown;
  readonly returnType?: unknown;
  readonly isAsync?: boolean;
  readonly statements?: readonly string[];
}

/** One function without a result type may be an oversight. */
const LEAST_EXAMPLES = 2;

/** `files` are the file and its neighbours. The first of them that has functions decides. */
export function omitsResultTypes(workspace: WorkspaceView, files: readonly FilePath[]): boolean {
  for (const file of files) {
    const source = workspace.syntaxOf(file);
    const functions = source ? findAll(source, isNamedFunction) : [];
    if (functions.length === 0) continue;
    if (workspace.projectOf(file).options.isolatedDeclarations) return false;
    return functions.length >= LEAST_EXAMPLES && functions.every(({ type }) => !type || ts.isTypePredicateNode(type));
  }
  return false;
}

/** Whether the function has the same type without its annotation, as far as its text shows. */
export function isResultTypeInferred({ name, returnType, isAsync, statements }: NewFunction): boolean {
  if (typeof returnType !== "string" || !statements) return false;
  const body = statements.join("\n");
  const result = isAsync ? /^Promise<(.*)>$/.exec(returnType)?.[1] : returnType;
  if (result === "void") return !/\breturn +[^\s;]/.test(body);
  if (body.startsWith(`return new ${result}(`)) return true;
  // The compiler infers no type for a recursive function, and a union of literals for one that picks among them.
  const isRecursive = typeof name === "string" && wholeName(name).test(body);
  const picksLiteral = (body.match(/(?:\breturn|[?:])\s+(?:["'`]|-?\d+\s*(?:[;:]|$))/gm) ?? []).length > 1;
  return /^(string|number|boolean)$/.test(result ?? "") && /\breturn\b/.test(body) && !isRecursive && !picksLiteral;
}

/** Callbacks are left out, because few projects give them a result type. */
function isNamedFunction(node: ts.Node): node is ts.FunctionLikeDeclaration {
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) {
    return (ts.isVariableDeclaration(node.parent) || ts.isPropertyDeclaration(node.parent)) && !node.parent.type;
  }
  return (ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node) || ts.isGetAccessor(node)) && !!node.body;
}
