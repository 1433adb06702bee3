// The `on` of an event emitter takes any event and any listener. An interface for one client can list just the events
// that this client subscribes to, with their listeners' types.
import { isResultUnused } from "../../analysis/flow/substitution";
import { ts } from "../../syntax/compiler";
import { callOf } from "../../syntax/tree";
import type { Editor, Site } from "../editor";
import { quoted } from "../text/text";
import { typeText } from "../types/type-text";
import { mentionsAny } from "../types/without-any";

/** Of the places that use each member, the calls of those members that are never used otherwise. */
export function callsAmong(uses: ReadonlyMap<string, readonly ts.Node[]>): Map<string, ts.CallExpression[]> {
  return new Map(
    [...uses].flatMap(([name, places]) => {
      const calls = places.map(callOf);
      return calls.length > 0 && calls.every((it) => it !== undefined) ? [[name, calls] as const] : [];
    }),
  );
}

/** `(event: "error", listener: (error: Error) => void): void` for each call, if all of them have that form. */
export function subscriptionsFor(
  editor: Editor,
  calls: readonly ts.CallExpression[],
  site: Site,
): string[] | undefined {
  const signatures = calls.map((call) => subscriptionFor(editor, call, site));
  return signatures.every((it) => it !== undefined) ? [...new Set(signatures)] : undefined;
}

function subscriptionFor(editor: Editor, call: ts.CallExpression, site: Site): string | undefined {
  const { checker } = editor.code;
  const [event, listener, another] = call.arguments;
  if (!event || !listener || another || !ts.isStringLiteralLike(event) || !isResultUnused(call)) return undefined;
  const [signature, overload] = checker.getTypeAtLocation(listener).getCallSignatures();
  if (!signature || overload || signature.typeParameters || signature.thisParameter) return undefined;
  const parameters = signature.getDeclaration().parameters.map((it) => {
    const name = ts.isIdentifier(it.name) ? it.name.text : "payload";
    const type = typeText(editor, checker.getTypeAtLocation(it), site, it);
    return `${it.dotDotDotToken ? "..." : ""}${name}: ${type}`;
  });
  const text = `(event: ${quoted(event.text, editor.style(site).quote)}, listener: (${parameters.join(", ")}) => void): void`;
  return parameters.some(mentionsAny) ? undefined : text;
}
