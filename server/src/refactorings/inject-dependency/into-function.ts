import { type Callers, callsOf } from "../../analysis/flow/callers";
import type { Compilation } from "../../analysis/compilation";
import { relativesOf } from "../../analysis/classes/hierarchy";
import { membersOfUnion } from "../../analysis/flow/narrowing";
import { Refusal } from "../../analysis/refusal";
import { symbolOf } from "../../analysis/symbols";
import { firstFree } from "../../edits/declarations/names";
import { memberNameOf } from "../../syntax/class-members";
import { ts } from "../../syntax/compiler";
import { valueParametersOf } from "../../syntax/signatures";
import { findAll, hasModifier, isJavaScript, isThis, isWithin } from "../../syntax/tree";
import { type Callable, declarationOf, describe } from "../../transforms/signatures/callee";
import { ENTRY_POINT_NAMES } from "../../vocabulary/frameworks";
import { arrowParameters } from "./injected-functions";
import { callbackThroughShape, isHandedOn } from "./further-arguments";
import { withStableIdentity } from "./hooks";
import type { Injection, InjectedParameter } from "./injection";
import { addParameters } from "./parameters";
import { checkCallersAreKnown, passAtCalls, supplied } from "./passing";
import { replaceUse } from "./replace-uses";

export function injectIntoFunction(injection: Injection, node: Callable, plain: readonly InjectedParameter[]): void {
  const { editor, owner } = injection;
  const declaration = declarationOf(owner.node);
  const dependencies = plain.map((dependency) => withStableIdentity(injection, dependency));
  const callers = callsOf(editor.code, declaration);
  if (ts.isFunctionExpression(node) && node.name && node !== declaration) {
    // It may also call itself by a name that only it can see.
    const inner = callsOf(editor.code, node);
    callers.calls.push(...inner.calls);
    callers.values.push(...inner.values);
  }
  checkSignatureIsFree(injection, node, callers);
  const callback = injection.isOptional && callbackThroughShape(editor.code, declaration);
  if (callback) editor.risk(furtherArgument(injection), callback);
  const siblings = symbolOf(editor.code, declaration)?.declarations ?? [];
  const overloads = siblings.filter((it) => it !== node && it.kind === node.kind) as ts.SignatureDeclaration[];
  const index = addParameters(injection, node, overloads, dependencies);
  const values = callers.values.filter((value) => !adaptValue(injection, node, value, callers, index, dependencies));
  checkCallersAreKnown(injection, { ...callers, values }, dependencies, callers.calls.length + callers.values.length);
  passAtCalls(injection, callers.calls, index, dependencies, (dependency, at) =>
    isWithin(at, node) ? dependency.name : undefined,
  );
  for (const dependency of dependencies)
    for (const use of dependency.uses) replaceUse(editor, dependency, use, dependency.name);
}

/** Whoever calls the function through another type or from outside may pass more than it takes today. */
function checkSignatureIsFree({ editor, owner, isOptional }: Injection, node: Callable, callers: Callers): void {
  const declaration = declarationOf(owner.node);
  const [relative] = ts.isClassElement(declaration) ? Object.values(relativesOf(editor.code, declaration)).flat() : [];
  if (relative) throw new Refusal(`${describe(owner.node)} must keep the signature that it shares with this`, relative);
  const handover = ts.isObjectLiteralElement(declaration) ? handoverOf(editor.code, declaration.parent) : undefined;
  if (handover) callers.unseen ??= { reason: "its object is handed on", where: handover };
  if (handover && isOptional && isJavaScript(node) && callers.calls.length === 0) {
    editor.risk(
      `The object of ${describe(owner.node)} is handed on, and a further argument would be taken for the dependency`,
      handover,
    );
  }
  const isDefault = hasModifier(node, ts.SyntaxKind.DefaultKeyword) || ts.isExportAssignment(node.parent);
  const isLookedUp = callers.unseen?.isLookedUp === true && isOptional;
  const isHandler = (isDefault || isLookedUp) && takesRequest(node);
  const isInTest = (it: ts.Node): boolean => editor.code.workspace.roleOf(it.getSourceFile().fileName) === "test";
  const isCalled = [...callers.calls, ...callers.values].some((it) => isInTest(node) || !isInTest(it));
  if (!isCalled && (isHandler || ENTRY_POINT_NAMES.test(memberNameOf(declaration)))) {
    editor.risk(
      `A framework seems to call ${describe(owner.node)}, and a further argument of its own would be taken for the dependency`,
      declaration,
    );
  }
}

