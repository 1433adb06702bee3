// Writes the members through which the former subclass forwards to the base that it holds.
import { thisUsesIn } from "../../analysis/flow/this-uses";
import { Refusal, unlessRefused } from "../../analysis/refusal";
import { accessText } from "../../edits/declarations/members";
import { isPropertyName } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { quoted } from "../../edits/text/text";
import { typeArgumentRewrite } from "../../edits/types/supertypes";
import { typeText } from "../../edits/types/type-text";
import { partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { isJavaScript, isWritten } from "../../syntax/tree";
import {
  checkNotDeleted,
  forwardingAccessors,
  forwardingMethod,
  forwardingMethodLike,
  type Method,
  returnsThis,
} from "../../transforms/signatures/forwarders";
import type { Pair } from "./pair";
import { isHidden } from "./protected-members";

export function forwardersFor(
  editor: Editor,
  pair: Pair,
  name: string,
  holder: string,
  places: readonly ts.Node[],
): string[] {
  const { code, subclass } = pair;
  const { quote } = editor.style(subclass);
  const symbol = pair.inherited.get(name);
  const written = name.startsWith("[") || isPropertyName(name) ? name : quoted(name, quote);
  const forwarder = {
    site: subclass,
    modifiers: isHidden(pair, name) ? ["protected"] : [],
    name: written,
    target: accessText(holder, name, quote),
    rewrite: typeArgumentRewrite(editor, pair.subclass),
  };
  const methods = methodsOf(pair, name);
  // A method that does not use `this` may be passed around without its object. A forwarding method would fail there.
  const isDetached = places.some((it) => !ts.isCallExpression(it.parent) || it.parent.expression !== it);
  if (methods.length > 0 && isDetached && !methods.some(mayUseThis)) {
    return forwardingAccessors(editor, { ...forwarder, type: undefined, isRead: true, isWritten: false });
  }
  if (methods.length > 0) {
    const method = overloadUsed(pair, name, methods, places);
    const methodType = `${pair.heritage.getText()}[${quoted(name, quote)}]`;
    if (!method) {
      // No one signature could call each of the overloads without an assertion.
      const target = `${forwarder.target}.bind(${holder})`;
      const type = isJavaScript(subclass) ? undefined : methodType;
      return forwardingAccessors(editor, { ...forwarder, target, type, isRead: true, isWritten: false });
    }
    return [
      unlessRefused(() => forwardingMethod(editor, method, forwarder)) ??
        forwardingMethodLike(editor, method, methodType, forwarder),
    ];
  }
  checkNotDeleted(name, places);
  const type =
    symbol && !isJavaScript(subclass)
      ? typeText(editor, code.checker.getTypeOfSymbol(symbol), subclass, subclass)
      : undefined;
  const [field] = symbol?.declarations ?? [];
  return forwardingAccessors(editor, { ...forwarder, type, field, isRead: true, isWritten: places.some(isWritten) });
}

/** The one overload that callers use, or undefined if they use several. */
function overloadUsed(
  { code, descendants }: Pair,
  name: string,
  methods: readonly Method[],
  places: readonly ts.Node[],
): Method | undefined {
  const calls = places.map((it) => it.parent).filter(ts.isCallExpression);
  const used = methods.filter((method) =>
    calls.some((it) => code.checker.getResolvedSignature(it)?.declaration === method),
  );
  const [only, another] = used.length > 0 ? used : methods;
  const needsMethod = methods.some(returnsThis) || descendants.some((it) => partsOf(it).has(name));
  if (another && needsMethod) {
    throw new Refusal(
      `Several overloads of \`${name}\` are in use, which one method cannot forward. Use one overload throughout first`,
      places[0],
    );
  }
  return another ? undefined : only;
}

export function methodsOf({ inherited }: Pair, name: string): Method[] {
  const declarations = inherited.get(name)?.declarations ?? [];
  return declarations.filter((it): it is Method => ts.isMethodDeclaration(it) || ts.isMethodSignature(it));
}

export function mayUseThis(method: Method): boolean {
  return !ts.isMethodDeclaration(method) || !method.body || thisUsesIn([method]).length > 0;
}
