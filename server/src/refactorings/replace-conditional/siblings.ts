import { Refusal } from "../../analysis/refusal";
import { frameworkDirectivesOf } from "../../edits/declarations/directives";
import type { Editor } from "../../edits/editor";
import { ts } from "../../syntax/compiler";
import { type Conditional, leavesAtEnd, readConditional } from "../../syntax/conditional";
import { whereIs } from "../../syntax/describe";
import { innermost } from "../../syntax/transparent";
import { findAll } from "../../syntax/tree";
import { type Branch, type Dispatch, dispatchOf, nodesOf } from "./dispatch";
import { hostNameOf } from "./naming";
import type { Risk } from "./stability";

/** The conditionals of a file that have two or more cases in common with this one. */
function similarConditionalsIn(source: ts.SourceFile, conditional: Conditional): Conditional[] {
  const labels = labelNamesOf(conditional);
  if (labels.filter((label) => source.text.includes(label)).length < 2) return [];
  const mayStart = (node: ts.Node): node is ts.Node =>
    ts.isSwitchStatement(node) || ts.isIfStatement(node) || ts.isConditionalExpression(node);
  return findAll(source, mayStart)
    .flatMap((node) => readConditional(node) ?? [])
    .filter((other) => other.nodes[0] !== conditional.nodes[0] && other.by === conditional.by && other.arms.length > 1)
    .filter((other) => labelNamesOf(other).filter((label) => labels.includes(label)).length > 1);
}

function labelNamesOf({ arms, fallback }: Conditional): string[] {
  return [...arms, ...(fallback ? [fallback] : [])].flatMap((arm) => arm.labels.map(nameOfLabel));
}

function nameOfLabel(label: ts.Expression): string {
  const node = innermost(label);
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  return ts.isLiteralExpression(node) ? node.text : node.getText();
}

/** In lines. A longer arm is worth more than the sibling for which it would be copied. */
const LONGEST_COPIED_ARM = 5;

/** Whether some cases share a long arm in one conditional and differ in the other, so that each would get a copy of it. */
export function wouldCopyLongArm(first: Dispatch, second: Dispatch): boolean {
  const isLong = (branch: Branch): boolean =>
    nodesOf([branch]).flatMap((it) => it.getText().split("\n")).length > LONGEST_COPIED_ARM;
  const branchFor = (label: ts.Expression, { branches }: Dispatch): Branch | undefined =>
    branches.find(({ labels }) => labels.map(nameOfLabel).includes(nameOfLabel(label)));
  const isSplitBy = (own: Dispatch, other: Dispatch): boolean =>
    own.branches.some((it) => isLong(it) && new Set(it.labels.map((label) => branchFor(label, other))).size > 1);
  return isSplitBy(first, second) || isSplitBy(second, first);
}

/** The siblings in the functions that the user named, or else all that are worth moving. */
export function chosenAmong(
  editor: Editor,
  dispatch: Dispatch,
  siblings: readonly Dispatch[],
  chosen: readonly string[] | undefined,
  isWorthMoving: (sibling: Dispatch) => boolean,
): Dispatch[] {
  if (!chosen) {
    const worthy = siblings.filter(isWorthMoving);
    return worthy.length > 0 && editor.tries("move the other conditionals on this type") ? worthy : [];
  }
  const names = new Set([dispatch, ...siblings].map((it) => hostNameOf(it.nodes[0])));
  const unknown = chosen.find((name) => !names.has(name));
  if (unknown !== undefined) {
    throw new Refusal(
      `\`${unknown}\` has no conditional on the same type. Choose from ${[...names].join(", ")}`,
      undefined,
      "usage",
    );
  }
  return siblings.filter((it) => chosen.includes(hostNameOf(it.nodes[0])));
}

/**
 * Calls `prepare` for each sibling. A sibling that is refused stays as it is, with a note, unless the user named it.
 */
export function convertSiblings(
  editor: Editor,
  dispatch: Dispatch,
  siblings: readonly Dispatch[],
  isAskedFor: boolean,
  prepare: (sibling: Dispatch, risk: Risk) => void,
): void {
  const moving = [dispatch];
  const risk: Risk = (reason, where) => {
    if (!isAskedFor) throw new Refusal(reason, where, "risk");
    editor.risk(reason, where);
  };
  for (const sibling of siblings) {
    try {
      if (moving.some((it) => overlap(it, sibling))) {
        throw new Refusal(
          `The conditional at ${whereIs(sibling.nodes[0])} overlaps with one that moves. Replace it in a step of its own`,
          sibling.nodes[0],
        );
      }
      prepare(sibling, risk);
      moving.push(sibling);
    } catch (error) {
      if (!(error instanceof Refusal) || isAskedFor) throw error;
      editor.notes.push(`The conditional in \`${hostNameOf(sibling.nodes[0])}\` stays as it is. ${error.reason}`);
    }
  }
}

/** The conditionals with cases in common, in the hand-written code of the same project, package and layer. */
export function similarConditionalsOf({ code }: Editor, { conditional, nodes }: Dispatch): Dispatch[] {
  const { workspace } = code;
  const hostFile = nodes[0].getSourceFile();
  const layerOf = (file: string): string | undefined => workspace.configOf(file).layerOf(file)?.name;
  const isNear = ({ fileName }: ts.SourceFile): boolean =>
    workspace.roleOf(fileName) === "source" &&
    workspace.projectOf(fileName) === code.project &&
    workspace.packageOf(fileName)?.directory === workspace.packageOf(hostFile.fileName)?.directory &&
    layerOf(fileName) === layerOf(hostFile.fileName);
  // Code for the browser and code for the server cannot share a file.
  const runsAlike = (source: ts.SourceFile): boolean =>
    frameworkDirectivesOf(source).join() === frameworkDirectivesOf(hostFile).join();
  return [hostFile, ...[...code.sources].filter((source) => source !== hostFile && isNear(source) && runsAlike(source))]
    .flatMap((source) => similarConditionalsIn(source, conditional))
    .map(dispatchOf);
}

/**
 * Whether two conditionals overlap. One whose arms all return extends to the end of its block, which may become its
 * fallback.
 */
function overlap(first: Dispatch, second: Dispatch): boolean {
  const endOf = ({ nodes, conditional, fallback }: Dispatch): number => {
    const returns = conditional.arms.every(({ body }) => !("kind" in body) && leavesAtEnd(body));
    return (
      ((returns && fallback.arms.length === 0 ? conditional.following.at(-1) : undefined) ?? nodes.at(-1))?.end ?? 0
    );
  };
  const [a, b] = [first.nodes[0], second.nodes[0]];
  return a.getSourceFile() === b.getSourceFile() && a.pos < endOf(second) && b.pos < endOf(first);
}
