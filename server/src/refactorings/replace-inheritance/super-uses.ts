import type { ThisUse } from "../../analysis/flow/this-uses";
import { hasBody } from "../../analysis/symbols";
import { copyMember, modifiersOf } from "../../edits/declarations/members";
import { firstFree } from "../../edits/declarations/names";
import type { Editor } from "../../edits/editor";
import { type Part, partsOf } from "../../syntax/class-parts";
import { ts } from "../../syntax/compiler";
import { isJavaScript } from "../../syntax/tree";
import { camelCased, capitalised } from "../../vocabulary/words";
import { inlined } from "./inlining";
import type { Pair, Rewrite } from "./pair";

/**
 * Replaces each `super.member` of an overridden member. A short body is inlined, and a longer one is copied as a
 * private member under another name.
 */
export function replaceSuperUses(
  editor: Editor,
  pair: Pair,
  parts: ReadonlyMap<string, Part>,
  uses: readonly ThisUse[],
  rewrite: Rewrite,
): { texts: Map<ts.Node, string>; helpers: string[] } {
  const { subclass, own, descendants } = pair;
  const isDeclared = (name: string): boolean => own.has(name) || descendants.some((it) => partsOf(it).has(name));
  const texts = new Map<ts.Node, string>();
  const helpers = new Map<ts.Node, string>();
  for (const use of uses) {
    const part = parts.get(use.member ?? "");
    if (!part || !isDeclared(part.name)) {
      texts.set(use.keyword, "this");
      continue;
    }
    const routines = part.declarations
      .flatMap((it) => (hasBody(it) ? [it] : []))
      .filter((it) => !ts.isAccessor(it) || serves(it, use));
    const [only, second] = routines;
    const call = (part.kind === "method") === (use.kind === "call") ? callAt(use) : undefined;
    const body = only && !second && call && inlined(editor, pair, only, call, rewrite);
    if (body) {
      texts.set(body.node, body.text);
      continue;
    }
    const name = firstFree(
      [`base${capitalised(camelCased(part.name))}`],
      (it) => isDeclared(it) || pair.inherited.has(it),
    );
    texts.set(use.node, `this.${name}`);
    for (const routine of routines) {
      const modifiers = [
        ...(isJavaScript(subclass) ? [] : ["private"]),
        ...modifiersOf(routine).filter((it) => it === "async"),
      ];
      const renamed: Rewrite = (node) => (node === routine.name ? name : rewrite(node));
      helpers.set(routine, copyMember(editor, routine, subclass, { modifiers, rewrite: renamed }));
    }
  }
  return { texts, helpers: [...helpers.values()] };
}

function serves(accessor: ts.AccessorDeclaration, use: ThisUse): boolean {
  return ts.isSetAccessor(accessor) ? use.kind === "write" : !assignmentAt(use);
}

function assignmentAt({ node: { parent }, kind }: ThisUse): ts.BinaryExpression | undefined {
  const assigns =
    kind === "write" && ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  return assigns ? parent : undefined;
}

/** The expression that runs the member, and the values that it passes. */
function callAt(use: ThisUse): { call: ts.Expression; values: readonly ts.Expression[] } | undefined {
  const { node } = use;
  const assignment = assignmentAt(use);
  if (assignment) return { call: assignment, values: [assignment.right] };
  if (!ts.isPropertyAccessExpression(node)) return undefined;
  if (use.kind === "call") {
    return ts.isCallExpression(node.parent) ? { call: node.parent, values: node.parent.arguments } : undefined;
  }
  const isGetter = use.kind === "read" && !ts.isPropertyAccessExpression(node.parent);
  return isGetter ? { call: node, values: [] } : undefined;
}
