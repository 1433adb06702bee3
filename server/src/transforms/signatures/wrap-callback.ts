import { ownValuesIn } from "../../analysis/flow/own-values";
import { Refusal } from "../../analysis/refusal";
import { copy, type CopyOptions } from "../../edits/declarations/copy";
import { NewDeclaration } from "../../edits/declarations/declarations";
import { StructureKind } from "../../edits/declarations/ts-morph";
import type { Editor } from "../../edits/editor";
import { docComment } from "../../edits/text/text";
import { memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { describeHost } from "../../syntax/describe";
import { moduleLevelOf } from "../../syntax/tree";
import { handlerFactoryNameFor } from "../../vocabulary/naming/values";
import { capitalised } from "../../vocabulary/words";
import { contextualTypeText } from "./callback-type";
import { type Callable, describe } from "./callee";
import { type ParameterRequest, parameterText, signatureChange } from "./new-parameter";
import { parameterTags } from "./parameter-docs";
import { checkDirectives } from "./unseen-callers";

/**
 * `addParameters` for a route handler or listener, whose arguments other code decides. It moves into a new function
 * that takes the parameters and returns it. `rewrite` has its code use them.
 */
export function wrapCallback(
  editor: Editor,
  callback: Callable,
  request: ParameterRequest,
  rewrite: CopyOptions["rewrite"],
): void {
  const change = signatureChange(editor, callback, request);
  const { parameters } = request;
  checkDirectives(change);
  const node = subjectOf(callback);
  const statement = moduleLevelOf(node);
  const isLocal = (value: ts.Node): boolean =>
    !ts.isIdentifier(value) ||
    !editor.code.checker.resolveName(value.text, statement?.parent, ts.SymbolFlags.Value, false);
  const local = ownValuesIn(editor.code, [node]).find(isLocal);
  if (!statement || local) {
    throw new Refusal(
      `The callback in ${describeHost(node)} uses values of the code around it, so it cannot move into a function of its own. Extract a function by hand first`,
      local ?? node,
    );
  }
  const suggestions = factoryNames(node).filter((name) => !parameters.some((it) => it.name === name));
  const factory = new NewDeclaration(editor, { suggestions, origin: callback });
  const tags = parameterTags(change, node);
  factory.write(
    {
      kind: StructureKind.Function,
      name: factory.name,
      parameters: parameters.map((it) => parameterText(change, it, statement)),
      returnType: contextualTypeText(editor, node),
      statements: [`return ${copy(editor, node, node, { rewrite })}${editor.style(node).semicolon}`],
    },
    tags.length > 0 ? docComment(tags) : "",
  );
  const values = change.isOptional ? [] : parameters.map((it) => it.value({ site: statement }));
  editor.replace(node, `${factory.name}(${values.join(", ")})`);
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

/** A method cannot leave its object, so the new function returns the whole object. */
function subjectOf(node: Callable): ts.Expression {
  const holder = ts.isMethodDeclaration(node) ? node : node.parent;
  const object =
    ts.isObjectLiteralElement(holder) && ts.isObjectLiteralExpression(holder.parent) ? holder.parent : undefined;
  if (object && (ts.isMethodDeclaration(node) || ts.isVariableDeclaration(object.parent))) return object;
  if (!ts.isExpression(node)) {
    throw new Refusal(
      `${capitalised(describe(node))} is not an expression that a factory function could return. Turn it into an arrow function first`,
      node,
    );
  }
  return node;
}
