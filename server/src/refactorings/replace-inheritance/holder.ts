// The field in which a former subclass holds its base.
import { setUpCodeOf } from "../../analysis/classes/construction";
import { freeVariablesOf } from "../../analysis/flow/data-flow";
import { effectsOf, noticeable } from "../../analysis/flow/effects";
import { constructorMentionsOf } from "../../analysis/flow/sources";
import { copy } from "../../edits/declarations/copy";
import { chooseName } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { typeArgumentRewrite } from "../../edits/types/supertypes";
import { constructorOf, isPublic } from "../../syntax/class-members";
import { defaultsOf, partsOf } from "../../syntax/class-parts";
import { commentsIn, spanWithComments } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { argumentsIn } from "../../syntax/signatures";
import { addConstructor, addToConstructor, superCallOf } from "../../transforms/classes/constructor";
import type { NewField } from "../../transforms/classes/fields";
import { forwardedParameters } from "../../transforms/signatures/forwarders";
import { camelCased, wordsOf } from "../../vocabulary/words";
import { newTargetIn } from "./inlining";
import type { Pair, Rewrite } from "./pair";
import { deferInitialisers } from "./set-up";

export function holderNameFor(
  { baseName, subclass, descendants }: Pair,
  chosen: string | undefined,
  forwarded: readonly string[],
): string {
  const last = baseName.split(".").at(-1) ?? baseName;
  const isTaken = (name: string): boolean =>
    forwarded.includes(name) ||
    [subclass, ...descendants].some((it) => partsOf(it).has(name) || partsOf(it).has(`#${name}`));
  const suggestions = last === "Array" ? ["items"] : [camelCased(last), wordsOf(last).at(-1) ?? ""];
  return chooseName(chosen, [...suggestions, "inner"], isTaken);
}

/** Builds the base where `super(…)` did. Returns the code that it moved or rewrote. */
export function buildHeldBase(editor: Editor, pair: Pair, field: NewField, rewrite: Rewrite): readonly ts.Node[] {
  const { code, subclass, heritage } = pair;
  const constructor = constructorOf(subclass);
  const call = superCallOf(subclass);
  const implied = call ? undefined : impliedParametersOf(editor, pair);
  const values = implied?.values ?? call?.arguments.map((it) => copy(editor, it, subclass, { rewrite })) ?? [];
  const defaults = defaultsOf(constructor);
  const isFirst = (!call || constructor?.body?.statements[0] === call.parent) && !noticeable(effectsOf(code, defaults));
  const needsLocals = call !== undefined && needsConstructor(pair, call);
  const hasComments =
    constructor !== undefined && commentsIn(subclass.getSourceFile(), spanWithComments(constructor)).length > 0;
  if (isFirst && !needsLocals && !implied?.values.length && !(hasComments && call?.arguments.length)) {
    field.initialise({ callee: `new ${heritage.getText()}`, values }, "first");
    const isIdle =
      constructor?.parameters.length === 0 && constructor.body?.statements.length === 1 && isPublic(constructor);
    if (call) editor.remove(isIdle && !hasComments ? constructor : call.parent);
    return call ? [call] : [];
  }
  const building = {
    nodes: [...defaults, ...(call?.arguments ?? []), ...setUpCodeOf(code, pair.ancestors)],
    members: new Set<string>(),
    variables: implied?.values.map((it) => it.replace("...", "")) ?? [],
  };
  const deferred = deferInitialisers(editor, pair, building, rewrite);
  const callee = `new ${heritage.expression.getText()}`;
  if (call && constructor) {
    field.declare("first", heritage.getText());
    editor.replace(call.expression, `this.${field.name} = ${callee}`);
    addToConstructor(editor, constructor, deferred.statements);
  } else {
    const statements = [field.assign({ callee, values }, "first", heritage.getText()), ...deferred.statements];
    addConstructor(editor, subclass, { parameters: implied?.parameters ?? [], statements });
  }
  return deferred.values;
}

/** Whether the arguments of `super` read something that only the constructor can see, such as one of its parameters. */
function needsConstructor({ code }: Pair, call: ts.CallExpression): boolean {
  return (
    freeVariablesOf(code, call.arguments).some((it) => it.isLocal) ||
    argumentsIn(call) !== undefined ||
    newTargetIn(call) !== undefined
  );
}

/**
 * The parameters that a class without a constructor inherits from its base. Undefined if it is a library's and gets
 * none.
 */
function impliedParametersOf(editor: Editor, pair: Pair): { parameters: string[]; values: string[] } | undefined {
  const { code, subclass, heritage } = pair;
  const signatures = code.checker.getTypeAtLocation(heritage.expression).getConstructSignatures();
  const calls = constructorMentionsOf(code, subclass)
    .map((it) => it.parent)
    .filter(ts.isCallOrNewExpression);
  const most = Math.max(0, ...calls.map((it) => it.arguments?.length ?? 0));
  if (most === 0 && pair.ancestors.length === 0) return undefined;
  const declaration = signatures.at(-1)?.getDeclaration();
  return (
    declaration &&
    forwardedParameters(editor, declaration, { site: subclass, rewrite: typeArgumentRewrite(editor, pair.subclass) })
  );
}
