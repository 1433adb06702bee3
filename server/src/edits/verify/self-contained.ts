import { stringificationOf } from "../../analysis/hazards/stringified-functions";
import { ts } from "../../syntax/compiler";
import { describeHost } from "../../syntax/describe";
import { encloses, type Span, spanOf } from "../../syntax/place";
import { findAll, isInType, nodeAt } from "../../syntax/tree";
import { Editor } from "../editor";
import { Draft } from "../text/draft";

/** Refuses an edit that makes a function depend on new code, if that function is run from its source text. */
export function checkSelfContained(editor: Editor, old: ts.SourceFile, draft: Draft): void {
  const edited = findAll(old, ts.isFunctionLike, (node) => draft.edits.some((it) => encloses(spanOf(node), it)));
  for (const routine of edited) {
    const start = routine.getStart();
    const isInside = ({ start: from, end }: Span): boolean => start < from && from < routine.end && end <= routine.end;
    if (!draft.edits.some(isInside) || draft.edits.some((it) => it.start <= start && start < it.end)) continue;
    const after = ts.findAncestor(nodeAt(draft.source, draft.offsetOf(start)), (it) => it.kind === routine.kind);
    const known = runTimeNamesIn(routine);
    const added = after && runTimeNamesIn(after).find((name) => !known.includes(name));
    const place = added === undefined ? undefined : stringificationOf(editor.code, routine);
    if (!place) continue;
    editor.risk(
      {
        problem: `The function in ${describeHost(routine)} is turned into text, to run in a page or a worker`,
        effect: `it will use \`${added}\`, which does not exist there, and throw`,
        advice: "Make the change by hand inside that function",
      },
      place,
    );
  }
}

/** The names of the variables and members that the code uses or declares. */
function runTimeNamesIn(code: ts.Node): string[] {
  return findAll(code, ts.isIdentifier)
    .filter((it) => !isInType(it))
    .map((it) => it.text);
}