/** Where an object goes to callers that we may not find. Of a variable in TypeScript, the compiler checks each use. */
function handoverOf(code: Compilation, object: ts.Node): ts.Node | undefined {
  const { parent } = object;
  if (!ts.isVariableDeclaration(parent)) return object;
  return callsOf(code, parent).values.find(isJavaScript);
}

function furtherArgument({ owner }: Injection): string {
  return `${describe(owner.node)} is used as a value here, and a further argument would be taken for the dependency`;
}

/** Routers pass such a function more than it asks for, such as `next`. */
function takesRequest({ parameters: [first] }: Callable): boolean {
  return /^_?(req|request|event|ctx|context)$/.test(first?.name.getText() ?? "");
}

/** Whether a place that hands the function on, as `ids.map(load)` does, is safe or could be made so with a wrapper. */
function adaptValue(
  injection: Injection,
  node: Callable,
  value: ts.Node,
  callers: Callers,
  index: number,
  dependencies: readonly InjectedParameter[],
): boolean {
  const { editor, isOptional } = injection;
  const { parent } = value;
  const expected = ts.isExpression(value)
    ? editor.code.checker.getContextualType(value)?.getNonNullableType()
    : undefined;
  const signatures = (expected ? membersOfUnion(expected) : []).flatMap((type) => type.getCallSignatures());
  const counts = signatures.map(({ parameters, declaration }) =>
    declaration && ts.hasRestParameter(declaration) ? Infinity : parameters.length,
  );
  const passed = counts.length > 0 ? Math.max(...counts) : Infinity;
  const isChecked = !expected && !isJavaScript(value);
  // Where nothing types the parameters of a wrapper, the compiler checks each use of the function instead.
  const isBounded = passed <= index && !signatures.some((it) => isHandedOn(editor.code, it));
  if (isOptional && (isBounded || (isChecked && index > 0))) return true;

  const own = valueParametersOf(node);
  const isHandedOver =
    ts.isCallOrNewExpression(parent) || ts.isJsxExpression(parent) || ts.isObjectLiteralElement(parent);
  const isCompared = callers.values.some(
    (it) =>
      ts.isCallExpression(it.parent) &&
      /\b(off|remove\w*|unsubscribe|delete|has)$/.test(it.parent.expression.getText()),
  );
  const usesThis = !ts.isArrowFunction(node) && findAll(node, isThis).length > 0;
  if (
    !isHandedOver ||
    isCompared ||
    usesThis ||
    own.some((it) => it.dotDotDotToken) ||
    Math.min(passed, own.length) < index
  ) {
    if (isOptional) editor.risk(furtherArgument(injection), value);
    return isOptional;
  }
  const values = isOptional
    ? []
    : dependencies.map((dependency) =>
        dependency.isShareable && isWithin(value, node)
          ? dependency.name
          : supplied(injection, dependency, { site: value }),
      );
  const mentioned = new Set([value.getText(), ...values].join(" ").match(/[\w$]+/g));
  const names = own.slice(0, passed).map((parameter) => {
    const name = firstFree([ts.isIdentifier(parameter.name) ? parameter.name.text : "item"], (it) => mentioned.has(it));
    mentioned.add(name);
    return name;
  });
  const key = ts.isShorthandPropertyAssignment(parent) ? `${value.getText()}: ` : "";
  const call = `${value.getText()}(${names.toSpliced(index, 0, ...values).join(", ")})`;
  editor.replace(value, `${key}${arrowParameters(names, value)} => ${call}`);
  return true;
}
