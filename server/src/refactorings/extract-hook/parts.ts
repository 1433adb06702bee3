// The body of a component as a list of parts, each with the variables that it declares and uses. It needs no type checker.
import { Scopes } from "../../facts/extract/scopes";
import { ts } from "../../syntax/compiler";
import { innermost, outermost } from "../../syntax/transparent";
import { findAll, isBinding, isClosure, isInType, isScopeReference, isWithin, runsInPlace } from "../../syntax/tree";
import {
  CALLBACK_HOOK,
  EFFECT_HOOK,
  EVENT_PROP,
  HOOK_WITH_DEPENDENCIES,
  MEMO_HOOK,
  REF_HOOK,
  STATE_HOOK,
} from "../../vocabulary/react";
import { type Component, hookCallsIn, hookNameOf } from "./component";

/**
 * An `effect` is any call of a hook whose result is dropped, and a `hook` is one of another kind than React's own state,
 * refs, memos and callbacks. An `exit` may return or throw. An `action` is any other statement that declares nothing.
 */
type PartKind = "state" | "ref" | "effect" | "hook" | "function" | "value" | "type" | "exit" | "action";

/** A variable, function or type that belongs to the component, or to a function around it. */
export type Local = ts.NamedDeclaration & { readonly name: ts.Identifier };

export interface Use {
  readonly name: ts.Identifier;
  readonly local: Local;
  /** `render` may also call it while the component renders. `compared` reads it for a list of dependencies. */
  readonly time: "render" | "compared" | "later";
}

/** A statement at the top level of the body, or a handler that is written in the JSX of one. */
export interface Part {
  readonly node: ts.Statement | Handler;
  readonly kind: PartKind;
  /** The call of a hook that the statement consists of. */
  readonly call: ts.CallExpression | undefined;
  readonly declares: readonly Local[];
  /** Its uses of what is declared outside it. */
  readonly uses: readonly Use[];
}

export type Handler = ts.ArrowFunction & { readonly parent: ts.JsxExpression & { readonly parent: ts.JsxAttribute } };

export interface Body {
  readonly component: Component;
  /** In the order of the source. */
  readonly parts: readonly Part[];
  /** Parameters, and the variables of functions around the component, have no part. */
  readonly partOf: ReadonlyMap<Local, Part>;
  /** The parts that call something that reaches the outside. */
  readonly ioParts: readonly Part[];
}

/** Of the handlers in JSX, those that do I/O become parts of their own, so that they can move. */
export function bodyOf(component: Component, ioCalls: readonly ts.Node[]): Body {
  const scopes = new Scopes();
  const locals = [...scopes.declaredIn(component.body).values()].flat() as Local[];
  const partFor = (node: Part["node"], without: readonly ts.Node[]): Part => {
    const call = isHandler(node) ? undefined : hookCallOf(node);
    const uses = usesIn(node, scopes).filter(({ name }) => !without.some((it) => isWithin(name, it)));
    return { node, call, kind: kindOf(node, call), declares: locals.filter((it) => isWithin(it, node)), uses };
  };
  const parts = component.body.statements
    .filter((it) => !ts.isEmptyStatement(it))
    .flatMap((statement) => {
      const handlers = findAll(statement, isHandler, (it) => !isHandler(it))
        .filter((handler) => ioCalls.some((call) => isWithin(call, handler)))
        .filter((handler) => usesIn(handler, scopes).every(({ local }) => !isWithin(local, statement)));
      return [...handlers.map((it) => partFor(it, [])), partFor(statement, handlers)];
    });
  const partOf = new Map(parts.flatMap((part) => part.declares.map((it) => [it, part] as const)));
  const holders = ioCalls.map((call) => parts.find(({ node }) => isWithin(call, node)));
  return { component, parts, partOf, ioParts: parts.filter((it) => holders.includes(it)) };
}

export function isHandler(node: ts.Node): node is Handler {
  if (!ts.isArrowFunction(node) || !ts.isJsxExpression(node.parent)) return false;
  return ts.isJsxAttribute(node.parent.parent) && EVENT_PROP.test(node.parent.parent.name.getText());
}

/** A function declaration can be called above the place where it stands. */
export function isHoisted({ node }: Part): boolean {
  return ts.isFunctionDeclaration(node);
}

export function hasJsx({ node }: Part): boolean {
  const isJsx = (it: ts.Node): it is ts.Node => ts.isJsxOpeningLikeElement(it) || ts.isJsxFragment(it);
  return findAll(node, isJsx).length > 0;
}

export function callsHook({ node }: Part): boolean {
  return hookCallsIn(node).length > 0;
}

/** The setter of `useState`, or the `dispatch` of `useReducer`. */
export function isSetter(local: Local, { partOf }: Body): boolean {
  const pattern = local.parent;
  const isPair = ts.isArrayBindingPattern(pattern) && ts.isVariableDeclaration(pattern.parent);
  return partOf.get(local)?.kind === "state" && isPair && pattern.elements[1] === (local as ts.Node);
}

