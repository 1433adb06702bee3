import { isSuperUse, setUpCodeOf } from "../../analysis/class-reach";
import { freeVariablesOf } from "../../analysis/data-flow";
import { effectsOf, noticeable } from "../../analysis/effects";
import { Refusal, unlessRefused } from "../../analysis/refusal";
import { constructorMentionsOf } from "../../analysis/sources";
import { type ThisUse, thisUsesIn } from "../../analysis/this-uses";
import { copy } from "../../edits/copy";
import type { Editor } from "../../edits/editor";
import {
  forwardedParameters,
  forwardingAccessors,
  forwardingMethod,
  forwardingMethodLike,
  type Method,
} from "../../edits/forwarders";
import { replaceBase } from "../../edits/heritage";
import { accessText, redirect, removeModifiers } from "../../edits/members";
import { chooseName, isPropertyName } from "../../edits/names";
import { removeStubs } from "../../edits/remove-stubs";
import { braced, bracketed } from "../../edits/style";
import { quoted } from "../../edits/text";
import { typeText } from "../../edits/type-text";
import { checkUnseenUsers } from "../../edits/unseen-users";
import { constructorOf, isPublic, isStatic } from "../../syntax/class-members";
import { defaultsOf, partsOf } from "../../syntax/class-parts";
import { commentsIn, spanWithComments } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import { isJavaScript, isThis, isWithin, isWritten } from "../../syntax/tree";
import { camelCased, wordsOf } from "../../syntax/words";
import { checkDelegable, checkHoldable, forwardedMembersOf } from "./delegable";
import { isReturned, restoreReturnedThis, usesReturnedThis } from "./fluent-calls";
import { checkUnpublished, overridesOf, type Pair, refusedIn, type Rewrite, typeArgumentRewrite } from "./pair";
import { isHidden, openProtected } from "./protected-members";
import { nameOwnersOfStatics, type Retyping, widenTest, widenToEither } from "./retyping";
import { deferInitialisers, fieldsOf, superCallOf } from "./set-up";
import { type Usage, usageOf } from "./usage";

/** The subclass holds an object of its former base, and forwards what others use of it. */
export function delegate(editor: Editor, pair: Pair, chosenName: string | undefined, mayOpenBase: boolean): void {
  const { heir, inherited, own } = pair;
  checkHoldable(editor, pair);
  checkUnpublished(editor, pair);
  const members = pair.ancestors.length > 0 ? [...inherited.keys()] : [];
  const usage = usageOf(editor, pair, { general: pair.ancestors, members, findsValues: true });
  const uses = thisUsesIn(heir.members.filter((it) => !isStatic(it)));
  const ofBase = uses.filter(
    (use) =>
      isIndexing(pair, use) || (inherited.has(use.member ?? "") && (isSuperUse(use) || !own.has(use.member ?? ""))),
  );
  const indirect = ofBase.filter((it) => needsForwarder(pair, it));
  const inward = ofBase.filter((it) => !indirect.includes(it));
  const used = forwardedMembersOf(pair, usage);
  for (const { member = "", node } of indirect) used.set(member, [...(used.get(member) ?? []), node]);
  const forwarded = new Map([...used].filter(([name]) => !own.has(name)));
  checkDelegable(editor, pair, usage, inward, [...forwarded.keys()]);
  const needed = new Map([...forwarded].map(([name, places]) => [name, places[0] ?? pair.heritage]));
  for (const { member, node } of inward.toReversed()) if (member !== undefined) needed.set(member, node);
  openProtected(editor, pair, needed, mayOpenBase);
  const stubs = refusedIn(pair).filter(({ name }) => !used.has(name) && !uses.some((it) => it.member === name));
  const lost = [...inherited].filter(
    ([name, it]) => it.declarations?.some(isPublic) && !used.has(name) && !own.has(name),
  );
  checkUnseenUsers(
    editor,
    heir,
    lost.map(([name]) => name),
  );

  const holder = `this.${holderNameFor(pair, chosenName, [...forwarded.keys()])}`;
  const texts = redirect(uses, (use) => (inward.includes(use) ? { receiver: holder } : undefined));
  for (const bound of inward.flatMap(thisPassedTo)) texts.set(bound, holder);
  for (const [node, textAt] of retypingOf(editor, pair, usage)) texts.set(node, textAt(node));
  const moved = hold(editor, pair, holder, (node) => texts.get(node));
  for (const [node, text] of texts) if (!moved.some((it) => isWithin(node, it))) editor.replace(node, text);
  for (const use of inward.filter((it) => usesReturnedThis(pair, it))) restoreReturnedThis(editor, use);
  for (const [name, places] of forwarded) {
    for (const text of forwardersFor(editor, pair, name, holder, places))
      editor.insertAt(heir, Infinity, text, "spaced");
  }
  replaceBase(editor, heir, undefined);
  removeStubs(
    editor,
    stubs.flatMap((it) => it.declarations),
  );
  for (const part of overridesOf(pair)) part.declarations.forEach((it) => removeModifiers(editor, it, "override"));
}

