import { Refusal } from "../../analysis/refusal";
import { copy } from "../../edits/declarations/copy";
import { NewDeclaration } from "../../edits/declarations/declarations";
import { braced, bracketed } from "../../edits/text/style";
import { docComment } from "../../edits/text/text";
import { memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { moduleLevelOf } from "../../syntax/tree";
import type { Callable } from "../../transforms/signatures/callee";
import { handlerFactoryNameFor } from "../../vocabulary/naming/values";
import { capitalised } from "../../vocabulary/words";
import { contextualTypeText } from "./callback-type";
import type { Injection, InjectedParameter } from "./injection";
import { ownValuesIn } from "./own-values";
import { parameterTags, parameterText } from "./parameters";
import { rewriteOfUses } from "./replace-uses";

/** Others decide what a route handler or listener is called with, so it gets a function that makes it from the dependencies. */
export function injectIntoCallback(
  injection: Injection,
  callback: Callable,
  dependencies: readonly InjectedParameter[],
): void {
  const { editor, isOptional } = injection;
  const node = subjectOf(callback);
  const statement = moduleLevelOf(node);
  const isLocal = (value: ts.Node): boolean =>
    !ts.isIdentifier(value) ||
    editor.code.checker.resolveName(value.text, statement?.parent, ts.SymbolFlags.Value, false) === undefined;
  const local = ownValuesIn(editor.code, [node]).find(isLocal);
  if (!statement || local) {
    throw new Refusal(
      "This callback needs its surroundings, so it cannot move into a function of its own",
      local ?? node,
    );
  }

  const style = editor.style(node);
  const suggestions = factoryNames(node).filter((it) => !dependencies.some((dependency) => dependency.name === it));
  const declared = new NewDeclaration(editor, { suggestions, origin: callback });
  const { name } = declared;
  const rewrite = rewriteOfUses(editor, dependencies);
  const parameters = dependencies.map((dependency) => parameterText(injection, dependency, statement));
  const result = contextualTypeText(editor, node);
  const head = bracketed(style, `function ${name}(`, parameters, result === undefined ? ")" : `): ${result}`);
  const maker = braced(style, head, `return ${copy(editor, node, node, { rewrite })}${style.semicolon}`);
  const tags = parameterTags(injection, dependencies, node);
  declared.write(maker, tags.length > 0 ? docComment(tags) : "");
  editor.replace(
    node,
    `${name}(${isOptional ? "" : dependencies.map((dependency) => dependency.value({ site: statement })).join(", ")})`,
  );
}

function factoryNames(node: ts.Expression): string[] {
  const { parent } = node;
  if (ts.isVariableDeclaration(parent) || ts.isPropertyAssignment(parent)) {
    return ["", "Handler"].map((ending) => `create${capitalised(memberNameOf(parent))}${ending}`);
  }
  const call = ts.isCallExpression(node.parent) ? node.parent : undefined;
  const method = call && ts.isPropertyAccessExpression(call.expression) ? call.expression.name.text : undefined;
  return [handlerFactoryNameFor(method, call?.arguments.find(ts.isStringLiteralLike)?.text)];
}

/** A method cannot leave its object, so the whole object is what gets made. */
function subjectOf(node: Callable): ts.Expression {
  const holder = ts.isMethodDeclaration(node) ? node : node.parent;
  const object =
    ts.isObjectLiteralElement(holder) && ts.isObjectLiteralExpression(holder.parent) ? holder.parent : undefined;
  if (object && (ts.isMethodDeclaration(node) || ts.isVariableDeclaration(object.parent))) return object;
  if (!ts.isExpression(node)) throw new Refusal("This is not an expression that a function could return", node);
  return node;
}
