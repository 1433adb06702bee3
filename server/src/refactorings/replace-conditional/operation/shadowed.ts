import type { Editor } from "../../../edits/editor";
import { placeOf } from "../../../syntax/place";
import type { Operation } from "./operation";

/** An arm for a subclass after that for its base never ran, and neither did a second arm for one code. */
export function noteShadowed(editor: Editor, { dispatch, branches }: Operation): void {
  const live = [...branches, dispatch.fallback].flatMap((it) => it.arms);
  for (const { labels, arms } of dispatch.branches) {
    const dropped = arms.filter((it) => !live.includes(it));
    if (dropped.length === 0) continue;
    editor.notes.push(
      `The arm for \`${labels.map((it) => it.getText()).join("`, `")}\` was dropped, since it could never run`,
    );
    for (const { node } of dropped) editor.discardCommentsIn(placeOf(node));
  }
}
