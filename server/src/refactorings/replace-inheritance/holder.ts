// The field in which a former subclass holds its base.
import { setUpCodeOf } from "../../analysis/classes/class-reach";
import { freeVariablesOf } from "../../analysis/flow/data-flow";
import { effectsOf, noticeable } from "../../analysis/flow/effects";
import { constructorMentionsOf } from "../../analysis/flow/sources";
import { copy } from "../../edits/declarations/copy";
import type { Editor } from "../../edits/editor";
import { forwardedParameters } from "../../edits/declarations/forwarders";
import { chooseName } from "../../edits/declarations/names";
import { braced, bracketed } from "../../edits/text/style";
import { typeArgumentRewrite } from "../../edits/types/supertypes";
import { constructorOf, isPublic } from "../../syntax/class-members";
import { defaultsOf, partsOf } from "../../syntax/class-parts";
import { commentsIn, spanWithComments } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { argumentsIn } from "../../syntax/signatures";
import { isJavaScript } from "../../syntax/tree";
import { camelCased, wordsOf } from "../../vocabulary/words";
import { newTargetIn } from "./inlining";
import type { Pair, Rewrite } from "./pair";
import { deferInitialisers, fieldsOf, superCallOf } from "./set-up";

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
export function hold(editor: Editor, pair: Pair, holder: string, rewrite: Rewrite): readonly ts.Node[] {
  const { code, subclass, heritage } = pair;
  const style = editor.style(subclass);
  const name = holder.slice("this.".length);
  const head = isJavaScript(subclass) ? name : `${name.startsWith("#") ? "" : "private "}readonly ${name}`;
  const constructor = constructorOf(subclass);
  const call = superCallOf(subclass);
  const implied = call ? undefined : impliedParametersOf(editor, pair);
  const values = implied?.values ?? call?.arguments.map((it) => copy(editor, it, subclass, { rewrite })) ?? [];
  const spacing = fieldsOf(subclass)[0] === subclass.members[0] ? "tight" : "blank-after";
  const defaults = defaultsOf(constructor);
  const isFirst = (!call || constructor?.body?.statements[0] === call.parent) && !noticeable(effectsOf(code, defaults));
  const needsLocals = call !== undefined && needsConstructor(pair, call);
  const hasComments =
    constructor !== undefined && commentsIn(subclass.getSourceFile(), spanWithComments(constructor)).length > 0;
  if (isFirst && !needsLocals && !implied?.values.length && !(hasComments && call?.arguments.length)) {
    editor.insertAt(
      subclass,
      0,
      bracketed(style, `${head} = new ${heritage.getText()}(`, values, `)${style.semicolon}`, 1),
      spacing,
    );
    const isIdle =
      constructor?.parameters.length === 0 && constructor.body?.statements.length === 1 && isPublic(constructor);
    if (call) editor.remove(isIdle && !hasComments ? constructor : call.parent);
    return call ? [call] : [];
  }
  editor.insertAt(
    subclass,
    0,
    (isJavaScript(subclass) ? head : `${head}: ${heritage.getText()}`) + style.semicolon,
    spacing,
  );
  const building = {
    nodes: [...defaults, ...(call?.arguments ?? []), ...pair.ancestors.flatMap(setUpCodeOf)],
    members: new Set<string>(),
    variables: implied?.values.map((it) => it.replace("...", "")) ?? [],
  };
  const deferred = deferInitialisers(editor, pair, building, rewrite);
  if (call) {
    editor.replace(call.expression, `${holder} = new ${heritage.expression.getText()}`);
    for (const statement of deferred.statements) editor.insertAfter(call.parent, statement);
  } else {
    const body = [
      `${holder} = new ${heritage.expression.getText()}(${values.join(", ")})${style.semicolon}`,
      ...deferred.statements,
    ];
    const text = braced(style, bracketed(style, "constructor(", implied?.parameters ?? [], ")", 1), body.join("\n"));
    editor.insertAt(subclass, subclass.members.findLastIndex(ts.isPropertyDeclaration) + 1, text, "spaced");
  }
  return deferred.values;
}

/** Whether the arguments read what an initialiser of a field could not. */
function needsConstructor({ code }: Pair, call: ts.CallExpression): boolean {
  return (
    freeVariablesOf(code, call.arguments).some((it) => it.isLocal) ||
    argumentsIn(call) !== undefined ||
    newTargetIn(call) !== undefined
  );
}

/** Those of the constructor that a class without one of its own has inherited, unless nobody passes any. */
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
