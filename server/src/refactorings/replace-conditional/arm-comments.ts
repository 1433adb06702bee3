import { copySpan } from "../../edits/declarations/copy";
import { derived } from "../../facts/store/memo";
import { commentsIn, endOfCommentsAfter, spanWithComments } from "../../syntax/comments";
import { ts } from "../../syntax/compiler";
import type { Arm } from "../../syntax/conditional";
import { type Place, type Span, spanOf } from "../../syntax/place";
import type { Dispatch } from "./dispatch";

/** The comments of an arm that are not those of its statements: beside its label, say, or before its `break`. */
interface LooseComments {
  readonly above: string[];
  readonly below: string[];
}

const FALL_THROUGH = /^\/[/*]\s*(falls?[\s-]?through|eslint-disable.*no-(fallthrough|case-declarations))\W*$/i;

/** The text that the call replaces. Comments above the conditional are not part of it. */
export function replacedPlaceOf({ nodes }: Dispatch): Place {
  const source = nodes[0].getSourceFile();
  const last = nodes.at(-1) ?? nodes[0];
  const end = ts.isStatement(last) ? endOfCommentsAfter(source.text, spanOf(last).end) : last.end;
  return { file: source.fileName, start: nodes[0].getStart(), end };
}

/** Comments such as `// falls through`, which mean nothing once the switch is gone. */
export function fallThroughCommentsIn(dispatch: Dispatch): Place[] {
  const place = replacedPlaceOf(dispatch);
  const source = dispatch.nodes[0].getSourceFile();
  return commentsIn(source, place)
    .filter(({ pos, end }) => FALL_THROUGH.test(source.text.slice(pos, end)))
    .map(({ pos, end }) => ({ file: place.file, start: pos, end }));
}

/** Gives each comment between the bodies to the arm that it stands in, or else to the next. */
export const looseCommentsOf = derived((dispatch: Dispatch): ReadonlyMap<Arm, LooseComments> => {
  const source = dispatch.nodes[0].getSourceFile();
  const arms = [...new Set([...dispatch.branches, dispatch.fallback].flatMap((branch) => branch.arms))];
  const ends = new Map(arms.map((arm) => [arm, endOfCommentsAfter(source.text, endOf(arm))]));
  arms.sort((a, b) => (ends.get(a) ?? 0) - (ends.get(b) ?? 0));
  const found = new Map(arms.map((arm): [Arm, LooseComments] => [arm, { above: [], below: [] }]));
  const bodies = arms.flatMap((arm) => copiedSpanOf(arm) ?? []);
  for (const { pos, end } of commentsIn(source, replacedPlaceOf(dispatch))) {
    const text = copySpan(source, { start: pos, end });
    if (FALL_THROUGH.test(text) || bodies.some((body) => body.start <= pos && end <= body.end)) continue;
    const arm = arms.find((it) => end <= (ends.get(it) ?? 0)) ?? arms.at(-1);
    const isBelow = arm !== undefined && pos >= (copiedSpanOf(arm)?.end ?? Infinity);
    if (arm) found.get(arm)?.[isBelow ? "below" : "above"].push(text);
  }
  return found;
});

function copiedSpanOf({ body }: Arm): Span | undefined {
  if ("kind" in body) return { start: body.getStart(), end: body.end };
  const [first, last] = [body[0], body.at(-1)];
  return first && last && { start: spanWithComments(first).start, end: spanWithComments(last).end };
}

function endOf({ node, body }: Arm): number {
  if ("kind" in body) return body.end;
  if (ts.isCaseClause(node) || ts.isDefaultClause(node)) {
    const clause =
      node.statements.length > 0
        ? node
        : node.parent.clauses.find((it) => it.pos > node.pos && it.statements.length > 0);
    return clause?.end ?? node.parent.end;
  }
  const isOwnTest = ts.isIfStatement(node) && body[0] !== node;
  return Math.max(isOwnTest ? node.thenStatement.end : node.end, body.at(-1)?.end ?? 0);
}
