// The values that code reaches by a fixed name: imports, variables of the module, singletons, the environment and the
// clock. Offers ask this too, so it works from syntax alone.
import { importBindingsOf } from "../../../edits/imports/bindings";
import { Scopes } from "../../../facts/extract/scopes";
import { derived } from "../../../facts/store/memo";
import { ts } from "../../../syntax/compiler";
import { outermost } from "../../../syntax/transparent";
import { callOf, findAll, isInType, isScopeReference, isWritten } from "../../../syntax/tree";
import { CLOCK_AND_CHANCE, GLOBAL_OBJECT, IO_GLOBALS, IO_WORDS } from "../../../vocabulary/io";
import { GETS_SINGLETON } from "../../../vocabulary/member-names";
import { wordsOf } from "../../../vocabulary/words";

/** One place that reads a dependency. */
export interface Mention {
  readonly kind: "import" | "module variable" | "singleton" | "environment" | "clock" | "global";
  /** The same for all mentions of one dependency: `db`, `Api.getInstance()`, `process.env`. */
  readonly label: string;
  /** The expression that has the dependency as its value. For the clock, it may also be a `new Date()`. */
  readonly node: ts.Expression;
  /** The name or `import.meta` that the expression starts with. */
  readonly root: ts.Expression;
}

/** All the mentions of one dependency in some code, in source order. */
export type Mentions = readonly [Mention, ...Mention[]];

export const CLOCK = "Date.now";

const scopesOf = derived((source: ts.SourceFile) => ({
  scopes: new Scopes(),
  imports: new Map(importBindingsOf(source).map((it) => [it.name.text, it])),
}));

export function importNamed(source: ts.SourceFile, name: string): ReturnType<typeof importBindingsOf>[0] | undefined {
  return scopesOf(source).imports.get(name);
}

export function declarationInFile(name: ts.Identifier): ts.Node | undefined {
  return scopesOf(name.getSourceFile()).scopes.find(name, name.text, "value");
}

/** The dependencies that the nodes mention, by label, in the order of their first mention. */
export function dependenciesIn(nodes: readonly ts.Node[]): Map<string, Mentions> {
  const found = new Map<string, Mentions>();
  for (const root of nodes.flatMap((node) => findAll(node, isRoot))) {
    const mention = mentionFrom(root);
    if (!mention) continue;
    const earlier = found.get(mention.label);
    found.set(mention.label, earlier ? [...earlier, mention] : [mention]);
  }
  return found;
}

export function isRoot(node: ts.Node): node is ts.Identifier | ts.MetaProperty {
  return ts.isIdentifier(node) ? isScopeReference(node) : ts.isMetaProperty(node);
}

export function mentionFrom(root: ts.Identifier | ts.MetaProperty): Mention | undefined {
  const steps = accessesFrom(root);
  const [, member] = steps;
  if (member && /^(process|import\.meta)\.env$/.test(textOf(member)) && !isLocal(root) && !isWritten(member)) {
    return { kind: "environment", label: textOf(member), node: member, root };
  }
  if (!ts.isIdentifier(root) || isInType(root) || isLocal(root)) return undefined;
  const isImported = importNamed(root.getSourceFile(), root.text) !== undefined;
  if (!isImported && !declarationInFile(root)) return globalMention(root, steps);
  if (namesClassOrTag(steps.at(-1) ?? root)) return undefined;
  const getter = steps.find((it) => ts.isPropertyAccessExpression(it) && GETS_SINGLETON.test(it.name.text));
  const call = getter && callOf(getter);
  if (call?.arguments.length === 0) {
    return { kind: "singleton", label: `${textOf(call.expression)}()`, node: call, root };
  }
  return { kind: isImported ? "import" : "module variable", label: root.text, node: root, root };
}

/** `a`, `a.b` and `a.b.c`, for the `a` of `a.b.c` or `a!.b.c`. */
export function accessesFrom(root: ts.Expression): ts.Expression[] {
  const object = outermost(root);
  const { parent } = object;
  return ts.isPropertyAccessExpression(parent) && parent.expression === object
    ? [root, ...accessesFrom(parent)]
    : [root];
}

export function textOf(node: ts.Node): string {
  return node.getText().replace(/\s+/g, "");
}

function isLocal(root: ts.Expression): boolean {
  const declaration = ts.isIdentifier(root) ? declarationInFile(root) : undefined;
  const isScope = (it: ts.Node): boolean =>
    ts.isFunctionLike(it) || ts.isBlock(it) || ts.isIterationStatement(it, false);
  return declaration !== undefined && (ts.isExpression(declaration) || !!ts.findAncestor(declaration.parent, isScope));
}

/** What is built, extended, tested with `instanceof`, rendered or used as a decorator keeps its fixed name. */
function namesClassOrTag(node: ts.Expression): boolean {
  const { parent } = node;
  if (ts.isNewExpression(parent)) return parent.expression === node;
  if (ts.isBinaryExpression(parent)) {
    return parent.right === node && parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword;
  }
  return (
    ts.isJsxOpeningLikeElement(parent) ||
    ts.isJsxClosingElement(parent) ||
    ts.isExpressionWithTypeArguments(parent) ||
    ts.findAncestor(node, ts.isDecorator) !== undefined
  );
}

function globalMention(root: ts.Identifier, steps: readonly ts.Expression[]): Mention | undefined {
  const { parent } = root;
  if (root.text === "Date" && ts.isNewExpression(parent) && parent.expression === root && !parent.arguments?.length) {
    return { kind: "clock", label: CLOCK, node: parent, root };
  }
  if (namesClassOrTag(steps.at(-1) ?? root)) return undefined;
  for (const node of steps) {
    const label = textOf(node).replace(GLOBAL_OBJECT, "");
    if (label === CLOCK) return { kind: "clock", label, node, root };
    // A test for whether the platform has the global is no use of it.
    if (ts.isTypeOfExpression(node.parent) || isWritten(node)) return undefined;
    const isKnown = CLOCK_AND_CHANCE.has(label) || IO_GLOBALS.has(label.replace(/Sync$/, ""));
    const isNamedSo = node === root && /^[a-z]/.test(label) && wordsOf(label).some((it) => IO_WORDS.test(it));
    if (isKnown || isNamedSo) return { kind: "global", label, node, root };
  }
  return undefined;
}