function retypingOf(editor: Editor, pair: Pair, usage: Usage): Retyping {
  const retyping: Retyping = new Map();
  for (const type of usage.receiving) widenToEither(editor, pair, type, retyping);
  for (const test of usage.tests) widenTest(editor, pair, test, retyping);
  nameOwnersOfStatics(editor, usage, retyping);
  return retyping;
}

/** A method that is handed on will be called on the subclass's object, and one that is chained has to give that back. */
function needsForwarder(pair: Pair, use: ThisUse): boolean {
  if (isSuperUse(use)) return false;
  if (use.kind === "call") return usesReturnedThis(pair, use) && !isReturned(use);
  return thisPassedTo(use).length === 0 && methodsOf(pair, use.member ?? "").some(mayUseThis);
}

function methodsOf({ inherited }: Pair, name: string): Method[] {
  const declarations = inherited.get(name)?.declarations ?? [];
  return declarations.filter((it): it is Method => ts.isMethodDeclaration(it) || ts.isMethodSignature(it));
}

function mayUseThis(method: Method): boolean {
  return !ts.isMethodDeclaration(method) || !method.body || thisUsesIn([method]).length > 0;
}

/** `this[index]` in a subclass of `Array` or its like. */
function isIndexing({ code, heritage }: Pair, { kind, node: { parent }, keyword }: ThisUse): boolean {
  if (kind !== "whole" || !ts.isElementAccessExpression(parent) || parent.expression !== keyword) return false;
  const isNumeric = code.checker.getTypeAtLocation(parent.argumentExpression).flags & ts.TypeFlags.NumberLike;
  return isNumeric !== 0 && code.checker.getTypeAtLocation(heritage).getNumberIndexType() !== undefined;
}

/** The `this` in `this.push.bind(this)` or `super.push.call(this)`, which has to follow the method. */
function thisPassedTo({ node: { parent } }: ThisUse): ts.Node[] {
  const passes = ts.isPropertyAccessExpression(parent) && /^(bind|call|apply)$/.test(parent.name.text);
  const [first] = passes && ts.isCallExpression(parent.parent) ? parent.parent.arguments : [];
  return first && isThis(first) ? [first] : [];
}

function holderNameFor(
  { baseName, heir, descendants }: Pair,
  chosen: string | undefined,
  forwarded: readonly string[],
): string {
  const last = baseName.split(".").at(-1) ?? baseName;
  const isTaken = (name: string): boolean =>
    forwarded.includes(name) || [heir, ...descendants].some((it) => partsOf(it).has(name));
  const suggestions = last === "Array" ? ["items"] : [camelCased(last), wordsOf(last).at(-1) ?? ""];
  const name = chooseName(chosen, [...suggestions, "inner"], isTaken);
  return isJavaScript(heir) ? `#${name}` : name;
}

