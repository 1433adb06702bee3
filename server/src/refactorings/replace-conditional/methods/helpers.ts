import { occurrencesOf } from "../../../analysis/references";
import { fileOf, type Editor } from "../../../edits/editor";
import { groupBy } from "../../../facts/lists";
import { ts } from "../../../syntax/compiler";
import { isWithin, topLevelOf } from "../../../syntax/tree";
import { exclusiveHelpersOf, type Helper } from "../../../transforms/moves/helpers";
import { nodesOf } from "../dispatch";
import type { MethodPlacement } from "./placement";

/** The helpers of the host's file that move to a file of classes, because only the new methods there use them. */
export interface HelperMove {
  readonly helpers: readonly Helper[];
  /** The statement of the first class that needs one of them. */
  readonly before: ts.Statement;
}

/** The classes whose new method contains one of the nodes. */
export function classesUsing({ bodies }: MethodPlacement, references: readonly ts.Node[]): ts.ClassLikeDeclaration[] {
  return [...bodies].flatMap(([owner, matched]) => {
    const nodes = matched === "abstract" ? [] : nodesOf(matched);
    return references.some((it) => nodes.some((node) => isWithin(it, node))) ? [owner] : [];
  });
}

export function helperMovesOf(editor: Editor, placement: MethodPlacement): HelperMove[] {
  const { dispatch, keepsFallback, bodies } = placement;
  const staying = keepsFallback ? nodesOf([dispatch.fallback]) : [];
  const leaving = nodesOf([...dispatch.branches, dispatch.fallback]).filter((it) => !staying.includes(it));
  const takers = groupBy(
    [...bodies].flatMap(([owner, matched]) =>
      (matched === "abstract" ? [] : nodesOf(matched)).map((node) => ({ node, owner })),
    ),
    ({ node }) => node,
  );
  return [...new Set([...bodies.keys()].map(fileOf))].flatMap((file) => {
    const moved = leaving.filter((node) => (takers.get(node) ?? []).every(({ owner }) => fileOf(owner) === file));
    const helpers = exclusiveHelpersOf(editor, moved, file);
    const uses = helpers.flatMap(({ name, statement }) => occurrencesOf(name, statement.getSourceFile()));
    const [first] = classesUsing(placement, uses)
      .filter((it) => fileOf(it) === file)
      .sort((a, b) => a.pos - b.pos);
    const before = first && topLevelOf(first);
    return before ? [{ helpers, before }] : [];
  });
}