/** Whether React gives the same value in every render. */
export function isStable(local: Local, body: Body): boolean {
  return isSetter(local, body) || (body.partOf.get(local)?.kind === "ref" && ts.isVariableDeclaration(local));
}

/** The uses, together with all those of the component's functions that they may call. */
export function throughFunctions(uses: readonly Use[], { partOf }: Body): Use[] {
  const found = new Set(uses);
  for (const use of found) {
    const part = partOf.get(use.local);
    if (part?.kind !== "function" || use.time === "compared") continue;
    for (const inner of part.uses) found.add(inner);
  }
  return [...found];
}

export function dependencyListOf({ call }: Part): ts.ArrayLiteralExpression | undefined {
  const last = call?.arguments.at(-1);
  return last && isDependencyList(last) ? last : undefined;
}

/** Whether the code of a function stays unused until the render is over. Of any other function we assume the opposite. */
export function isDeferred(node: ts.Node): boolean {
  if (ts.isFunctionDeclaration(node) || isHandler(node)) return true;
  if (!isClosure(node)) return false;
  const { parent } = outermost(node);
  const hook = hookNameOf(parent) ?? "";
  return ts.isVariableDeclaration(parent) || EFFECT_HOOK.test(hook) || CALLBACK_HOOK.test(hook);
}

/** How a message refers to the part. */
export function describePart({ declares, call, node, kind }: Part): string {
  if (declares[0] && kind !== "exit") return `\`${declares[0].name.text}\``;
  const line = node.getSourceFile().getLineAndCharacterOfPosition(node.getStart()).line + 1;
  const noun = call ? `\`${hookNameOf(call)}\`` : isHandler(node) ? "handler" : "statement";
  return `the ${noun} on line ${line}`;
}

function isDependencyList(node: ts.Node): node is ts.ArrayLiteralExpression {
  return ts.isArrayLiteralExpression(node) && HOOK_WITH_DEPENDENCIES.test(hookNameOf(node.parent) ?? "");
}

function valueOf(statement: ts.Node): ts.Expression | undefined {
  if (ts.isExpressionStatement(statement)) return innermost(statement.expression);
  const [first, second] = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
  return first?.initializer && !second ? innermost(first.initializer) : undefined;
}

function hookCallOf(statement: ts.Statement): ts.CallExpression | undefined {
  const value = valueOf(statement);
  return value && ts.isCallExpression(value) && hookNameOf(value) !== undefined ? value : undefined;
}

function kindOf(node: Part["node"], call: ts.CallExpression | undefined): PartKind {
  if (ts.isFunctionDeclaration(node) || isHandler(node)) return "function";
  if (ts.isTypeAliasDeclaration(node) || ts.isInterfaceDeclaration(node)) return "type";
  if (ts.isClassDeclaration(node) || ts.isEnumDeclaration(node)) return "value";
  if (!ts.isVariableStatement(node)) {
    const isExit = (it: ts.Node): it is ts.Node => ts.isReturnStatement(it) || ts.isThrowStatement(it);
    return findAll(node, isExit, runsInPlace).length > 0 ? "exit" : call ? "effect" : "action";
  }
  const hook = (call && hookNameOf(call)) ?? "";
  if (STATE_HOOK.test(hook)) return "state";
  if (REF_HOOK.test(hook)) return "ref";
  if (CALLBACK_HOOK.test(hook) || isClosure(valueOf(node) ?? node)) return "function";
  return MEMO_HOOK.test(hook) || hookCallsIn(node).length === 0 ? "value" : "hook";
}

function usesIn(code: ts.Node, scopes: Scopes): Use[] {
  return findAll(code, ts.isIdentifier)
    .filter(isScopeReference)
    .flatMap((name) => {
      const isTypeName = isInType(name) && !ts.findAncestor(name, ts.isTypeQueryNode);
      const local = scopes.find(name, name.text, isTypeName ? "type" : "value");
      const isLocal = local && (ts.isFunctionExpression(local) || ts.findAncestor(local.parent, ts.isFunctionLike));
      if (!isLocal || isWithin(local, code) || ts.isTypeParameterDeclaration(local)) return [];
      if (isTypeName && isBinding(local)) return [];
      return [{ name, local: local as Local, time: timeOf(name, code) }];
    });
}

function timeOf(name: ts.Identifier, code: ts.Node): Use["time"] {
  let outermostFunction: ts.Node | undefined;
  for (let node: ts.Node = name; node !== code.parent; node = node.parent) {
    if (ts.isFunctionLike(node)) outermostFunction = node;
  }
  // A function that a nested block declares may be called in that block.
  const holder =
    outermostFunction && !isHandler(outermostFunction) && ts.findAncestor(outermostFunction, ts.isStatement);
  const isLater = outermostFunction && isDeferred(outermostFunction) && (!holder || holder === code);
  if (isInType(name) || isLater) return "later";
  return isDependencyList(name.parent) ? "compared" : "render";
}