/** Builds the base where `super(…)` did. Returns the code that it moved or rewrote. */
function hold(editor: Editor, pair: Pair, holder: string, rewrite: Rewrite): readonly ts.Node[] {
  const { code, heir, heritage } = pair;
  const style = editor.style(heir);
  const name = holder.slice("this.".length);
  const head = isJavaScript(heir) ? name : `private readonly ${name}`;
  const constructor = constructorOf(heir);
  const call = superCallOf(heir);
  const implied = call ? undefined : impliedParametersOf(editor, pair);
  const values = implied?.values ?? call?.arguments.map((it) => copy(editor, it, heir, { rewrite })) ?? [];
  const spacing = fieldsOf(heir)[0] === heir.members[0] ? "tight" : "blank-after";
  const defaults = defaultsOf(constructor);
  const isFirst = (!call || constructor?.body?.statements[0] === call.parent) && !noticeable(effectsOf(code, defaults));
  const needsLocals = freeVariablesOf(code, call?.arguments ?? []).some((it) => it.isLocal);
  const hasComments =
    constructor !== undefined && commentsIn(heir.getSourceFile(), spanWithComments(constructor)).length > 0;
  if (isFirst && !needsLocals && !implied?.values.length && !(hasComments && call?.arguments.length)) {
    editor.insertAt(
      heir,
      0,
      bracketed(style, `${head} = new ${heritage.getText()}(`, values, `)${style.semicolon}`, 1),
      spacing,
    );
    const isIdle =
      constructor?.parameters.length === 0 && constructor.body?.statements.length === 1 && isPublic(constructor);
    if (call) editor.remove(isIdle && !hasComments ? constructor : call.parent);
    return call ? [call] : [];
  }
  editor.insertAt(heir, 0, (isJavaScript(heir) ? head : `${head}: ${heritage.getText()}`) + style.semicolon, spacing);
  const building = {
    nodes: [...defaults, ...(call?.arguments ?? []), ...pair.ancestors.flatMap(setUpCodeOf)],
    members: new Set<string>(),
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
    editor.insertAt(heir, heir.members.findLastIndex(ts.isPropertyDeclaration) + 1, text, "spaced");
  }
  return deferred.values;
}

/** Those of the constructor that a class without one of its own has inherited, unless nobody passes any. */
function impliedParametersOf(editor: Editor, pair: Pair): { parameters: string[]; values: string[] } | undefined {
  const { code, heir, heritage } = pair;
  const signatures = code.checker.getTypeAtLocation(heritage.expression).getConstructSignatures();
  const calls = constructorMentionsOf(code, heir)
    .map((it) => it.parent)
    .filter(ts.isCallOrNewExpression);
  const most = Math.max(0, ...calls.map((it) => it.arguments?.length ?? 0));
  if (most === 0 && pair.ancestors.length === 0) return undefined;
  const declaration = signatures.at(-1)?.getDeclaration();
  return (
    declaration && forwardedParameters(editor, declaration, { site: heir, rewrite: typeArgumentRewrite(editor, pair) })
  );
}

function forwardersFor(editor: Editor, pair: Pair, name: string, holder: string, places: readonly ts.Node[]): string[] {
  const { code, heir } = pair;
  const { quote } = editor.style(heir);
  const symbol = pair.inherited.get(name);
  const written = name.startsWith("[") || isPropertyName(name) ? name : quoted(name, quote);
  const forwarder = {
    site: heir,
    modifiers: isHidden(pair, name) ? ["protected"] : [],
    name: written,
    target: accessText(holder, name, quote),
    rewrite: typeArgumentRewrite(editor, pair),
  };
  const methods = methodsOf(pair, name);
  // A method without `this` may be passed around without its object, which a forwarding method may not.
  const isDetached = places.some((it) => !ts.isCallExpression(it.parent) || it.parent.expression !== it);
  if (methods.length > 0 && isDetached && !methods.some(mayUseThis))
    return forwardingAccessors(editor, { ...forwarder, type: undefined, isRead: true, isWritten: false });
  if (methods.length > 0) {
    const method = overloadUsed(pair, name, methods, places);
    const methodType = `${pair.heritage.getText()}[${quoted(name, quote)}]`;
    return [
      unlessRefused(() => forwardingMethod(editor, method, forwarder)) ??
        forwardingMethodLike(editor, method, methodType, forwarder),
    ];
  }
  const type =
    symbol && !isJavaScript(heir) ? typeText(editor, code.checker.getTypeOfSymbol(symbol), heir, heir) : undefined;
  return forwardingAccessors(editor, { ...forwarder, type, isRead: true, isWritten: places.some(isWritten) });
}

function overloadUsed({ code }: Pair, name: string, methods: readonly Method[], places: readonly ts.Node[]): Method {
  const calls = places.map((it) => it.parent).filter(ts.isCallExpression);
  const used = methods.filter((method) =>
    calls.some((it) => code.checker.getResolvedSignature(it)?.declaration === method),
  );
  const [only, another] = used.length > 0 ? used : methods;
  if (!only || another)
    throw new Refusal(`Several overloads of \`${name}\` are in use, which one method cannot forward`, places[0]);
  return only;
}
