import { usesOfVariable } from "../../../analysis/flow/data-flow";
import { yieldsIn } from "../../../analysis/flow/exits";
import { reliesOnNarrowing } from "../../../analysis/flow/narrowing";
import type { Editor, Site } from "../../../edits/editor";
import { quoted } from "../../../edits/text/text";
import { spellType, spellTypeAsIs, type Typed } from "../../../edits/types/spelling";
import { unionOf } from "../../../edits/types/type-operands";
import { mentionsAny, withoutAny } from "../../../edits/types/without-any";
import { ts } from "../../../syntax/compiler";
import { outermost } from "../../../syntax/transparent";
import { hasModifier } from "../../../syntax/tree";
import { nodesOf } from "../dispatch";
import { isJsxRun } from "../jsx-run";
import { initialValueTypeOf, typesHeldBy } from "./input-types";
import type { Operation } from "./operation";

/** The names of the two fields that a record has beside the outputs. */
export function recordFieldsOf({ convention }: Operation): { exit: string; value: string } {
  const free = (name: string): string => (convention.outputs.some((it) => it.name === name) ? free(`${name}_`) : name);
  return { exit: free("exit"), value: free("value") };
}

/** `waits` says that this implementation is `async`. */
export function returnTypeOf(editor: Editor, operation: Operation, site: Site, waits: boolean): string {
  const result = resultTypeOf(editor, operation, site);
  const hasValue = ({ expression }: ts.AwaitExpression): boolean =>
    editor.code.checker.typeToString(editor.code.checker.getTypeAtLocation(expression)) !== "Promise<void>";
  const promise = `Promise<${result === "void" && operation.returnedAwaits?.some(hasValue) ? "unknown" : result}>`;
  if (operation.waitsOnlyIfNeeded && !waits) return unionOf([result, promise]);
  if (!operation.isGenerator) return operation.isAsync ? promise : result;
  const { checker } = editor.code;
  const { host } = operation.dispatch;
  const signature = host && checker.getSignatureFromDeclaration(host);
  const [yielded, , sent] = signature ? checker.getTypeArguments(signature.getReturnType() as ts.TypeReference) : [];
  const origin = yieldsIn(nodesOf(operation.branches))[0] ?? operation.dispatch.nodes[0];
  const isSent = sent && !(sent.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown));
  const [item = "unknown", ...next] = [yielded, isSent ? sent : undefined].flatMap((type) =>
    type ? spellType(editor, { type, origin }, site) : [],
  );
  return `${operation.isAsync ? "Async" : ""}Generator<${[item, result, ...next].join(", ")}>`;
}

/** The type of a variable that the arms set. */
export function assignedTypeOf(editor: Editor, operation: Operation, name: string, site: Site): string {
  const variable = operation.assigned.find((it) => it.name === name);
  const mayBeUnset = operation.inputs.some((it) => it.name === name);
  const types = variable ? typesHeldBy(editor.code, variable, mayBeUnset) : [];
  return unionOf(types.map((typed) => spellType(editor, typed, site)));
}

function resultTypeOf(editor: Editor, operation: Operation, site: Site): string {
  const { kind, outputs, jumps, hoisted } = operation.convention;
  const { quote, memberEnd } = editor.style(site);
  const fields = outputs.map(({ name }) => `${name}: ${assignedTypeOf(editor, operation, name, site)}`);
  const object = (members: readonly string[]): string => `{ ${members.join(memberEnd === ";" ? "; " : ", ")} }`;
  const { exit, value } = recordFieldsOf(operation);
  const recordsOf = (): string[] => {
    const shapes = new Map<string, { exits: string[]; members: string[] }>();
    for (const jump of [...jumps, { text: "none", hasValue: false, needsOutputs: true }]) {
      const returned = jump.hasValue ? [`${value}: ${returnedTypeOf(editor, operation, site)}`] : [];
      const members = [...returned, ...(jump.needsOutputs ? fields : [])];
      shapes.set(members.join(), {
        exits: [...(shapes.get(members.join())?.exits ?? []), quoted(jump.text, quote)],
        members,
      });
    }
    return [...shapes.values()].map(({ exits, members }) => object([`${exit}: ${exits.join(" | ")}`, ...members]));
  };
  switch (kind) {
    case "nothing":
      return "void";
    case "value":
      return jumps.length > 0
        ? returnedTypeOf(editor, operation, site)
        : spellType(editor, typeOfTernary(editor, operation), site);
    case "maybe-value":
      return unionOf([returnedTypeOf(editor, operation, site), "undefined"]);
    case "operand":
      return hoisted ? spellType(editor, hoisted.typed, site) : "void";
    case "outputs":
      return outputs.length > 1 ? object(fields) : assignedTypeOf(editor, operation, outputs[0]?.name ?? "", site);
    case "signal":
      return unionOf([...jumps.map((jump) => quoted(jump.text, quote)), "undefined"]);
    case "record":
      return unionOf(recordsOf());
  }
}

