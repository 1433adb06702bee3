// The expression that callers pass, or that is the default: the dependency itself where that behaves as the fixed name
// did, and otherwise a function or object that looks the name up at each use.
import { needsOfValue } from "../../../analysis/flow/value-needs";
import { Refusal } from "../../../analysis/refusal";
import { parametersOfCalls } from "../../../edits/declarations/call-parameters";
import { copy } from "../../../edits/declarations/copy";
import { isPropertyName } from "../../../edits/declarations/names";
import { type Editor, fileOf, type Site } from "../../../edits/editor";
import { braced, inBraces } from "../../../edits/text/style";
import { quoted } from "../../../edits/text/text";
import { ts } from "../../../syntax/compiler";
import { describeHost } from "../../../syntax/describe";
import { callOf, isWritten } from "../../../syntax/tree";
import {
  isReplacedLater,
  mayReassign,
  maySetVariable,
  type Moment,
  noticesReceiver,
  whyStale,
} from "../../../transforms/signatures/captured-value";
import { arrowParameters, forwarderOf } from "../../../transforms/signatures/function-value";
import type { ValueSite } from "../../../transforms/signatures/new-parameter";
import { BUNDLERS, INLINED_VARIABLE } from "../../../vocabulary/io";
import type { Mentions } from "./dependencies";

export interface RealValue {
  /** As an argument or a default. */
  readonly textAt: (at: ValueSite) => string;
  /** As the member `key` of an object. */
  readonly entryAt: (key: string, site: Site) => string;
  /** The entry is a getter, so it must not be destructured. */
  readonly isLive: boolean;
}

export interface ValueRequest {
  readonly mentions: Mentions;
  /** The expressions that have the value. For a singleton that stays on demand, those are its getter. */
  readonly holders: readonly [ts.Expression, ...ts.Expression[]];
  readonly user: ts.Node;
  readonly moment: Moment;
  readonly alias?: string | undefined;
  /** It is going to be called as a member of an object. */
  readonly isMember: boolean;
}

export function realValueOf(editor: Editor, request: ValueRequest): RealValue {
  const { mentions, holders, user, moment, alias } = request;
  const [{ kind, root, label }] = mentions;
  const [holder] = holders;
  const named = (site: Site): string =>
    alias !== undefined && fileOf(site) === fileOf(root) ? alias : copy(editor, holder, site);
  const plain = (textAt: RealValue["textAt"]): RealValue => ({
    textAt,
    entryAt: (key, site) => [key, textAt({ site })].filter((it, index) => index === 0 || it !== key).join(": "),
    isLive: false,
  });
  const lookedUp = (reason: string) => (at: ValueSite) => lookingUp(editor, request, named(at.site), at, reason);
  if (kind === "clock") {
    const text = mentions.every((it) => ts.isNewExpression(it.node)) ? "new Date()" : "Date.now()";
    return plain(() => `() => ${text}`);
  }
  if (kind === "singleton" && ts.isCallExpression(holder)) return plain(({ site }) => named(site));
  if (kind === "singleton") return plain(({ site }) => `() => ${named(site)}()`);
  if (kind === "global") {
    // A method needs its object, a browser's `fetch` must not be called as one, and a server has no `localStorage` to read.
    const isBare =
      moment === "call" &&
      !request.isMember &&
      holders.every((it) => it === root || ts.isIdentifier(it)) &&
      holders.every(callOf);
    return plain(isBare ? ({ site }) => named(site) : lookedUp("it belongs to the platform"));
  }
  if (kind === "environment" && isInlined(editor, request)) {
    return plain(lookedUp("a bundler fills in each variable by its name"));
  }
  const stale =
    kind === "environment"
      ? isReplacedLater(editor.code, "env", moment)
        ? "other code replaces it"
        : undefined
      : ts.isIdentifier(root)
        ? whyStale(editor.code, root, user, moment)
        : undefined;
  const assignment = holders.find(isWritten);
  if (assignment) {
    throw new Refusal(
      `\`${label}\` is assigned in ${describeHost(assignment)}, and assigning a parameter would not change it for other code. Move that assignment into a function of its own first`,
      assignment,
    );
  }
  if (request.isMember && holders.some(callOf) && noticesReceiver(editor.code, holder)) {
    return plain(lookedUp("it must not be called as a method"));
  }
  if (stale === undefined) return plain(({ site }) => named(site));
  return { textAt: lookedUp(stale), entryAt: (key, site) => getter(editor, key, named(site), site), isLive: true };
}

function isInlined({ code }: Editor, { mentions: [{ root }], holders }: ValueRequest): boolean {
  if (ts.isMetaProperty(root)) return false;
  const names = [...needsOfValue(code, holders).members.keys()];
  const packages = [...(code.workspace.packageOf(fileOf(root))?.dependencies ?? [])];
  const mayBeBundled = packages.some((it) => BUNDLERS.test(it)) && !needsOfValue(code, holders).isWhole;
  return mayBeBundled || names.some((it) => INLINED_VARIABLE.test(it));
}

