// The edits at the places that call a function or hand it on, once it has new parameters at position `index`.
import { type Call, type Callers, mostArgumentsOf } from "../../analysis/flow/callers";
import { effectsOf, orderMatters } from "../../analysis/flow/effects";
import { membersOfUnion } from "../../analysis/flow/narrowing";
import { isHandedOn } from "../../analysis/hazards/further-arguments";
import { Refusal } from "../../analysis/refusal";
import { firstFree } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { ts } from "../../syntax/compiler";
import { describeHost, quoteCode } from "../../syntax/describe";
import { valueParametersOf } from "../../syntax/signatures";
import { findAll, isJavaScript, isThis } from "../../syntax/tree";
import { FINDS_BY_IDENTITY } from "../../vocabulary/standard-library";
import { type Callable, describe } from "./callee";
import { arrowParameters } from "./function-value";
import { describeNew, type NewParameter, passedOnAt, type SignatureChange } from "./new-parameter";
import { riskFurtherArgument } from "./unseen-callers";

export function passAtCalls(change: SignatureChange, calls: readonly Call[], index: number): void {
  const { editor, parameters, isOptional } = change;
  for (const call of calls) {
    const passedOn = parameters.map((it) => passedOnAt(change, it, call));
    const position = positionIn(change, call, index);
    if (isOptional && passedOn.includes(undefined)) {
      checkNoSurplus(change, call, position, index);
      continue;
    }
    const count = call.arguments?.length ?? 0;
    for (let missing = count; missing < position; missing++) editor.insertAt(call, count, "undefined");
    parameters.forEach((parameter, at) => {
      checkOrder(editor, parameter, call.arguments?.slice(position) ?? []);
      editor.insertAt(call, position, passedOn[at] ?? parameter.value({ site: call, call }));
    });
  }
}

/** The value used to be computed after all the arguments, and now comes before the `later` ones. */
export function checkOrder(editor: Editor, { name, evaluates }: NewParameter, later: readonly ts.Expression[]): void {
  const [next] = later;
  if (evaluates && next && orderMatters(effectsOf(editor.code, later), effectsOf(editor.code, evaluates))) {
    editor.risk(
      {
        problem: `The value of \`${name}\` would be computed before the argument ${quoteCode(next)}`,
        effect: "their side effects will happen in another order",
        advice: "Put that argument into a constant first",
      },
      next,
    );
  }
}

/** Where a call such as `ids.map(load)` hands the function on, wraps it if need be. False where that cannot be done. */
export function adaptValue(
  change: SignatureChange,
  callee: Callable,
  value: ts.Node,
  callers: Callers,
  index: number,
): boolean {
  const { editor, parameters, isOptional } = change;
  const { parent } = value;
  const expected = ts.isExpression(value)
    ? editor.code.checker.getContextualType(value)?.getNonNullableType()
    : undefined;
  const signatures = (expected ? membersOfUnion(expected) : []).flatMap((type) => type.getCallSignatures());
  const counts = signatures.map((it) =>
    it.declaration && ts.hasRestParameter(it.declaration) ? Infinity : it.parameters.length,
  );
  const passed = counts.length > 0 ? Math.max(...counts) : Infinity;
  const getsNoMore = passed <= index && !signatures.some((it) => isHandedOn(editor.code, it));
  // Without an expected type the function keeps its own, so the compiler checks each later use of it.
  const isChecked = !expected && !isJavaScript(value) && index > 0;
  if (isOptional && (getsNoMore || isChecked)) return true;

  const own = valueParametersOf(callee);
  const isGivenAway =
    ts.isCallOrNewExpression(parent) || ts.isJsxExpression(parent) || ts.isObjectLiteralElement(parent);
  // `off(listener)` would not find a wrapper that `on` was given.
  const isCompared = callers.values.some(
    (it) => ts.isCallExpression(it.parent) && FINDS_BY_IDENTITY.test(it.parent.expression.getText()),
  );
  const usesThis = !ts.isArrowFunction(callee) && findAll(callee, isThis).length > 0;
  // The parameters of a wrapper get their types from the signature that is expected of it.
  const isUntyped = signatures.length === 0 && own.length > 0 && !isJavaScript(value);
  if (
    !isGivenAway ||
    isUntyped ||
    isCompared ||
    usesThis ||
    ts.hasRestParameter(callee) ||
    Math.min(passed, own.length) < index
  ) {
    if (isOptional) {
      riskFurtherArgument(
        change,
        `it is used as a value in ${describeHost(value)}`,
        value,
        "Wrap it in an arrow function there first",
      );
    }
    return isOptional;
  }
  const values = isOptional ? [] : parameters.map((it) => passedOnAt(change, it, value) ?? it.value({ site: value }));
  const mentioned = new Set([value.getText(), ...values].join(" ").match(/[\w$]+/g));
  const names = own.slice(0, passed).map((parameter, position) => {
    const expectedName = signatures[0]?.parameters[position]?.name.replace(/^(_.*|value)$/, "") || "item";
    const name = firstFree([ts.isIdentifier(parameter.name) ? parameter.name.text : expectedName], (it) =>
      mentioned.has(it),
    );
    mentioned.add(name);
    return name;
  });
  const key = ts.isShorthandPropertyAssignment(parent) ? `${value.getText()}: ` : "";
  const call = `${value.getText()}(${names.toSpliced(index, 0, ...values).join(", ")})`;
  editor.replace(value, `${key}${arrowParameters(names, value)} => ${call}`);
  return true;
}

function checkNoSurplus(change: SignatureChange, call: Call, position: number, index: number): void {
  const surplus = call.arguments?.[position];
  const [name, added] = [describe(change.callee), describeNew(change)];
  if (surplus && !ts.isSpreadElement(surplus)) {
    throw new Refusal(
      `A call of ${name} has a surplus argument, which would be taken for ${added}. Remove it first`,
      surplus,
    );
  }
  if (mostArgumentsOf(change.editor.code, call) > index) {
    change.editor.risk(
      {
        problem: `A spread in a call of ${name} may hold a surplus argument`,
        effect: `such an argument will be taken for ${added}`,
        advice: "Write the arguments out first",
      },
      call,
    );
  }
}

/** The position among the written arguments, where a spread counts as one, of the value at `index`. */
function positionIn(change: SignatureChange, call: Call, index: number): number {
  const { checker } = change.editor.code;
  const written = call.arguments ?? [];
  let filled = 0;
  for (const [position, argument] of written.entries()) {
    if (filled === index) return position;
    const type = ts.isSpreadElement(argument) ? checker.getTypeAtLocation(argument.expression) : undefined;
    const tuple = type && checker.isTupleType(type) ? (type as ts.TupleTypeReference).target : undefined;
    const isFixed = tuple && !(tuple.combinedFlags & ts.ElementFlags.Variable) && tuple.minLength === tuple.fixedLength;
    filled += type ? (isFixed ? tuple.fixedLength : Infinity) : 1;
    if (filled <= index) continue;
    if (change.isOptional) return written.length;
    throw new Refusal(
      `A spread in a call of ${describe(change.callee)} hides where ${describeNew(change)} would go. Write the arguments out first`,
      argument,
    );
  }
  return written.length + index - filled;
}