/** The type of what the arms return from their host. */
function returnedTypeOf(editor: Editor, operation: Operation, site: Site): string {
  const { checker } = editor.code;
  const { host, nodes } = operation.dispatch;
  const values = operation.convention.jumps
    .flatMap((jump) => jump.exits)
    .flatMap((exit) => (ts.isReturnStatement(exit) && exit.expression) || []);
  const ofValues = (): string =>
    unionOf(
      values.map((origin) => {
        const type = checker.getWidenedType(checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(origin)));
        return spellTypeAsIs(
          editor,
          { type: (operation.isAsync && checker.getAwaitedType(type)) || type, origin },
          site,
        );
      }),
    );
  const whole = host && checker.getSignatureFromDeclaration(host)?.getReturnType();
  if (!host || !whole || ("asteriskToken" in host && host.asteriskToken)) return ofValues();

  const seed = host.type ? undefined : initialValueTypeOf(editor.code, host.parameters[0]);
  if (seed) return spellTypeAsIs(editor, seed, site);
  const isAsyncHost = hasModifier(host, ts.SyntaxKind.AsyncKeyword);
  const promised = host.type && ts.isTypeReferenceNode(host.type) ? host.type.typeArguments?.[0] : undefined;
  const typed: Typed = isAsyncHost
    ? { type: checker.getAwaitedType(whole) ?? whole, written: promised, origin: nodes[0] }
    : { type: whole, written: host.type, origin: nodes[0] };
  let text = spellTypeAsIs(editor, typed, site);
  if (mentionsAny(text)) {
    if (!mentionsAny(ofValues())) return ofValues();
    text =
      host.type && !mentionsAny(withoutAny(text, "anywhere"))
        ? withoutAny(text, "anywhere")
        : spellType(editor, typed, site);
  }
  if (!isAsyncHost) return text;
  const promises = values.filter((it) => checker.getTypeAtLocation(it).getProperty("then"));
  const isPlain = operation.convention.kind !== "record" && operation.isAsync;
  if (isPlain || promises.length === 0) return text;
  return promises.length === values.length ? `Promise<${text}>` : unionOf([text, `Promise<${text}>`]);
}

/**
 * The type that the ternary's context expects, or else its own type. Literal types are widened unless some code relies
 * on them.
 */
function typeOfTernary({ code }: Editor, { dispatch }: Operation): Typed {
  const { checker } = code;
  // Each child of a run is an element, and the `false` of its test stays at the call site.
  const [element] = isJsxRun(dispatch) ? nodesOf(dispatch.branches) : [];
  if (element) return { type: checker.getTypeAtLocation(element), origin: element };
  const origin = outermost(dispatch.nodes[0]);
  const own = checker.getTypeAtLocation(origin);
  const wide = checker.getWidenedType(checker.getBaseTypeOfLiteralType(own));
  const { parent } = origin;
  if (ts.isVariableDeclaration(parent) && parent.type) {
    return { type: checker.getTypeAtLocation(parent), written: parent.type, origin };
  }
  const uses = ts.isVariableDeclaration(parent) ? usesOfVariable(code, parent) : [origin].filter(ts.isExpression);
  const expected = ts.isExpression(origin) ? checker.getContextualType(origin) : undefined;
  const isReturned = ts.isReturnStatement(parent) || ts.isArrowFunction(parent);
  if (isReturned && dispatch.host?.type && expected === checker.getTypeFromTypeNode(dispatch.host.type)) {
    return { type: expected, written: dispatch.host.type, origin };
  }
  const needsLiterals = (isReturned && !expected) || uses.some((use) => reliesOnNarrowing(code, use, wide));
  return { type: needsLiterals ? checker.getWidenedType(own) : wide, origin };
}