/** A function that calls the name, or an object whose members go to it. */
function lookingUp(editor: Editor, request: ValueRequest, name: string, at: ValueSite, reason: string): string {
  const { code } = editor;
  const { site } = at;
  const {
    holders,
    mentions: [{ label, kind }],
  } = request;
  const {
    calls: [call, ...others],
    members,
    expected,
    isInspected,
    isWhole,
  } = needsOfValue(code, holders);
  if (kind !== "environment" && (isInspected || holders.some(startsOptionalChain))) {
    editor.risk(
      {
        problem: `${describeHost(holders[0])} tests whether \`${label}\` is there, and a parameter cannot keep that answer, since ${reason}`,
        effect: "the test will always pass",
        advice: "Move the test into a function of its own, and inject that function",
      },
      holders[0],
    );
  }
  for (const property of expected.flatMap((it) => it.getProperties())) {
    if (!members.has(property.name)) members.set(property.name, []);
  }
  const type = code.checker.getTypeAtLocation(holders[0]);
  if (members.size === 0 && (call ?? type.getCallSignatures().length > 0)) {
    return call && !isWhole && expected.length === 0
      ? forwarder(editor, [call, ...others], name, at)
      : `(...args) => ${name}(...args)`;
  }
  const kept = holders.find(({ parent }) => ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent));
  if (kept && ts.isIdentifier(kept) && mayReassign(code, kept, request.user)) {
    editor.risk(
      {
        problem: `${describeHost(kept)} stores \`${label}\`, which may be assigned again while the stored value is in use`,
        effect: "the stored value will act as the new one",
        advice: "Use the variant `module`, or use the import each time without storing it",
      },
      kept,
    );
  }
  if (isWhole || call || members.size === 0 || [...members.values()].flat().some(isWritten)) {
    editor.risk(
      {
        problem: `\`${label}\` would be read once, although ${reason}, and its uses are too varied to forward one by one`,
        effect: "the code may keep using a value that is out of date or missing",
        advice: `Use only its members in ${describeHost(holders[0])} first`,
      },
      holders[0],
    );
    return name;
  }
  const style = editor.style(site);
  const entries = [...members].map(([member, uses]) => {
    const key = isPropertyName(member) ? member : quoted(member, style.quote);
    const access = key === member ? `${name}.${member}` : `${name}[${key}]`;
    const {
      calls: [first, ...rest],
      members: inner,
    } = needsOfValue(code, uses);
    const property = type.getProperty(member);
    const isMethod = property !== undefined && code.checker.getTypeOfSymbol(property).getCallSignatures().length > 0;
    if (first && inner.size === 0 && isUniform(editor, [first, ...rest])) {
      return `${key}: ${forwarder(editor, [first, ...rest], access, at)}`;
    }
    if (kind === "environment" && request.moment === "call" && !maySetVariable(code, member, request.user)) {
      return `${key}: ${access}`;
    }
    return getter(editor, key, first || (isMethod && uses.length === 0) ? `${access}.bind(${name})` : access, site);
  });
  const inline = inBraces(style, entries);
  return entries.length === 1 && !inline.includes("\n")
    ? inline
    : braced({ ...style, beforeBrace: "" }, "", entries.join(",\n") + style.trailingComma).trimStart();
}

function startsOptionalChain(holder: ts.Expression): boolean {
  const { parent } = holder;
  return (
    ts.isOptionalChain(parent) &&
    parent.expression === holder &&
    "questionDotToken" in parent &&
    !!parent.questionDotToken
  );
}

/** Whether one signature serves all the calls, so that an arrow function gets its parameters' types from it. */
function isUniform({ code: { checker } }: Editor, calls: readonly ts.CallExpression[]): boolean {
  const declarations = new Set(calls.map((it) => checker.getResolvedSignature(it)?.declaration));
  return calls.length === 1 || (declarations.size === 1 && ![...declarations][0]?.typeParameters);
}

function forwarder(
  editor: Editor,
  calls: [ts.CallExpression, ...ts.CallExpression[]],
  callee: string,
  at: ValueSite,
): string {
  const parameters = parametersOfCalls(editor, calls);
  // Passing `undefined` for an argument that was left out can be told apart, not least by a spy.
  const varies = parameters.some((it) => it.isOptional) && !at.needsTypes;
  return varies
    ? `${arrowParameters(["...args"], calls[0])} => ${callee}(...args)`
    : forwarderOf(calls[0], callee, parameters, at);
}

function getter(editor: Editor, key: string, value: string, site: Site): string {
  const style = editor.style(site);
  return braced(style, `get ${key}()`, `return ${value}${style.semicolon}`);
}
